import { BadInputError } from '../../core/base/errors.js';
import { groupBy } from '../../core/base/group-by.js';
import { type Instant, sessionDayOf } from '../../core/base/time.js';
import type { Signal } from '../../core/base/vocabulary.js';
import { timeOf } from '../../core/engine/inputs/kinds.js';
import { logWith, supposedWarning } from '../../core/engine/inputs/open-ended.js';
import { instantAsked } from '../../core/text/dates-asked.js';
import { noticeOf, subjectsNamed } from './compose.js';
import type { Knowledge, Notice, WhatIf } from './notice.js';

/** The time of one warning, as a command's flags or a query gives it. */
export interface Supposition {
  readonly typhoon?: string | undefined;
  readonly blackRain?: string | undefined;
  readonly extremeConditions?: string | undefined;
}

export function warningSupposed(asked: Supposition, now: Instant): { signal: Signal; at: Instant } {
  const times = [
    ['typhoon', asked.typhoon],
    ['black-rain', asked.blackRain],
    ['extreme-conditions', asked.extremeConditions],
  ] as const;
  const [first, second] = times.filter(([, time]) => time !== undefined);
  if (!first || second)
    throw new BadInputError(
      'Give the time of exactly one warning: a typhoon, black rain or Extreme Conditions.',
    );
  return { signal: first[0], at: instantAsked(first[1], now) };
}

/** The notice that would go out if a warning came, on top of what is in force, and did not end. */
export function noticeSupposing(
  { signal, at }: { signal: Signal; at: Instant },
  ids: readonly string[],
  known: Knowledge,
): Notice {
  const warning = supposedWarning(signal, 'on', at);
  const log = logWith(known.log, [warning]);
  for (const input of known.log.all()) {
    const isUnknownYet = Date.parse(input.receivedAt) > Math.max(at, known.now ?? at);
    const wouldEndIt = 'signal' in input && input.signal === signal && timeOf(input) > at;
    if (isUnknownYet || wouldEndIt) log.remove(input.id);
  }
  const day = { from: sessionDayOf(at), to: sessionDayOf(at) };
  const about = {
    kind: 'warning',
    signal,
    action: 'on',
    estimated: false,
    at: warning.at,
    toCome: true,
  } as const;
  const focus = { about, inputs: [warning], supposedAt: at };
  return noticeOf({ ...day, subjects: subjectsNamed(ids, day, known), focus }, { ...known, log });
}

/** Such a notice, cut down to when each group stops and may start. */
export function whatIfIn({ days: [day], next }: Notice): WhatIf[] {
  const entries = (day?.groups ?? []).flatMap(({ products, stopsAt, ladder }) =>
    products.map((id) => {
      const held = next.find((one) => one.products.includes(id) && one.ladder.length > 0);
      const nextDay = held && { date: held.date, ladder: held.ladder };
      return { id, shared: { stopsAt, ladder, ...(nextDay && { nextDay }) } };
    }),
  );
  return groupBy(entries, ({ shared }) => JSON.stringify(shared)).map((alike) => ({
    products: alike.map(({ id }) => id),
    ...alike[0].shared,
  }));
}
