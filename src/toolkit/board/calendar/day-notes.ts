import {
  clockOf,
  type Day,
  formatDay,
  isWeekend,
  sessionDayOf,
  startOfSessionDay,
} from '../../../core/base/time.js';
import { isMatching } from '../../../core/base/vocabulary.js';
import { timeOf } from '../../../core/engine/inputs/kinds.js';
import type { ScheduledSession, SpecialDay } from '../../../core/lookups/results.js';
import { isListed, type Product } from '../../../core/rulebook/rulebook.js';
import { SPECIAL_DAY_NAMES } from '../../../core/text/phrases.js';
import { haltsOf } from '../../notices/occurrences.js';
import { html, type Markup } from '../html.js';
import type { Site } from './frame.js';

/** Something unusual about one product's date. `kind` chooses its colour. */
export interface Note {
  readonly kind: SpecialDay['kind'] | 'added' | 'expiry';
  readonly label: string;
  readonly text: string;
}

/** What every page says of one product on one date. */
export interface DayNotes {
  readonly hours: string;
  readonly notes: readonly Note[];
  /** Its hours are not those of an ordinary day. */
  readonly isChanged: boolean;
  /** It is halted now, and the date is one that the halt may yet reach. */
  readonly isHalted: boolean;
}

export const HALTED_NOW = 'Halted now';

const tradingIn = (sessions: readonly ScheduledSession[]) =>
  sessions.filter(({ state }) => isMatching(state));

const hoursOf = (sessions: readonly ScheduledSession[]): string =>
  sessions.map(({ start, end }) => `${clockOf(start)}-${clockOf(end)}`).join(' ');

/** An added session makes no day shorter, and a closed day that has one is not closed. */
function specialNote(
  { lookups }: Site,
  { id }: Product,
  date: string,
  sessions: readonly ScheduledSession[],
): Note[] {
  const [special] = lookups.specialDays(id, date, date);
  if (!special) return [];
  const note = ({ kind, reason }: SpecialDay): Note[] => [
    { kind, label: SPECIAL_DAY_NAMES[kind], text: reason },
  ];
  if (!sessions.some(({ session }) => session === 'special')) return note(special);
  const [planned] = lookups.specialDays(id, date, date, { fairWeather: true });
  if (planned?.reason !== special.reason) return note(special);
  return planned.kind === 'closed' ? [] : note(planned);
}

function addedNote(
  { history }: Site,
  product: Product,
  day: Day,
  sessions: readonly ScheduledSession[],
): Note[] {
  const added = sessions.filter(({ session }) => session === 'special');
  if (added.length === 0) return [];
  const reasons = history
    .inputsFor(day)
    .log.inputsAfter(startOfSessionDay(day) - 1, product)
    .flatMap((one) =>
      one.kind === 'override' && one.until && sessionDayOf(timeOf(one)) === day ? one.reason : [],
    );
  return [
    { kind: 'added', label: 'Added session', text: `${hoursOf(added)}: ${reasons.join('; ')}` },
  ];
}

function expiryNote({ lookups }: Site, { id, contracts }: Product, day: Day): Note[] {
  const contract = contracts.expiringOn(day)?.id;
  if (!contract) return [];
  const last = tradingIn(lookups.schedule(id, formatDay(day), { contract }).sessions).at(-1);
  const text = last ? `at ${clockOf(last.end)}` : 'with no trading';
  return [{ kind: 'expiry', label: `${contract} expires`, text }];
}

function haltReaches({ log, now }: Site, product: Product, day: Day): boolean {
  const then = haltsOf(log, Math.max(now, startOfSessionDay(day)), product);
  return haltsOf(log, now, product).some((halt) => then.includes(halt));
}

export function dayNotes(site: Site, product: Product, day: Day): DayNotes {
  if (!isListed(product, day))
    return { hours: 'Not listed', notes: [], isChanged: false, isHalted: false };
  const date = formatDay(day);
  const sessions = tradingIn(site.lookups.schedule(product.id, date).sessions);
  const changes = [
    ...specialNote(site, product, date, sessions),
    ...addedNote(site, product, day, sessions),
  ];
  return {
    hours: hoursOf(sessions) || (isWeekend(day) ? 'Weekend' : 'Closed'),
    notes: [...changes, ...expiryNote(site, product, day)],
    isChanged: changes.length > 0,
    isHalted: day >= site.today && haltReaches(site, product, day),
  };
}

const MOST_SPELLS_SHOWN = 12;

/** A relay can make hundreds of spells in a day, which the product's own page lists. */
function hoursText(hours: string): Markup {
  const spells = hours.split(/ (?=\d)/);
  const more = spells.length - MOST_SPELLS_SHOWN;
  return html`${spells.slice(0, MOST_SPELLS_SHOWN).map((spell) => html`<time>${spell}</time> `)}${more > 0 && `and ${more} more`}`;
}

/** The notes, and then the hours. Unless `inFull`, an ordinary date has nothing said of it. */
export function notesMarkup(
  { hours, notes, isChanged, isHalted }: DayNotes,
  inFull: boolean,
): Markup {
  const showsHours = (inFull || isChanged) && notes[0]?.kind !== 'closed';
  const halted =
    inFull && isHalted && html`<p class="note"><b class="tag closed">${HALTED_NOW}</b></p>`;
  return html`${halted}${notes.map(({ kind, label, text }) => html`<p class="note"><b class="tag ${kind}">${label}</b> <span class="why typed">${text}</span></p>`)}${showsHours && html`<p class="hours">${hoursText(hours)}</p>`}`;
}
