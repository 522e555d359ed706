import { groupBy } from '../../core/base/group-by.js';
import { type Day, sessionDayOf } from '../../core/base/time.js';
import { TIMETABLE_RULE } from '../../core/base/vocabulary.js';
import { actualChangesOf, withHaltedClasses } from '../../core/engine/actual-day.js';
import { type StateSpan, spansFrom, tradedHours } from '../../core/engine/day-spans.js';
import type { Present } from '../../core/engine/kept-runs.js';
import { type Input, isRoutine } from '../../core/protocol/input.js';
import { isListed, type Product } from '../../core/rulebook/rulebook.js';
import { allClauses, regimeOn } from '../../core/rulebook/weather.js';
import { type BoardView, dayView, type Effect } from '../../toolkit/board/view.js';

const INPUTS_SHOWN = 20;

const listedOn = ({ products }: Present, day: Day): Product[] =>
  products.filter((product) => isListed(product, day));

function spansOfAll({ products, rules, log }: Present, day: Day): StateSpan[][] {
  return actualChangesOf(products, day, log, rules).map((changes) => spansFrom(changes, day));
}

/** Today, or on a day when nothing trades, the next on which something does. */
function dayToShow(present: Present, lastDay: Day): Day {
  const today = sessionDayOf(present.now);
  const isPlanned = (day: Day) =>
    listedOn(present, day).some(({ days }) => days.timetable(day).sessions.length > 0);
  const listed = { ...present, products: listedOn(present, today) };
  if (isPlanned(today) || spansOfAll(listed, today).some(tradedHours)) return today;
  let day = today;
  while (day < lastDay && !isPlanned(day)) day++;
  return day;
}

export function boardView(
  present: Present,
  lastDay: Day,
  drillTitle: string | undefined,
): BoardView {
  const { log, rules } = present;
  const day = dayToShow(present, lastDay);
  const products = withHaltedClasses(listedOn(present, day), day, log);
  return {
    ...dayView(products, day, log, rules),
    regime: regimeOn(day, rules.weatherRules),
    drill: drillTitle === undefined ? null : { title: drillTitle },
    families: [...new Set(products.map(({ facts }) => facts.family))],
    clauses: Object.fromEntries([...allClauses()].map(([id, { summary }]) => [id, summary])),
    inputs: log
      .all()
      .filter((input) => !isRoutine(input))
      .slice(-INPUTS_SHOWN)
      .map((input) => ({ ...input, withdrawn: log.isWithdrawn(input.id) })),
  };
}

/** What an input would change if it were entered. Nothing is stored. */
export function previewOf(present: Present, input: Input): { day: Day; effects: Effect[] } {
  const now = Math.max(present.now, Date.parse(input.receivedAt));
  const day = sessionDayOf(Math.max(now, Date.parse(input.at)));
  const logs = [present.log, present.log.copy()] as const;
  logs[1].add(input);
  const stateNow = (spans: readonly StateSpan[]) =>
    spans.find(({ start, end }) => start <= now && now < end)?.state;

  const shown = [
    ...new Set(logs.flatMap((log) => withHaltedClasses(listedOn(present, day), day, log))),
  ];
  const spans = logs.map((log) => spansOfAll({ ...present, products: shown, log }, day));
  const changes = shown.flatMap((product, index) => {
    const [before = [], after = []] = spans.map((ofAll) => ofAll[index]);
    const [was, is] = [stateNow(before), stateNow(after)];
    const hours = [tradedHours(before), tradedHours(after)] as const;
    if (was === is && hours[0] === hours[1]) return [];
    const rules = [...new Set(after.map(({ rule }) => rule.id))].filter(
      (id) => id !== TIMETABLE_RULE,
    );
    return {
      id: product.id,
      effect: { stateNow: was && is && was !== is ? ([was, is] as const) : null, hours, rules },
    };
  });
  const groups = groupBy(changes, ({ effect }) => JSON.stringify(effect));
  return {
    day,
    effects: groups.map((alike) => ({ products: alike.map(({ id }) => id), ...alike[0].effect })),
  };
}
