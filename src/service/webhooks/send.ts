import { createHmac } from 'node:crypto';
import type { Response } from 'undici';
import { proxyAwareFetch } from '../adapters/fetch-json.js';
import type { Receiver } from './receivers-file.js';

const TIMEOUT_SECONDS = 15;

/** Why a post was not taken. The message has no address in it, and nothing that the receiver wrote. */
export class PostFailure extends Error {
  constructor(
    message: string,
    readonly advice: {
      /** The same post would be refused again. */
      readonly isFinal?: boolean;
      readonly retryAfterMs?: number | undefined;
    } = {},
  ) {
    super(message);
  }
}

/** The headers of Standard Webhooks. A chat is sent the id too, though it has no use for it. */
function headersFor({ key }: Receiver, id: string, body: string): Record<string, string> {
  const headers = { 'content-type': 'application/json; charset=utf-8', 'webhook-id': id };
  if (!key) return headers;
  const timestamp = `${Math.floor(Date.now() / 1000)}`;
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { ...headers, 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${signature}` };
}

/** The header gives either seconds or a date. */
function retryAfterMsIn({ headers }: Response): number | undefined {
  const text = headers.get('retry-after')?.trim() ?? '';
  const waitMs = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return waitMs > 0 ? waitMs : undefined;
}

async function startOfBody({ body }: Response): Promise<string> {
  for await (const chunk of body ?? []) return Buffer.from(chunk).toString('utf8', 0, 500);
  return '';
}

/** A network error's own message names the host, so only its code is kept. */
function codeOf(error: unknown): string {
  for (let cause = error; cause instanceof Error; cause = cause.cause)
    if ('code' in cause && typeof cause.code === 'string') return cause.code;
  return 'no cause given';
}

function refusalIn(response: Response, { audience: { format } }: Receiver, said: string) {
  const { ok, status } = response;
  // Teams' older connectors answer 200, and put the real status in the body.
  const inner = format === 'teams' ? /returned HTTP error (\d{3})\b/.exec(said)?.[1] : undefined;
  if (ok && !inner) return undefined;
  const code = Number(inner ?? status);
  // A receiver of JSON may answer 400 to a signature, and be mended within the hour.
  const isFinal = code === 410 || (format !== 'json' && (code === 400 || code === 413));
  const word = format === 'slack' && /^[a-z]+(_[a-z]+)+$/.test(said) ? ` (${said})` : '';
  const detail = code >= 300 && code < 400 ? ', a redirect, which is not followed' : word;
  return new PostFailure(`it answered ${code}${detail}`, {
    isFinal,
    retryAfterMs: retryAfterMsIn(response),
  });
}

/** Makes one try. @throws PostFailure */
export async function send(
  receiver: Receiver,
  { id, body }: { id: string; body: string },
  stopped?: AbortSignal,
): Promise<void> {
  const timeout = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  const fetch = await proxyAwareFetch();
  const response = await fetch(receiver.url, {
    method: 'POST',
    headers: headersFor(receiver, id, body),
    body,
    redirect: 'manual',
    signal: stopped ? AbortSignal.any([stopped, timeout]) : timeout,
  }).catch((error) => {
    throw new PostFailure(
      timeout.aborted
        ? `it gave no answer in ${TIMEOUT_SECONDS} seconds`
        : `it could not be reached (${codeOf(error)})`,
    );
  });
  const refusal = refusalIn(response, receiver, await startOfBody(response).catch(() => ''));
  if (refusal) throw refusal;
}
