import { type Day, formatDay, isWeekend } from '../../../core/base/time.js';
import { tradedHours } from '../../../core/engine/day-spans.js';
import type { SpecialDay } from '../../../core/lookups/results.js';
import { isListed, type Product } from '../../../core/rulebook/rulebook.js';
import { formatWeekdayAndDay } from '../../../core/text/dates.js';
import { dayAsked } from '../../../core/text/dates-asked.js';
import { SPECIAL_DAY_NAMES } from '../../../core/text/phrases.js';
import { html, type Markup } from '../html.js';
import { legend, timeline } from '../timeline.js';
import { type DayView, dayView, type RowView } from '../view.js';
import {
  type Asked,
  dateField,
  dayAddress,
  framed,
  productAddress,
  type Site,
  stepLink,
} from './frame.js';

export function viewOn({ history }: Site, products: readonly Product[], day: Day): DayView {
  const { log, rules } = history.inputsFor(day);
  return dayView(products, day, log, rules);
}

const SAID_BY_THE_TAG = /: (a half day|a general holiday|no after-hours session)(?=;|$)/g;

export const specialTag = ({ kind, reason }: SpecialDay): Markup =>
  html`<b class="tag ${kind}">${SPECIAL_DAY_NAMES[kind]}</b> <span class="why" title="${reason}">${reason.replace(SAID_BY_THE_TAG, '')}</span>`;

export function dayPage(site: Site, asked: Asked): Markup {
  const { rulebook, lookups } = site;
  const day = asked.date === 'today' ? site.today : dayAsked(asked.date, site.now);
  rulebook.calendar.requireCovered(day);
  const products = site.products.filter((product) => isListed(product, day));
  const view = viewOn(site, products, day);
  const mergeAlike = asked.merge !== undefined;

  function aside({ id, actual }: RowView): Markup {
    const [special] = lookups.specialDays(id, formatDay(day), formatDay(day));
    const expiring = !mergeAlike && rulebook.product(id).contracts.expiringOn(day);
    const usual = html`<span class="why">${tradedHours(actual) || (isWeekend(day) ? 'Weekend' : 'Closed')}</span>`;
    return html`${expiring && html`<b class="tag expiry" title="${expiring.id}">Expiry</b>`} ${special ? specialTag(special) : usual}`;
  }

  const kept = mergeAlike ? '?merge' : '';
  const body = html`<form class="tools" action="../day">
    <h2>${stepLink(site, day - 1, dayAddress(day - 1) + kept, 'The day before', '‹')}${stepLink(site, day + 1, dayAddress(day + 1) + kept, 'The day after', '›')} ${formatWeekdayAndDay(day)}</h2>
    <label><input type="checkbox" name="merge" ${mergeAlike && 'checked'}> Merge alike products</label>
    ${dateField(site, day)}<button>Go</button></form>
    ${timeline(view, { mergeAlike, aside, linkTo: (id) => productAddress(id, day) })}${legend()}`;
  return framed(site, { title: formatWeekdayAndDay(day), tab: 'Day', day, body });
}
