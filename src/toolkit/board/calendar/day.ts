import type { Day } from '../../../core/base/time.js';
import { withHaltedClasses } from '../../../core/engine/actual-day.js';
import { isListed, type Product } from '../../../core/rulebook/rulebook.js';
import { formatWeekdayAndDay } from '../../../core/text/dates.js';
import { html, type Markup } from '../html.js';
import { legend, timeline } from '../timeline.js';
import { type DayView, dayView, type RowView } from '../view.js';
import { dayNotes, notesMarkup } from './day-notes.js';
import {
  type Asked,
  dateField,
  dayAddress,
  dayIn,
  framed,
  productAddress,
  type Site,
  stepLink,
} from './frame.js';
import { haltsInForce } from './halts.js';
import { exportLinks } from './links.js';

export function viewOn({ history }: Site, products: readonly Product[], day: Day): DayView {
  const { log, rules } = history.inputsFor(day);
  return dayView(withHaltedClasses(products, day, log), day, log, rules);
}

export function dayPage(site: Site, asked: Asked): Markup {
  const { rulebook } = site;
  const day = dayIn(site, asked.date);
  const products = site.products.filter((product) => isListed(product, day));
  const mergeAlike = asked.merge !== undefined;
  const productId = asked.product ? rulebook.productOrClass(asked.product).id : undefined;

  const aside = ({ id }: RowView): Markup =>
    notesMarkup(dayNotes(site, rulebook.productOrClass(id), day), true);
  const step = (to: Day, label: string, arrow: string): Markup =>
    stepLink(site, to, dayAddress(to, productId, mergeAlike), label, arrow);
  const drawn = timeline(viewOn(site, products, day), {
    mergeAlike,
    aside,
    linkTo: (id) => productAddress(id, day),
  });
  const body = html`<form class="tools" action="../day">
    <h2>${step(day - 1, 'The day before', '‹')}${step(day + 1, 'The day after', '›')} ${formatWeekdayAndDay(day)}</h2>
    <label><input type="checkbox" name="merge" ${mergeAlike && 'checked'}> Merge alike products</label>
    ${productId && html`<input type="hidden" name="product" value="${productId}">`}
    ${dateField(site, day)}<button>Go</button></form>
    ${haltsInForce(site, products, day)}${drawn}${legend()}${exportLinks(site, [], { from: day, to: day })}`;
  return framed(site, { title: formatWeekdayAndDay(day), tab: 'Day', day, productId, body });
}
