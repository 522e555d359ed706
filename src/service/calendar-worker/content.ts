import type { Content } from './jobs.js';

/** An answer that is not JSON. */
export class Text {
  constructor(
    readonly type: string,
    readonly text: string,
    readonly status = 200,
  ) {}
}

/** Bytes cross to the other thread without being copied. */
export function contentOf(answer: unknown, statusOfJson = 200): Content {
  const { type, text, status } =
    answer instanceof Text
      ? answer
      : new Text('application/json', JSON.stringify(answer), statusOfJson);
  return { status, type: `${type}; charset=utf-8`, body: new TextEncoder().encode(text) };
}
