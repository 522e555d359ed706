// npm run bench -- [NAME…]
// Prints a Markdown table. Every server is started here, on loopback, and stopped afterwards.
import { cpus, totalmem } from 'node:os';
import { Sandbox } from '../test/support/processes.js';
import { audit, largeBook } from './audit.js';
import { check } from './check.js';
import { otherClients } from './clients.js';
import { fanOut } from './fan-out.js';
import { allClasses, burst, liveMemory, recovery } from './history.js';
import { largeFiles } from './large-files.js';
import { lateness, readers } from './lateness.js';
import { queries, ranges, startUp } from './queries.js';
import { fullReplay, growth, memory } from './replay.js';
import { restart, yearOfReports } from './restart.js';
import { missedWeek, sessionTable, signalWithEvents } from './session-events.js';
import { signal, silentReceivers } from './signals.js';

const BENCHMARKS = {
  queries,
  otherClients,
  ranges,
  startUp,
  lateness,
  readers,
  signal,
  signalWithEvents,
  silentReceivers,
  missedWeek,
  sessionTable,
  check,
  fanOut,
  fullReplay,
  growth,
  restart,
  yearOfReports,
  burst,
  allClasses,
  recovery,
  memory,
  liveMemory,
  largeFiles,
  audit,
  largeBook,
};
const LIMIT_MS = 40 * 60_000;

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (names.some((name) => !(name in BENCHMARKS))) {
  console.error(`The benchmarks are ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}

const sandbox = new Sandbox();
setTimeout(() => {
  console.error('A benchmark is stuck, which is how a lost message would show.');
  sandbox.close().then(() => process.exit(1));
}, LIMIT_MS).unref();

console.log(
  `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}\n`,
);
console.log(
  '| Work | hkfe-sessions | Baseline | Result | Target | Met |\n|---|---|---|---|---|---|',
);
for (const name of names) {
  try {
    for await (const { work, ours, baseline, result, target, holds } of BENCHMARKS[name](sandbox)) {
      console.log(
        `| ${[work, ours, baseline, result, target, holds ? 'yes' : 'NO'].join(' | ')} |`,
      );
    }
  } finally {
    await sandbox.close();
  }
}
