import type { Rulebook } from '../../core/rulebook/rulebook.js';
import type { Notice } from './notice.js';
import { linesOf, noticeJson } from './words/formats.js';
import { type Language, WORDINGS } from './words/languages.js';
import { type Written, written } from './words/writer.js';

export const POST_FORMATS = ['slack', 'teams', 'json'] as const;

/** How one receiver wants its posts. */
export interface Audience {
  readonly format: (typeof POST_FORMATS)[number];
  /** With none, it is every product. */
  readonly products: readonly string[];
  readonly languages: readonly Language[];
}

/** Teams refuses a message of over 28 KB. This leaves room for the card around two languages. */
const MOST_BYTES_IN_A_LANGUAGE = 13_000;
const BYTES_AROUND_A_PARAGRAPH = 100;
/** Slack takes 3,000 characters in a block, and 50 blocks in a message. */
const MOST_IN_A_PARAGRAPH = 3000;
const MOST_PARAGRAPHS_IN_A_LANGUAGE = 23;

interface Paragraph {
  readonly text: string;
  readonly isTitle?: true;
}

/** A section's lines, joined into as few paragraphs as will hold them. */
function joined(lines: readonly string[]): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  for (const line of lines) {
    const last = paragraphs.at(-1);
    if (last && last.text.length + line.length < MOST_IN_A_PARAGRAPH)
      paragraphs.splice(-1, 1, { text: `${last.text}\n${line}` });
    else paragraphs.push(...piecesOf(line));
  }
  return paragraphs;
}

/** A notice as paragraphs that fit both services. One that is too long says that it is cut short. */
function paragraphsOf(
  { title, sections }: Written,
  cutShort: string,
  escaped: (text: string) => string,
): Paragraph[] {
  const all: Paragraph[] = [
    { text: escaped(title), isTitle: true },
    ...sections.flatMap((section) => joined(linesOf(section).map(escaped))),
  ];
  let bytes = 0;
  const fitting = all.slice(0, MOST_PARAGRAPHS_IN_A_LANGUAGE).filter(({ text }) => {
    bytes += Buffer.byteLength(JSON.stringify(text)) + BYTES_AROUND_A_PARAGRAPH;
    return bytes <= MOST_BYTES_IN_A_LANGUAGE;
  });
  return fitting.length < all.length ? [...fitting, { text: cutShort }] : all;
}

/** A long line is parted between characters, and never inside an escape. */
const piecesOf = (line: string): Paragraph[] =>
  line.length <= MOST_IN_A_PARAGRAPH
    ? [{ text: line }]
    : Array.from(line.matchAll(/(?:&\w+;|.){1,600}/gu), ([text]) => ({ text }));

const CHATS = {
  slack: {
    // These three begin a mention or a link. Nothing else in plain text is markup.
    escaped: (text: string): string =>
      text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
    body: (paragraphs: readonly Paragraph[]): object => ({
      // This is what a phone's notification shows. A title has no operator's words in it.
      text: paragraphs[0]?.text,
      mrkdwn: false,
      unfurl_links: false,
      blocks: paragraphs.map(({ text, isTitle }) => ({
        type: isTitle && text.length <= 150 ? 'header' : 'section',
        text: { type: 'plain_text', text, emoji: false },
      })),
    }),
  },
  teams: {
    // A text run takes no Markdown, but it does work out a date between double braces.
    escaped: (text: string): string => text.replace(/\{(?=\{)/g, '{\u2060'),
    body: (paragraphs: readonly Paragraph[]): object => ({
      type: 'message',
      attachments: [
        {
          contentType: 'application/vnd.microsoft.card.adaptive',
          contentUrl: null,
          content: {
            type: 'AdaptiveCard',
            version: '1.2',
            body: paragraphs.map(({ text, isTitle }) => ({
              type: 'RichTextBlock',
              inlines: [{ type: 'TextRun', text, ...(isTitle && { weight: 'bolder' }) }],
            })),
          },
        },
      ],
    }),
  },
};

function chatBody(
  format: keyof typeof CHATS,
  languages: readonly Language[],
  writtenIn: (language: Language) => Written,
): string {
  const { escaped, body } = CHATS[format];
  const paragraphs = languages.flatMap((language) =>
    paragraphsOf(writtenIn(language), WORDINGS[language].cutShort, escaped),
  );
  return JSON.stringify(body(paragraphs));
}

export function postBody(
  notice: Notice,
  { format, languages }: Audience,
  rulebook: Rulebook,
  isLate: boolean,
): string {
  if (format !== 'json')
    return chatBody(format, languages, (one) => written(notice, WORDINGS[one], rulebook, isLate));
  return JSON.stringify({
    // A receiver that acts only on the type that it knows cannot take a drill for the market.
    type: notice.drill ? 'DRILL.notice' : 'notice',
    timestamp: notice.asOf,
    late: isLate,
    data: noticeJson(notice, languages, rulebook, isLate),
  });
}

export const testBody = ({ format, languages }: Audience, timestamp: string): string =>
  format === 'json'
    ? JSON.stringify({ type: 'test', timestamp, late: false, data: {} })
    : chatBody(format, languages, (language) => ({
        title: WORDINGS[language].testTitle,
        sections: [{ entries: [WORDINGS[language].test] }],
      }));
