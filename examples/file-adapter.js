// An adapter for Extreme Conditions, which no feed carries: they are in force while a file exists.
//   npx hkfe serve --adapter examples/file-adapter.js
//   touch extreme-conditions
import { existsSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';

const FILE = process.env.EXTREME_CONDITIONS_FILE ?? 'extreme-conditions';
const signal = 'extreme-conditions';

export default {
  name: 'flag-file',
  async *reports({ lastReported }) {
    // Only its own changes, counted from its last report: a restart then repeats nothing, and an
    // operator's entry is never undone.
    for (let last = lastReported(signal)?.action ?? 'off'; ; await pause(1000)) {
      const action = existsSync(FILE) ? 'on' : 'off';
      if (action !== last) yield { signal, action };
      last = action;
    }
  },
};
