import type { Command } from 'commander';
import { groupBy } from '../../core/base/group-by.js';
import { calendarDayOf, formatDayAndClock, sessionDayOf } from '../../core/base/time.js';
import { USUAL_PRODUCT } from '../../core/base/vocabulary.js';
import { titleOf } from '../../core/lookups/instruments.js';
import type { ProductInfo, ProductState } from '../../core/lookups/results.js';
import { columns } from '../../core/text/columns.js';
import { instantAsked } from '../../core/text/dates-asked.js';
import { describeState } from '../describe-state.js';
import { type AskService, circumstancesIn, type LiveOptions, serviceIn } from '../live-lookups.js';
import { NOT_LIVE, recordedLookups } from '../lookup-options.js';
import { rulebookFor } from '../options.js';
import { print, printJson, remark } from '../output.js';

async function byRulebook(ids: string[], options: LiveOptions): Promise<ProductState[]> {
  const rulebook = await rulebookFor(options);
  const at = instantAsked(options.at, Date.now());
  rulebook.calendar.requireCovered(calendarDayOf(at));
  const day = Math.max(sessionDayOf(at), rulebook.calendar.firstDay);
  const { stateAt } = recordedLookups(rulebook);
  const { weatherRules, fairWeather } = options;
  return (ids.length > 0 ? ids : rulebook.listedBetween(day).map(({ id }) => id)).map((id) =>
    stateAt(id, at, { weatherRules, fairWeather }),
  );
}

/** The first answer fixes the instant, since only the service knows what its time is. */
async function byService(
  askService: AskService,
  ids: string[],
  options: LiveOptions,
): Promise<ProductState[]> {
  const stateOf = (id: string, at = options.at) =>
    askService<ProductState>(
      `/v1/status/${encodeURIComponent(id)}`,
      circumstancesIn({ ...options, at }),
    );
  const { at, sessionDate: on } = await stateOf(ids[0] ?? USUAL_PRODUCT);
  const all =
    ids.length > 0
      ? ids
      : (await askService<ProductInfo[]>('/v1/products', { on })).map(({ id }) => id);
  const states: ProductState[] = [];
  for (const id of all) states.push(await stateOf(id, at));
  return states;
}

export async function run(ids: string[], options: LiveOptions, command: Command): Promise<void> {
  const askService = await serviceIn(options, command);
  const states = await (askService
    ? byService(askService, ids, options)
    : byRulebook(ids, options));
  if (options.json) printJson(states);
  else {
    print(`At ${formatDayAndClock(Date.parse(states[0]?.at ?? ''))} in Hong Kong\n`);
    print(
      columns([
        ['Product', 'State', 'Permits', 'Why', 'Next'],
        ...states.map((state) => describeState({ ...state, product: titleOf(state) })),
      ]),
    );
    const doubts = states.flatMap(({ product, doubts = [] }) =>
      doubts.map(({ text }) => ({ product, text })),
    );
    for (const alike of groupBy(doubts, ({ text }) => text)) {
      print(`${alike.map(({ product }) => product).join(' ')}: ${alike[0].text} [inferred]\n`);
    }
  }
  if (!askService) remark(NOT_LIVE);
}
