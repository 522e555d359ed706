import type { Markup } from '../html.js';

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element as T;
}

const shown = new WeakMap<Element, string>();

/**
 * Takes only markup, so no text reaches the page unescaped. Leaves unchanged content, and its
 * focus, alone.
 */
export function show(element: Element, { text }: Markup): void {
  if (shown.get(element) === text) return;
  shown.set(element, text);
  element.innerHTML = text;
}

export async function send<T>(
  method: string,
  path: string,
  token: string,
  body?: object,
): Promise<T> {
  const headers = {
    authorization: `Bearer ${token}`,
    ...(body && { 'content-type': 'application/json' }),
  };
  const response = await fetch(path, { method, headers, body: body && JSON.stringify(body) });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}
