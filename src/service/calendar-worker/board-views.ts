import { firstOfEach } from '../../core/base/group-by.js';
import { type Day, sessionDayOf } from '../../core/base/time.js';
import { actualChangesOf, withHaltedClasses } from '../../core/engine/actual-day.js';
import { type StateSpan, spansFrom, tradedHours } from '../../core/engine/day-spans.js';
import { inForce } from '../../core/engine/explain/in-force.js';
import type { Present } from '../../core/engine/kept-runs.js';
import { isRoutine } from '../../core/protocol/input.js';
import { isListed, type Product } from '../../core/rulebook/rulebook.js';
import { regimeOn } from '../../core/rulebook/weather.js';
import { Stops } from '../../toolkit/board/stops.js';
import { type BoardView, dayView, type Reasons } from '../../toolkit/board/view.js';
import { notableInputs } from '../../toolkit/notices/occurrences.js';
import type { InputCopy } from './input-copy.js';
import { knowledgeFrom } from './notices.js';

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
    families: firstOfEach(products, ({ facts }) => facts.family).map(({ facts, family }) => ({
      name: facts.family,
      title: family.title,
    })),
    inputs: notableInputs(log, present.products)
      .filter((input) => !isRoutine(input))
      .slice(-INPUTS_SHOWN)
      .map((input) => ({ ...input, withdrawn: log.isWithdrawn(input.id) })),
  };
}

/** The look-ups are made afresh for each input and each date, and so must these be. */
const stopsFor = new WeakMap<object, Stops>();

export function boardReasons(copy: InputCopy): Reasons {
  const known = knowledgeFrom(sessionDayOf(copy.moment.now), copy);
  const { calendars, present } = copy;
  const stops = stopsFor.get(calendars) ?? new Stops(known);
  stopsFor.set(calendars, stops);
  return { isDrill: known.isDrill, inForce: inForce(present), ...stops.at(present) };
}
