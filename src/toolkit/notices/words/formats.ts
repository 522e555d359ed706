import type { Rulebook } from '../../../core/rulebook/rulebook.js';
import type { Notice } from '../notice.js';
import { type Language, WORDINGS } from './languages.js';
import { type Section, type Written, written } from './writer.js';

/** A section's lines, with an item's sentences indented under it. */
export const linesOf = ({ heading, entries }: Section): string[] => [
  ...(heading ? [heading] : []),
  ...entries.flatMap((entry) =>
    typeof entry === 'string'
      ? entry
      : [`• ${entry.item}`, ...entry.sentences.map((sentence) => `    ${sentence}`)],
  ),
];

const asText = ({ title, sections }: Written): string =>
  `${[title, ...sections.map((section) => linesOf(section).join('\n'))].join('\n\n')}\n`;

/** Escapes whatever Markdown would make into emphasis, a tag, a mention or a link. */
const literal = (text: string): string =>
  text.replace(/[\\`*_[\]<>&#|~@$]|:(?=\/\/)|(?<=www)\./gi, '\\$&');

function asMarkdown({ title, sections }: Written): string {
  const blocks = sections.flatMap(({ heading, entries }) => [
    ...(heading ? [`## ${literal(heading)}`] : []),
    ...entries.map((entry) =>
      typeof entry === 'string'
        ? literal(entry)
        : [
            `- **${literal(entry.item)}**`,
            ...entry.sentences.map((one) => `  - ${literal(one)}`),
          ].join('\n'),
    ),
  ]);
  return `${[`# ${literal(title)}`, ...blocks].join('\n\n')}\n`;
}

export type TextFormat = 'text' | 'markdown';

/** A notice in each language in turn. */
export const noticeText = (
  notice: Notice,
  languages: readonly Language[],
  format: TextFormat,
  rulebook: Rulebook,
): string =>
  languages
    .map((language) => written(notice, WORDINGS[language], rulebook))
    .map(format === 'text' ? asText : asMarkdown)
    .join('\n');

/** A notice as data, with its text in each language. */
export const noticeJson = (
  notice: Notice,
  languages: readonly Language[],
  rulebook: Rulebook,
  isLate = false,
): Notice & { text: Partial<Record<Language, string>> } => ({
  ...notice,
  text: Object.fromEntries(
    languages.map((one) => [one, asText(written(notice, WORDINGS[one], rulebook, isLate))]),
  ),
});
