import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import {
  type Day,
  type DayRange,
  formatDay,
  isWeekend,
  startOfSessionDay,
} from '../../../core/base/time.js';
import { withHaltedClasses } from '../../../core/engine/actual-day.js';
import { timeOf } from '../../../core/engine/inputs/kinds.js';
import { daysIn } from '../../../core/lookups/ranges.js';
import { spellingOf } from '../../../core/orders/symbol-forms.js';
import { TextAnswer } from '../../../core/protocol/operation.js';
import { isListed, type Product } from '../../../core/rulebook/rulebook.js';
import { csvHeader, csvRow } from '../../../core/text/csv.js';
import { formatWeekdayAndDay } from '../../../core/text/dates.js';
import { requireNoticeRange } from '../../notices/compose.js';
import { haltsOf } from '../../notices/occurrences.js';
import { html, type Markup } from '../html.js';
import { dayNotes, HALTED_NOW, notesMarkup } from './day-notes.js';
import {
  type Asked,
  dateField,
  dayAddress,
  dayIn,
  framed,
  productAddress,
  type Site,
} from './frame.js';
import { haltsInForce } from './halts.js';
import { exportLinks } from './links.js';

const USUAL_DAYS = 7;
/** As many columns of hours as fit across A4. */
const PRODUCTS_IN_A_TABLE = 4;

/** A contract's hours end with its expiry, so its product's must not be passed off as them. */
function productIdIn({ rulebook }: Site, text: string): string {
  const { id } = rulebook.productOrClass(text);
  if (spellingOf(text)?.contract)
    throw new BadInputError(
      `${quote(text)} is a contract, and this page gives the hours of products. Ask for ${id}.`,
    );
  return id;
}

function productsIn(site: Site, ids: readonly string[], range: DayRange): Product[] {
  const { rulebook, history } = site;
  const asked =
    ids.length > 0
      ? ids.map((id) => rulebook.requireListed(rulebook.productOrClass(id), range.from, range.to))
      : site.products.filter((product) => isListed(product, range.from, range.to));
  const on = (day: Day) => withHaltedClasses(asked, day, history.inputsFor(day).log);
  return [...new Set(daysIn(range).flatMap(on))];
}

function csvOf(site: Site, products: readonly Product[], range: DayRange): string {
  const rows = products.flatMap((product) =>
    daysIn(range).map((day) => {
      const { hours, notes, isHalted } = dayNotes(site, product, day);
      const isAssumed = site.assumed.some(
        ({ standing, end }) =>
          timeOf(end) < startOfSessionDay(day) &&
          haltsOf(site.log, startOfSessionDay(day), product).includes(standing),
      );
      const said = [
        ...(site.drillTitle === undefined ? [] : ['DRILL']),
        ...(isHalted ? [HALTED_NOW] : []),
        ...(isAssumed ? ['These hours assume that a halt with no known end has ended'] : []),
        ...notes.map(({ label, text }) => `${label} ${text}`),
      ];
      return csvRow([product.id, formatDay(day), hours, said.join('; ')]);
    }),
  );
  return csvHeader(['product', 'date', 'hours', 'notes']) + rows.join('');
}

function table(site: Site, products: readonly Product[], range: DayRange): Markup {
  const row = (day: Day): Markup | false => {
    const cells = products.map((product) => ({ product, said: dayNotes(site, product, day) }));
    const isQuietWeekend =
      isWeekend(day) && range.to - range.from > 1 && cells.every(({ said }) => !said.isChanged);
    return (
      !isQuietWeekend &&
      html`<tr><th scope="row"><a href="${dayAddress(day, products[0]?.id)}">${formatWeekdayAndDay(day)}</a></th>${cells.map(
        ({ product, said }) => html`<td data-label="${product.id}">${notesMarkup(said, true)}</td>`,
      )}</tr>`
    );
  };
  const headings = products.map(
    ({ id, facts }) =>
      html`<th scope="col"><a href="${productAddress(id, range.from)}">${id}</a><br>${facts.name}<br><span lang="zh-Hant">${facts.chineseName}</span></th>`,
  );
  return html`<table class="hours-table"><thead><tr><th scope="col" class="date">Date</th>${headings}</tr></thead><tbody>${daysIn(range).map(row)}</tbody></table>`;
}

/** Several products' hours over several dates, as a page or as CSV. */
export function hoursPage(site: Site, asked: Asked): Markup | TextAnswer {
  const from = dayIn(site, asked.from);
  const to = asked.to
    ? dayIn(site, asked.to)
    : Math.min(from + USUAL_DAYS - 1, site.rulebook.calendar.lastDay);
  const range = { from, to };
  requireNoticeRange(range, site.rulebook);
  const typed = asked.products?.split(/[\s,，、]+/).filter(Boolean) ?? [];
  const ids = [...new Set(typed.map((text) => productIdIn(site, text)))];
  const products = productsIn(site, ids, range);
  if (asked.format === 'csv') return new TextAnswer('text/csv', csvOf(site, products, range));

  const tables = Array.from(
    { length: Math.ceil(products.length / PRODUCTS_IN_A_TABLE) },
    (_, index) =>
      table(
        site,
        products.slice(index * PRODUCTS_IN_A_TABLE, (index + 1) * PRODUCTS_IN_A_TABLE),
        range,
      ),
  );
  const title = `Trading hours, ${formatWeekdayAndDay(from)} to ${formatWeekdayAndDay(to)}`;
  const body = html`<form class="tools" action="../hours"><h2>${title}</h2>
    <input name="products" aria-label="Products" placeholder="Every product, or HSI MHI CUS" value="${ids.join(' ')}">
    ${dateField(site, from, 'from', 'From')}${dateField(site, to, 'to', 'To')}<button>Go</button></form>
    ${haltsInForce(site, products, to)}${tables}${exportLinks(site, ids, range)}`;
  return framed(site, {
    title,
    tab: 'Hours',
    day: from,
    productId: ids[0],
    hoursOf: [ids, range],
    body,
  });
}
