import { type Day, formatDayAndClock, NEVER, sessionDayOf } from '../../../core/base/time.js';
import { timeOf } from '../../../core/engine/inputs/kinds.js';
import { InputLog } from '../../../core/engine/inputs/log.js';
import type { Input } from '../../../core/protocol/input.js';
import type { Product } from '../../../core/rulebook/rulebook.js';
import { regimeOn } from '../../../core/rulebook/weather.js';
import { formatWeekdayAndDay } from '../../../core/text/dates.js';
import { haltsOf, occurrenceOf } from '../../notices/occurrences.js';
import { ENGLISH_WORDING } from '../../notices/words/en.js';
import { Sentences } from '../../notices/words/sentences.js';
import { html, type Markup } from '../html.js';
import type { Site } from './frame.js';

/** How an input ends for the first of its products, or what the pages assume of that. */
function endOf({ assumed, log }: Site, input: Input, product: Product | undefined): string {
  const { end } = assumed.find(({ standing }) => standing === input) ?? {};
  if (end)
    return `No end is known. This page assumes that it lasts through ${formatWeekdayAndDay(sessionDayOf(timeOf(end)))} and no longer.`;
  const fate =
    product && (log.fateOf(input, product) ?? log.fateOf(input, product.whole ?? product));
  const lapses = typeof fate?.life.lapses === 'number' ? fate.life.lapses : NEVER;
  const at = Math.min(lapses, fate?.ender ? timeOf(fate.ender) : NEVER);
  return at === NEVER
    ? 'It ends with the other halt.'
    : `It is set to end at ${formatDayAndClock(at)}.`;
}

/**
 * Each halt in force that bears on some products by a date, and whatever else has no known end. The
 * hours alone would not show one that began after the close, or on an earlier day.
 */
export function haltsInForce(site: Site, products: readonly Product[], to: Day): Markup {
  const { log, now, assumed, rulebook, history, today } = site;
  const subjects = log.withNamedClasses(products);
  const weatherStops = regimeOn(today, history.inputsFor(today).rules.weatherRules) === 'suspend';
  const inputs = new Set([
    ...subjects.flatMap((subject) => haltsOf(log, now, subject)),
    ...assumed.flatMap(({ standing }) =>
      standing.kind !== 'warning' || weatherStops ? standing : [],
    ),
  ]);
  const sentences = new Sentences(ENGLISH_WORDING, rulebook);
  const told = [...inputs].flatMap((input) => {
    const at = Math.max(now, timeOf(input));
    const own = subjects.filter((subject) => haltsOf(log, at, subject).includes(input));
    const occurrence = occurrenceOf(input, { subjects: own, log, now, without: new InputLog() });
    if (!occurrence || sessionDayOf(timeOf(input)) > to) return [];
    return html`<li><b class="typed">${sentences.occurrence(occurrence)}</b> ${endOf(site, input, own[0])}</li>`;
  });
  return html`${told.length > 0 && html`<ul class="halts" aria-label="In force">${told}</ul>`}`;
}
