// Preloaded into the service: its wall clock is the machine's monotonic one, plus an offset that
// the benchmark sets. The subscriber then knows each boundary to the microsecond.
let offsetMs = Number(process.env.CLOCK_OFFSET_MS);
Date.now = () => Math.floor(Number(process.hrtime.bigint()) / 1e6 + offsetMs);
process.on('message', (message) => {
  offsetMs = message;
});
