import type { ProductSnapshot } from '../../machines/product-machine.js';
import { DAY_MS, startOfSessionDay } from '../base/time.js';
import type { Timetable } from '../rulebook/timetable.js';

/*
 * A day that begins with nothing in force goes, until an input comes, just as the last one with the
 * same hours did. So the machine walks each shape of day once, and later ones are that walk moved on.
 */

const walks = new Map<string, readonly ProductSnapshot[]>();
const MOST_SHAPES = 1000;

const awaitsNextDay = (snapshot: ProductSnapshot): boolean =>
  snapshot.context.deadline === startOfSessionDay(snapshot.context.timetable.day + 1) &&
  snapshot.matches({ session: { closed: 'forTheDay' } });

function shapeOf({ day, sessions, phaseLengths }: Timetable): string {
  const turn = startOfSessionDay(day);
  const { preOpenAllocationMinutes, openAllocationMinutes, cancelOnlyMinutes } = phaseLengths;
  let shape = `${preOpenAllocationMinutes} ${openAllocationMinutes} ${cancelOnlyMinutes}`;
  for (const { name, preOpen, start, end } of sessions)
    shape += ` ${name} ${preOpen - turn} ${start - turn} ${end - turn}`;
  return shape;
}

function movedTo(
  timetable: Timetable,
  model: ProductSnapshot,
  eve: ProductSnapshot,
): ProductSnapshot {
  const { context } = model;
  const { day, sessions } = context.timetable;
  return {
    ...model,
    context: {
      ...context,
      product: eve.context.product,
      weatherRules: eve.context.weatherRules,
      followsExchange: eve.context.followsExchange,
      // The same list, since a new one would count as a change of weather.
      weather: eve.context.weather,
      timetable,
      session: context.session && (timetable.sessions[sessions.indexOf(context.session)] ?? null),
      deadline: context.deadline + (timetable.day - day) * DAY_MS,
      tradeDay: context.tradeDay === day ? timetable.day : timetable.nextTradingDay,
    },
  };
}

/** Where each deadline of the next day leads, if the machine awaits that day with nothing in force. */
export function fairDayAfter(
  eve: ProductSnapshot,
  passDeadline: (snapshot: ProductSnapshot) => ProductSnapshot,
): readonly ProductSnapshot[] | undefined {
  const { weather, halt, report, product, timetable: last } = eve.context;
  if (weather.length > 0 || halt || report || last.day >= product.lastDay || !awaitsNextDay(eve))
    return undefined;
  const timetable = product.timetable(last.day + 1);
  const shape = shapeOf(timetable);
  const known = walks.get(shape);
  if (known) return known.map((model) => movedTo(timetable, model, eve));

  let snapshot = passDeadline(eve);
  const walk = [snapshot];
  while (!awaitsNextDay(snapshot)) {
    snapshot = passDeadline(snapshot);
    walk.push(snapshot);
  }
  if (walks.size >= MOST_SHAPES) walks.clear();
  walks.set(shape, walk);
  return walk;
}
