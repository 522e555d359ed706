const RULE = /^ {0,3}\|? *:?-+:? *(?:\| *:?-+:? *)+\|? *$|^ {0,3}\| *:?-+:? *\| *$/;

export const hasMarkdownTable = (text: string): boolean =>
  text.includes('|') && new RegExp(RULE.source, 'm').test(text);

/** The text without Markdown's emphasis, code marks and link addresses. */
export const plainMarkdown = (text: string): string =>
  text
    .replace(/\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replace(/<br ?\/?>/gi, ' ')
    .replace(/[*`]|(?<![\p{L}\p{N}])_+|_+(?![\p{L}\p{N}])/gu, '')
    .replaceAll('\\_', '_')
    .trim();

export type MarkdownLine = { readonly line: number } & (
  | { readonly kind: 'prose'; readonly text: string }
  | { readonly kind: 'header' | 'row'; readonly cells: string[] }
);

const cellsOf = (line: string): string[] =>
  line
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/)
    .map((cell) => plainMarkdown(cell.replaceAll('\\|', '|')));

/** A document's lines, each as prose or as a table's. The rules under headers are left out. */
export function* markdownLines(text: string): Generator<MarkdownLine> {
  const lines = text.split('\n');
  let isInTable = false;
  for (const [index, content] of lines.entries()) {
    const line = index + 1;
    if (RULE.test(content)) continue;
    const isHeader = content.includes('|') && RULE.test(lines[index + 1] ?? '');
    isInTable = isHeader || (isInTable && content.includes('|'));
    yield isInTable
      ? { line, kind: isHeader ? 'header' : 'row', cells: cellsOf(content) }
      : { line, kind: 'prose', text: content };
  }
}
