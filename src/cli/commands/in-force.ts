import { formatDayAndClock } from '../../base/time.js';
import { columns, wrap } from '../../format/columns.js';
import { remarkOn } from '../../format/phrases.js';
import type { InForce } from '../../protocol/in-force.js';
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
