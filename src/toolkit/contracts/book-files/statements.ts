import { quote } from '../../../core/base/printable.js';
import { refuse } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import { type Row, squashed } from '../../files/table/rows.js';
import type { Cells, Table } from '../../files/table/table.js';

/*
 * A broker's statement has trades and cash beside its positions. Trades have symbols and quantities
 * too, so to read them as positions would give a wrong figure and no error.
 */

const POSITIONS =
  /^(post|(open)?(futures)?positions?|openinterest|holdings|(未平[倉仓])?持[倉仓](明[細细])?|未平[倉仓](合[約约]|部位)?)$/;
const TRADES =
  /(trades|transactions|executions|fills|orders)$|^trade(confirmations?|history|details)$|^closedpositions$|^(今日|[當当]日)?(成交|委[託托])|^(交易|平[倉仓])([記记][錄录]|明[細细])$/;
const OF_A_TRADE =
  /^((date)?time|t?price|(trade|exec(ution)?|fill|order)(id|no|price|time|date)|(ib)?comm(ission|fee)?|成交([時时][間间]|[價价]格?|[編编][號号]))$/;

/** Interactive Brokers begins each line with its section and its kind, in one order or the other. */
const SECTION_THEN_KIND =
  /^"?(?<section>[^,\t"]+)"?[,\t]"?(?<kind>Header|Data|Total|SubTotal|Notes)"?[,\t]/;
const KIND_THEN_SECTION = /^"?(?<kind>HEADER|DATA)"?[,\t]"?(?<section>[A-Z]{4})"?[,\t]/;

const labelOf = (line: string) =>
  (SECTION_THEN_KIND.exec(line) ?? KIND_THEN_SECTION.exec(line))?.groups;

/** Of a statement whose lines are labelled by section, the open positions. Any other file is whole. */
export function openPositionsIn(file: TextFile): TextFile {
  const isHeader = (line: string): boolean => labelOf(line)?.kind?.toLowerCase() === 'header';
  if ((file.sheets?.length ?? 0) > 1 || !file.text.split('\n', 10).some(isHeader)) return file;
  const lines = file.text.split('\n');
  const sections = [...new Set(lines.filter(isHeader).map((line) => labelOf(line)?.section ?? ''))];
  const wanted = sections.find((section) => POSITIONS.test(squashed(section)));
  if (!wanted)
    refuse(
      file.name,
      `It has no section of open positions, but only ${sections.map(quote).join(', ')}.`,
    );
  const kept = lines.map((line) => {
    const { section, kind = '' } = labelOf(line) ?? {};
    const isKept = section === wanted && /^(header|data)$/i.test(kind);
    return isKept ? line.replace(/^(?:[^,\t]*[,\t]){2}/, '') : '';
  });
  const linesBefore = kept.findIndex(Boolean);
  const others = sections.filter((section) => section !== wanted).map(quote);
  return {
    ...file,
    text: kept.slice(linesBefore).join('\n'),
    linesBefore,
    // There, "Code" holds flags, and is not the product's code.
    choices: { ...file.choices, ignoreColumns: ['Code', ...(file.choices?.ignoreColumns ?? [])] },
    notes: [
      ...(file.notes ?? []),
      ...(others.length > 0 ? [`These sections were passed over: ${others.join(', ')}.`] : []),
    ],
  };
}

interface Section {
  /** The line of its title, if it has one, and else of its first row. */
  readonly from: number;
  readonly title: string;
  readonly headings: Cells;
}

/** Any other line above a header is not taken for a title, and so is not passed over unnamed. */
function titleIn(cells: Cells = []): string {
  const title = cells.filter(Boolean).length === 1 ? squashed(cells.join('')) : '';
  return POSITIONS.test(title) || TRADES.test(title) ? title : '';
}

function sectionsOf(table: Table<unknown>): Section[] {
  const sections: Section[] = [];
  let last: (Row & { readonly header?: unknown }) | undefined = table.outside.at(-1);
  for (const row of table.rows()) {
    if (row.header !== last?.header) {
      const title = titleIn(last?.cells);
      const from = title && last ? last.line : row.line;
      sections.push({ from, title, headings: row.header.headings });
    }
    last = row;
  }
  return sections;
}

/** Of a statement whose sections have titles and headers of their own, the lines to be read. */
export function linesOfPositions(table: Table<unknown>): (line: number) => boolean {
  const sections = sectionsOf(table);
  if (sections.length <= 1) return () => true;
  const mayBeTrades = ({ headings }: Section) =>
    headings.find((heading) => OF_A_TRADE.test(squashed(heading)));
  const untitled = sections.filter(({ title }) => !title);
  const doubtful = sections.every(mayBeTrades) ? undefined : untitled.find(mayBeTrades);
  if (doubtful)
    refuse(
      table.placeOf(doubtful.from),
      `This section has a column ${quote(mayBeTrades(doubtful) ?? '')}, and so may hold trades. Put the title "Positions" or "Trades" on the line above its header.`,
    );
  const titles = new Set(sections.filter(({ title }) => title).map(({ from }) => from));
  const bounds = sections.flatMap(({ title, from }, index) =>
    TRADES.test(title)
      ? [[from, sections[index + 1]?.from ?? Number.POSITIVE_INFINITY] as const]
      : [],
  );
  return (line) => {
    const isLeftOut = titles.has(line) || bounds.some(([from, to]) => from <= line && line < to);
    if (isLeftOut) table.passOver(line);
    return !isLeftOut;
  };
}
