import { type Day, HOUR_MS, sessionDayOf } from '../../core/base/time.js';
import type { WeatherRules } from '../../core/base/vocabulary.js';
import { HttpError, TextAnswer } from '../../core/protocol/operation.js';
import { noticeOfCause } from '../../toolkit/notices/causes.js';
import type { Knowledge } from '../../toolkit/notices/notice.js';
import { postBody } from '../../toolkit/notices/post-bodies.js';
import type { NoticeQuery, Respondent } from '../../toolkit/notices/questions.js';
import type { InputCopy } from './input-copy.js';
import type { Question } from './messages.js';

/** What the service knows of the session dates from one on. */
export function knowledgeFrom(day: Day, copy: InputCopy, weatherRules?: WeatherRules): Knowledge {
  const { rulebook, present, setup } = copy;
  const history = copy.calendars.cautiousHistory(weatherRules);
  return {
    rulebook,
    products: present.products,
    log: history.inputsFor(Math.min(day, sessionDayOf(present.now))).log,
    rulesOn: (one) => history.inputsFor(one).rules,
    now: present.now,
    isDrill: setup.drillTitle !== undefined,
  };
}

export function noticeAnswer<Query extends Pick<NoticeQuery, 'format' | 'weatherRules'>>(
  answer: (query: Query, respondent: Respondent) => string | object,
  query: Query,
  copy: InputCopy,
): unknown {
  const { now, fault } = copy.moment;
  // A service that cannot vouch may have missed a halt, and people would act on what it wrote.
  if (fault) throw new HttpError(503, `The states are unknown. ${fault}`);
  const answered = answer(query, {
    now,
    knowledgeFrom: (day) => knowledgeFrom(day, copy, query.weatherRules),
  });
  if (typeof answered !== 'string') return answered;
  return new TextAnswer(query.format === 'markdown' ? 'text/markdown' : 'text/plain', answered);
}

/** The body of a post, which is empty if its cause is no news to that audience. */
export function postAnswer(
  { cause, audience, isLate }: NonNullable<Question['post']>,
  copy: InputCopy,
): TextAnswer {
  // A late post may be about the session date that has just ended.
  const known = knowledgeFrom(sessionDayOf(copy.moment.now - HOUR_MS), copy);
  const notice = noticeOfCause(cause, audience.products, known);
  return new TextAnswer(
    'text/plain',
    notice ? postBody(notice, audience, copy.rulebook, isLate) : '',
  );
}
