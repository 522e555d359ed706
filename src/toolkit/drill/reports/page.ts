import { readFileSync } from 'node:fs';
import { html, type Markup } from '../../board/html.js';
import { packagePath } from '../../package-path.js';

const styles = (): string =>
  ['timeline', 'report', 'print']
    .map((name) => readFileSync(packagePath(`dist/board/${name}.css`), 'utf8'))
    .join('');

export const table = (
  headings: readonly string[],
  rows: readonly (readonly (Markup | string | number)[])[],
  kind: string,
): Markup =>
  html`<div class="scroll" tabindex="0"><table class="${kind}"><thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead><tbody>${rows.map(
    (row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`,
  )}</tbody></table></div>`;

export const figure = (value: string | number, label: string): Markup =>
  html`<div><dt>${label}</dt><dd>${value}</dd></div>`;

export const particulars = (pairs: readonly (readonly [string, Markup | string])[]): Markup =>
  html`<dl class="particulars">${pairs.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;

/** A self-contained page, which has no script and makes no request. */
export function reportPage(title: string, content: Markup): string {
  const head = html`<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${title}</title>`;
  return `${head.text}<style>${styles()}</style></head>\n<body><main>${content.text}</main></body></html>\n`;
}
