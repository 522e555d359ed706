import { formatDayAndClock } from '../../core/base/time.js';
import type { InForce } from '../../core/protocol/in-force.js';
import { columns, wrap } from '../../core/text/columns.js';
import { remarkOn } from '../../core/text/phrases.js';
import { print, printJson } from '../output.js';
import { ask, type RemoteOptions } from '../remote.js';

const WIDTH = 44;

export async function run(options: RemoteOptions): Promise<void> {
  const entries = await ask<InForce[]>(options, 'GET', '/v1/in-force');
  if (options.json) return printJson(entries);
  if (entries.length === 0) return print('Nothing is in force, and nothing is to come.\n');
  const lines = (...texts: (string | null)[]) =>
    texts.flatMap((text) => (text ? wrap(text.split(' '), WIDTH) : []));
  const rows = entries.map((entry) => [
    formatDayAndClock(Date.parse(entry.since)),
    lines(entry.text, remarkOn(entry)),
    entry.by,
    lines(entry.ends),
    entry.id,
  ]);
  print(columns([['Since', 'What', 'By', 'How it ends', 'Id'], ...rows]));
}
