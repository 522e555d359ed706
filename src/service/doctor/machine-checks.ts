import { accessSync, constants, existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { messageOf } from '../../core/base/errors.js';
import { calendarDayOf, formatDay, type Instant, yearOf } from '../../core/base/time.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { plural, runningOnProjection } from '../../core/text/phrases.js';
import type { Observatory } from '../adapters/observatory.js';
import { readSummary } from '../adapters/observatory-reply.js';
import { tokenPath } from '../http/token.js';
import { CALENDAR_NOTICE_DAYS } from '../leadership/housekeeping.js';
import { LOG_FILE } from '../store/embedded/data-folder.js';
import { parseInputs } from '../store/embedded/embedded-store.js';
import { isLocked, requireLocks } from '../store/embedded/folder-lock.js';
import { type Diagnosis, note, ok, problem, unless } from './diagnosis.js';

export function checkCalendar({ calendar }: Rulebook, now: Instant): Diagnosis {
  const { lastDay } = calendar;
  const today = calendarDayOf(now);
  const left = lastDay - today;
  const projected = [today, today + CALENDAR_NOTICE_DAYS].find((day) => calendar.isProjected(day));
  if (projected && left > CALENDAR_NOTICE_DAYS)
    return note('calendar', runningOnProjection(yearOf(projected)));
  const ends =
    left < 0
      ? `It ended on ${formatDay(lastDay)}.`
      : `It ends on ${formatDay(lastDay)}, in ${plural(left, 'day')}.`;
  return unless(
    'calendar',
    left <= CALENDAR_NOTICE_DAYS && `${ends} Add the next year's holidays with --amendments.`,
    ends,
  );
}

export async function checkFeed(feed: Observatory | undefined): Promise<Diagnosis> {
  if (!feed) return note('feed', 'It is off, so warnings come only from operators and adapters.');
  const route = feed.proxy
    ? `The proxy is ${feed.proxy}, unless NO_PROXY excepts the feed.`
    : 'No proxy is set.';
  try {
    const { unreadable } = readSummary(await feed.ask('warnsum'));
    if (unreadable.length > 0)
      throw new Error(`its ${unreadable.join(' and ')} entry is not understood`);
    return ok('feed', `It answers. ${route}`);
  } catch (error) {
    return problem(
      'feed',
      `It failed: ${messageOf(error)}. ${route} Check --hko-url and HTTPS_PROXY, and for a proxy that opens TLS, NODE_EXTRA_CA_CERTS.`,
    );
  }
}

const nearestThatExists = (path: string): string =>
  existsSync(path) ? path : nearestThatExists(dirname(path));

/** `uses` says what the service would keep there. Nothing is created. */
export function checkFolder(folder: string, uses: { store: boolean; token: boolean }): Diagnosis[] {
  const check = 'data folder';
  if (!uses.store && !uses.token) return [ok(check, 'It is not needed.')];
  const [log, token] = [join(folder, LOG_FILE), tokenPath(folder)];
  const nearest = nearestThatExists(resolve(folder));
  try {
    if (!statSync(nearest).isDirectory()) throw new Error(`${nearest} is not a folder`);
    accessSync(nearest, constants.W_OK | constants.X_OK);
    if (uses.store && existsSync(log)) accessSync(log, constants.W_OK);
  } catch (error) {
    return [
      problem(check, `Cannot write to ${folder}: ${messageOf(error)}. Give another --data-dir.`),
    ];
  }
  if (uses.store) requireLocks();
  const [unreadable] =
    uses.store && existsSync(log) ? parseInputs(readFileSync(log), 0).unreadable : [];
  const isExposed =
    uses.token &&
    existsSync(token) &&
    process.platform !== 'win32' &&
    (statSync(token).mode & 0o077) !== 0;
  const faults = [
    uses.store &&
      isLocked(folder) &&
      `${folder} is in use by a running service. For a second one, give another --data-dir, or share a Redis with --redis.`,
    unreadable &&
      `${unreadable.place} cannot be read, so the service will not vouch. Start it, and run "hkfe withdraw ${unreadable.id}".`,
    isExposed && `Other users can read the token. Run: chmod 600 ${token}`,
  ].filter((fault) => typeof fault === 'string');
  return faults.length > 0
    ? faults.map((fault) => problem(check, fault))
    : [ok(check, `${folder} can be written.`)];
}
