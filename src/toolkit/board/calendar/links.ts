import { type DayRange, formatDay } from '../../../core/base/time.js';
import { html, type Markup } from '../html.js';
import { hoursAddress, type Site } from './frame.js';

/** A browser would download an `http` address once. It hands a `webcal` one to the calendar program. */
function subscription({ address }: Site, id: string): Markup {
  const feed = `${address}/v1/calendar/${encodeURIComponent(id)}.ics`;
  const webcal = feed.replace(/^https?/, 'webcal');
  return html`<li>Subscribe to <a href="${webcal}">${id}'s sessions</a>, or to <a href="${webcal}?sessions=false">its special days alone</a>. The address to paste is <span class="typed">${feed}</span></li>`;
}

/** The same hours in other forms. With no ids, they are of every product. */
export function exportLinks(site: Site, ids: readonly string[], range: DayRange): Markup {
  const notice = (lang: string): string => {
    const dates = { date: formatDay(range.from), to: formatDay(range.to) };
    const query = new URLSearchParams({
      ...(ids.length > 0 && { products: ids.join() }),
      ...dates,
      lang,
    });
    return `../v1/notice?${query}&format=text`;
  };
  return html`<ul class="links" aria-label="Other forms"><li><a href="${hoursAddress(ids, range)}&format=csv">CSV</a></li>
    <li><a href="${notice('en')}">Notice in English</a> · <a href="${notice('zh-Hant')}" lang="zh-Hant">中文通告</a></li>
    ${ids.map((id) => subscription(site, id))}</ul>`;
}
