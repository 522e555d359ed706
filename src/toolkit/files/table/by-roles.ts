import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { refuse } from '../place.js';
import type { TextFile } from '../read-file.js';
import { chosenHeadings, columnFlag } from './column-choices.js';
import { readTable } from './read-table.js';
import { PREAMBLE_LINES, squashed } from './rows.js';
import type { Cells, Table, TableKind } from './table.js';

/** The column index of each role that the table has. */
export type RoleColumns<Role extends string> = Readonly<Partial<Record<Role, number>>>;

/** A kind of table in which each column has one role. */
export interface RoleLayout<Role extends string> {
  /** For each role, the headings that mean it, as `squashed` gives them. */
  readonly headings: Readonly<Record<Role, RegExp>>;
  /** Less obvious headings. One counts only if no column matches `headings` for that role. */
  readonly otherHeadings?: Readonly<Partial<Record<Role, RegExp>>>;
  /** A header has a role from each of these lists. */
  readonly required: readonly (readonly Role[])[];
  /** The columns of a file with no header. */
  readonly documented: readonly Role[];
  /** Whether a line is a row with those columns. */
  isDocumentedRow(cells: Cells): boolean;
}

/** A heading may have a unit after it, in brackets. */
const bare = (heading: string): string => squashed(heading.replace(/(?<=\S) *[(（[].*[)）\]]/, ''));

function kindOf<Role extends string>(layout: RoleLayout<Role>): TableKind<RoleColumns<Role>> {
  const roles = Object.keys(layout.headings) as Role[];
  const among = (patterns: RoleLayout<Role>['otherHeadings']) => (heading: string) =>
    roles.find((role) => patterns?.[role]?.test(bare(heading)));
  const [plainRoleOf, otherRoleOf] = [among(layout.headings), among(layout.otherHeadings)];
  const roleOf = (heading: string): Role | undefined =>
    plainRoleOf(heading) ?? otherRoleOf(heading);
  const columnsOf = (known: readonly (Role | undefined)[]) =>
    Object.fromEntries(
      known.flatMap((role, cell) => (role ? [[role, cell]] : [])),
    ) as RoleColumns<Role>;
  return {
    roles,
    roleOf,
    mostHeaderRows: 1,
    isData: (cells) => cells.some((cell) => /^[-+(−]?\.?\d/.test(cell)),
    // A rule of dashes under a header.
    isFooter: (cells) => /^[-=:+]*$/.test(cells.join('')),
    impliedBy: (cells) =>
      layout.isDocumentedRow(cells) ? columnsOf(layout.documented) : undefined,
    headerOf([headings = []]) {
      const plain = headings.map(plainRoleOf);
      const known = headings.map((heading, cell) => {
        const other = otherRoleOf(heading);
        return plain[cell] ?? (plain.includes(other) ? undefined : other);
      });
      if (!layout.required.every((some) => some.some((role) => known.includes(role))))
        return undefined;
      const twice = known.find((role, cell) => role && known.indexOf(role) < cell);
      if (twice) {
        const [one = '', other = ''] = headings.filter((_, cell) => known[cell] === twice);
        const name = one === other ? `#${known.indexOf(twice) + 1}` : one;
        throw new BadInputError(
          `Two columns could be the ${twice}: ${quote(one)} and ${quote(other)}. Say which, as in ${columnFlag(twice, name)}.`,
        );
      }
      const unread = known.flatMap((role, cell) => (role ? [] : cell));
      return { columns: columnsOf(known), headings, unread };
    },
  };
}

/** The first line that has some of the headings, and what it lacks. */
function partOfHeader<Role extends string>(
  { text, choices = {} }: TextFile,
  layout: RoleLayout<Role>,
): { line: number; missing: Role | undefined } | undefined {
  const kind = kindOf(layout);
  for (const [index, line] of text.split('\n', PREAMBLE_LINES).entries()) {
    const cells = line.split(/[,;|\t]/).filter((cell) => cell.trim());
    const known = chosenHeadings(cells, choices, kind).map(kind.roleOf).filter(Boolean);
    if (known.length < (/\d/.test(line) ? 2 : 1) || cells.length < 2) continue;
    const missing = layout.required.find((some) => !some.some((role) => known.includes(role)));
    return { line: index + 1, missing: missing?.[0] };
  }
  return undefined;
}

/** Reads a table by its layout, or refuses the file with what would make it readable. */
export function tableOf<Role extends string>(
  file: TextFile,
  layout: RoleLayout<Role>,
): Table<RoleColumns<Role>> {
  if (file.text.trim() === '') refuse(file.name, 'It is empty.');
  const table = readTable(file, kindOf(layout));
  if (table && table.firstHeader.headings.length > 0) return table;
  // A header with a heading that is not known must not pass for a title.
  const part = partOfHeader(file, layout);
  const [first] = file.rest ? [] : (table?.rows() ?? []);
  const strange = table?.outside.find(
    ({ text, cells }) =>
      !/\d/.test(text) && cells.filter(Boolean).length >= (first?.cells.length ?? 3),
  );
  if (table && !part && !strange && !file.choices?.columns) return table;
  const role = part?.missing ?? layout.documented[0] ?? '';
  return refuse(
    `${file.name}, line ${part?.line ?? strange?.line ?? 1}`,
    `Expected a header such as ${layout.documented.join(',')}.${part?.missing ? ` No heading here is known as the ${role}.` : ''} To name a column yourself, give ${columnFlag(role, 'HEADING')}.`,
  );
}
