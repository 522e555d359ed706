import { z } from 'zod';
import { calendarDayOf, type Day, type Instant, sessionDayOf } from '../../core/base/time.js';
import { weather } from '../../core/lookups/catalogue/declaration.js';
import { dayAsked, instantAsked } from '../../core/text/dates-asked.js';
import { knownAt } from './causes.js';
import { noticeOf, subjectsNamed } from './compose.js';
import type { Knowledge } from './notice.js';
import { noticeSupposing, warningSupposed, whatIfIn } from './what-if.js';
import { noticeJson, noticeText } from './words/formats.js';
import { languagesNamed } from './words/languages.js';

/* The two questions, as both a route and a command ask them. An answer is text, or else JSON. */

const optional = (description: string) => z.string().optional().describe(description);

const common = {
  products: optional('Ids with commas between; every product by default'),
  lang: optional('en, zh-Hant, or both with a comma between; en by default'),
  format: z.enum(['json', 'text', 'markdown']).optional(),
  weatherRules: weather.weatherRules,
};

export const NOTICE_QUERY = z.object({
  date: optional(
    'The first session date: YYYY-MM-DD, or today (the default), tomorrow or yesterday',
  ),
  to: optional('The last session date; the first by default'),
  at: optional('Gives the notice as it would have read at this time'),
  ...common,
});

export const WHAT_IF_QUERY = z.object({
  typhoon: optional('When No. 8 would be issued. Give one of the three warnings'),
  blackRain: optional('When the Black Rainstorm Warning would be issued'),
  extremeConditions: optional('When Extreme Conditions would begin'),
  ...common,
});

export type NoticeQuery = z.infer<typeof NOTICE_QUERY>;
export type WhatIfQuery = z.infer<typeof WHAT_IF_QUERY>;

export interface Respondent {
  /** What "today" and a bare time are counted from. */
  readonly now: Instant;
  /** What is known of the session dates from one on. */
  knowledgeFrom(day: Day): Knowledge;
}

const listIn = (text = ''): string[] => text.split(',').filter((item) => item.trim());

export function answerNotice(
  asked: NoticeQuery,
  { now, knowledgeFrom }: Respondent,
): string | object {
  const { format = 'json' } = asked;
  const languages = languagesNamed(listIn(asked.lang));
  const from =
    asked.date === undefined
      ? calendarDayOf(instantAsked(asked.at, now))
      : dayAsked(asked.date, now);
  const range = { from, to: asked.to === undefined ? from : dayAsked(asked.to, now) };
  const whole = knowledgeFrom(from);
  const known = asked.at === undefined ? whole : knownAt(instantAsked(asked.at, now, from), whole);
  const subjects = subjectsNamed(listIn(asked.products), range, known);
  const notice = noticeOf({ ...range, subjects }, known);
  return format === 'json'
    ? noticeJson(notice, languages, known.rulebook)
    : noticeText(notice, languages, format, known.rulebook);
}

export function answerWhatIf(
  asked: WhatIfQuery,
  { now, knowledgeFrom }: Respondent,
): string | object {
  const { format = 'json' } = asked;
  const languages = languagesNamed(listIn(asked.lang));
  const warning = warningSupposed(asked, now);
  const known = knowledgeFrom(sessionDayOf(warning.at));
  const notice = noticeSupposing(warning, listIn(asked.products), known);
  return format === 'json'
    ? whatIfIn(notice)
    : noticeText(notice, languages, format, known.rulebook);
}
