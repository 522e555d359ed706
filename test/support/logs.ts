import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatInstant } from '../../src/core/base/time.js';
import { RedisStore } from '../../src/service/store/redis/redis-store.js';

/** An input that arrived at its own time. */
export function inputAt(at, id, content) {
  const time = formatInstant(Math.round(at));
  return { v: 1, id, at: time, receivedAt: time, source: 'test', ...content };
}

const MARKETS = [['HSI'], ['HSI-OPT'], ['HHI', 'MCH'], ['MHI'], ['CUS'], ['HB1', 'HB3'], ['MCA']];

/** So many routine reports that narrow nothing, evenly spread over a time that ends at `until`. */
export const routineReports = (count, until, overMs) =>
  Array.from({ length: count }, (_, index) =>
    inputAt(until - overMs + (overMs * index) / count, `report-${until}-${index}`, {
      kind: 'exchange-status',
      status: 'open',
      products: MARKETS[index % MARKETS.length],
    }),
  );

export async function fillRedis(url, inputs) {
  const store = await RedisStore.open({ url });
  for (let first = 0; first < inputs.length; first += 1000)
    await Promise.all(inputs.slice(first, first + 1000).map((input) => store.append(input)));
  await store.close();
}

export function fillFolder(folder, inputs) {
  const lines = inputs.map((input) => `${JSON.stringify(input)}\n`);
  writeFileSync(join(folder, 'inputs.ndjson'), lines.join(''));
  return folder;
}
