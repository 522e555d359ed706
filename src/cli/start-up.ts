/** Kubernetes sets `HKFE_PORT` to this for every pod beside a Service that is named hkfe. */
const SERVICE_LINK = /^(tcp|udp|sctp):\/\//;

/** Templates leave an unwanted variable empty, which must mean the same as leaving it out. */
export function dropIdleVariables(env: NodeJS.ProcessEnv): void {
  for (const [name, value = ''] of Object.entries(env)) {
    const isIdle = value.trim() === '' || (name === 'HKFE_PORT' && SERVICE_LINK.test(value));
    if (name.startsWith('HKFE_') && isIdle) delete env[name];
  }
}

const STOP_SIGNALS = ['SIGTERM', 'SIGINT'] as const;

const exitAtOnce = (): never => process.exit();

let hasHungUp = false;
const noteHangUp = (): void => {
  hasHungUp = true;
};

/**
 * A container's first process ignores any signal that it has no handler for. Until the service is
 * up it has acknowledged nothing, so it can simply exit.
 */
export function exitOnSignalsUntilUp(): void {
  for (const signal of STOP_SIGNALS) process.on(signal, exitAtOnce);
  process.on('SIGHUP', noteHangUp);
}

/** From now on SIGHUP calls `reload`. So does one that came while the service was starting. */
export function reloadOnHangUp(reload: () => void): void {
  process.on('SIGHUP', reload).off('SIGHUP', noteHangUp);
  if (hasHungUp) reload();
}

/** From now on a signal calls `stop`. A second signal exits without waiting for that to finish. */
export function stopOnSignals(stop: (signal: string) => void): void {
  for (const signal of STOP_SIGNALS) {
    process.once(signal, () => {
      process.on(signal, exitAtOnce);
      stop(signal);
    });
    process.off(signal, exitAtOnce);
  }
}
