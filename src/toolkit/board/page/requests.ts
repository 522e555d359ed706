import { CONFIRMATION_HEADERS } from '../../../core/protocol/confirmation.js';
import type { WriteEffect } from '../../../core/protocol/in-force.js';
import type { BoardView, Preview, Pulse, Reasons } from '../view.js';

/** Every request has a time limit, since a connection can die with no sign. */
const LIMITS_MS = { pulse: 3000, picture: 10_000, write: 8000 };
/** A write's deadline is this much before the page stops waiting, to leave time for the answer. */
const ANSWER_MS = 2000;

/** A request that failed. With no status, the service gave no answer of its own. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

const FIELD_NAMES: Readonly<Record<string, string>> = {
  at: 'The time',
  until: 'The end of the session',
  reason: 'The reason',
  products: 'The list of products',
};

/** The service's errors speak to a program, of headers, keys and ids. This speaks to an operator. */
function refusal(status: number, error = `The service answered ${status}.`): Failure {
  if (status === 401)
    return new Failure('The token is missing or wrong. Check it, and try again.', status);
  const text = error
    .replace(/ Try again; with the same "id".*/, '')
    .replace('"hkfe products" lists them.', 'Give products as the board lists them, or one family.')
    .replace(/(\d{4}-\d\d-\d\d)T(\d\d:\d\d):[\d.]+\+08:00/g, '$1 $2')
    .replace(/^"(\w+)"/, (quoted, key: string) => FIELD_NAMES[key] ?? quoted);
  return new Failure(text, status);
}

interface Request {
  readonly method?: string;
  readonly token?: string;
  readonly body?: object | undefined;
  readonly headers?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
}

async function ask<Answer>(
  path: string,
  limitMs: number,
  request: Request,
): Promise<[Answer, Response]> {
  const { method = 'GET', token, body, headers, signal } = request;
  if (token && !/^[ -~]*$/.test(token)) throw refusal(401);
  const timeout = AbortSignal.timeout(limitMs);
  let response: Response;
  let answer: Answer & { error?: string };
  try {
    response = await fetch(path, {
      method,
      // The browser holds a request back behind another for the same address, unless it is uncached.
      cache: 'no-store',
      headers: {
        ...headers,
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body && { 'content-type': 'application/json' }),
      },
      body: body && JSON.stringify(body),
      signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
    });
    answer = response.status === 304 ? undefined : await response.json();
  } catch {
    throw new Failure(
      timeout.aborted
        ? `The service did not answer in ${limitMs / 1000} seconds.`
        : 'The service could not be reached.',
    );
  }
  if (response.status >= 400) throw refusal(response.status, answer.error);
  return [answer, response];
}

/** An answer, with when it was asked for on the page's own clock. It proves nothing of any later time. */
export type Dated<Answer> = Answer & { readonly askedAtMs: number };

export async function askPulse(
  held: string | undefined,
  signal: AbortSignal,
): Promise<Dated<Pulse>> {
  const askedAtMs = performance.now();
  const query = held ? `?held=${encodeURIComponent(held)}` : '';
  const [pulse] = await ask<Pulse>(`board/pulse${query}`, LIMITS_MS.pulse, { signal });
  return { ...pulse, askedAtMs };
}

/** All that the calendar worker gives the page. */
export interface Picture {
  readonly view: BoardView;
  readonly etag: string;
  readonly reasons: Reasons;
}

export async function askPicture(
  last: Picture | undefined,
  signal: AbortSignal,
): Promise<Dated<Picture>> {
  const askedAtMs = performance.now();
  const headers = last ? { 'if-none-match': last.etag } : undefined;
  const [[view, response], [reasons]] = await Promise.all([
    ask<BoardView | undefined>('board/view', LIMITS_MS.picture, { signal, headers }),
    ask<Reasons>('board/reasons', LIMITS_MS.picture, { signal }),
  ]);
  const shown = view ?? last?.view;
  // The service may have been replaced between the two answers.
  if (!shown || Boolean(shown.drill) !== reasons.isDrill)
    throw new Failure('The service has changed.');
  return { view: shown, etag: response.headers.get('etag') ?? '', reasons, askedAtMs };
}

/** An input as the form gives it. For a withdrawal, `body` is only previewed. */
export interface Write {
  readonly method: 'POST' | 'DELETE';
  readonly path: string;
  readonly body: object;
}

export async function askPreview(
  { body }: Write,
  token: string,
  signal: AbortSignal,
): Promise<Dated<Preview>> {
  const [preview] = await ask<Preview>('board/preview', LIMITS_MS.write, {
    method: 'POST',
    token,
    body,
    signal,
  });
  // The service's clock was read before now, so a deadline that is counted from now is never late.
  return { ...preview, askedAtMs: performance.now() };
}

export interface Stored {
  readonly effect: WriteEffect;
  /** An earlier try had stored it. */
  readonly isRepeat: boolean;
}

/** Stores what was previewed, or nothing. It cannot be stored after this has given up waiting. */
export async function confirm(
  { method, path, body }: Write,
  token: string,
  preview: Dated<Preview>,
): Promise<Stored> {
  const serviceNow = preview.serviceAt + performance.now() - preview.askedAtMs;
  const headers = {
    [CONFIRMATION_HEADERS.fingerprint]: preview.fingerprint,
    [CONFIRMATION_HEADERS.deadline]: `${Math.floor(serviceNow + LIMITS_MS.write - ANSWER_MS)}`,
  };
  const request = { method, token, headers, body: method === 'POST' ? body : undefined };
  const [{ effect }, { status }] = await ask<Stored>(path, LIMITS_MS.write, request);
  return { effect, isRepeat: method === 'POST' && status === 200 };
}

export const controlDrill = (
  body: { action: string; speed: number },
  token: string,
): Promise<unknown> => ask('v1/drill', LIMITS_MS.write, { method: 'POST', token, body });
