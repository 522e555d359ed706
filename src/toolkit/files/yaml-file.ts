import { getHeapStatistics } from 'node:v8';
import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import { z } from 'zod';
import { messageOf } from '../../core/base/errors.js';
import { type DateOrder, settleOrder } from '../../core/text/read-dates.js';
import { checked, type Path } from '../../core/text/schema-issue.js';
import { atPlace, refuse } from './place.js';
import type { TextFile } from './read-file.js';

/** A value that may be written alone or as a list. */
export const oneOrMore = z.preprocess(
  (value) => (typeof value === 'string' ? value.split(/[\s,]+/).filter(Boolean) : value),
  z.array(z.string()).min(1),
);

export const keyword = <const Words extends readonly [string, ...string[]]>(words: Words) =>
  z.preprocess(
    (value) => (typeof value === 'string' ? value.trim().toLowerCase() : value),
    z.enum(words),
  );

export const text = z.string().trim().min(1);

/** Free text, which may be left blank. */
export const prose = z
  .string()
  .trim()
  .optional()
  .transform((words) => words || undefined);

export const flag = z.stringbool({ error: 'Expected true or false.' });

export const listOf = <T>(item: z.ZodType<T>) =>
  z.preprocess((value) => (value === '' || value === null ? [] : value), z.array(item)).default([]);

/** A typing mistake can put a secret anywhere in a file, so an unknown key is not quoted. */
export const secretMap = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.strictObject(shape, {
    error: ({ code }) =>
      code === 'unrecognized_keys'
        ? `Unknown key. The keys here are ${Object.keys(shape).join(', ')}.`
        : undefined,
  });

export const formatVersion = z
  .literal('1', {
    error: 'This release reads version 1 of the format. A later file needs a later release.',
  })
  .optional();

/** An estimate of the parser's memory for each character. */
const BYTES_TO_PARSE_ONE = 150;

/** Running out of memory would end the process with no word of the cause. */
function requireRoomFor({ name, text }: TextFile): void {
  const most = getHeapStatistics().heap_size_limit / BYTES_TO_PARSE_ONE;
  if (text.length <= most) return;
  refuse(
    name,
    `It is too large: with this much memory the limit for YAML is ${(most / 2 ** 20).toFixed(1)} MB. A scenario's events have no such limit as a list of lines that begin with "-", with no anchors. Or give Node more, with --max-old-space-size.`,
  );
}

/** A YAML file whose faults are reported by line and column. Every scalar is read as text. */
export class YamlFile {
  private readonly lines = new LineCounter();
  private readonly document: Document;

  private readonly isSecret: boolean;

  /** The parser's messages can quote the file, so with `isSecret` they are left out of errors. */
  constructor(
    private readonly file: TextFile & { readonly linesBefore?: number },
    { isSecret = false } = {},
  ) {
    this.isSecret = isSecret;
    if (file.text.trim() === '') refuse(file.name, 'It is empty.');
    requireRoomFor(file);
    // With no type guessing, `on`, `13:40` and `2026-12` stay what their writer meant.
    const options = {
      schema: 'failsafe',
      lineCounter: this.lines,
      prettyErrors: false,
      logLevel: 'error',
    } as const;
    this.document = parseDocument(file.text, options);
    const [error] = this.document.errors;
    if (!error) return;
    const cause =
      error.code === 'MULTIPLE_DOCS'
        ? 'A file holds one document.'
        : this.told(error.message, error.code);
    refuse(this.placeAt(error.pos[0]), `Not valid YAML. ${cause}`);
  }

  read<T>(schema: z.ZodType<T>): T {
    let value: unknown;
    try {
      value = this.document.toJS() || {};
    } catch (error) {
      refuse(this.placeOfBadAlias(), `Not valid YAML. ${this.told(messageOf(error), 'BAD_ALIAS')}`);
    }
    return checked(schema, value, (path, cause) => this.refuse(path, cause));
  }

  /** Every key and value. */
  texts(): string[] {
    const texts: string[] = [];
    visit(this.document, { Scalar: (_, { value }) => void texts.push(String(value)) });
    return texts;
  }

  /** The day-month order that the file's dates show, taken together. */
  dateOrder(given?: DateOrder, texts: Iterable<string> = this.texts()): DateOrder | undefined {
    return (
      given ??
      atPlace(
        () => this.file.name,
        () => settleOrder(texts),
      )
    );
  }

  at<T>(path: Path, step: () => T): T {
    return atPlace(() => this.place(path), step);
  }

  refuse(path: Path, cause: string): never {
    return refuse(this.place(path), cause);
  }

  /** The key at the end of the path, or the nearest part of the path that exists. */
  place(path: Path): string {
    if (path.length === 0) return this.file.name;
    const parent = this.document.getIn(path.slice(0, -1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key
      : this.document.getIn(path, true);
    return isNode(node) && node.range ? this.placeAt(node.range[0]) : this.place(path.slice(0, -1));
  }

  private placeOfBadAlias(): string {
    let place = this.file.name;
    visit(this.document, {
      Alias: (_, alias) => {
        if (alias.resolve(this.document) || !alias.range) return undefined;
        place = this.placeAt(alias.range[0]);
        return visit.BREAK;
      },
    });
    return place;
  }

  private told(message: string, code: string): string {
    const fault = code.toLowerCase().replaceAll('_', ' ');
    return this.isSecret ? `The fault is: ${fault}. A token may need quotation marks.` : message;
  }

  private placeAt(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${this.file.name}, line ${line + (this.file.linesBefore ?? 0)}, column ${col}`;
  }
}
