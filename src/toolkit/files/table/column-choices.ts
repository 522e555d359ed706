import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { offsetIn, zoneNamedInHeading } from '../zones.js';

/** What the user has said of a table's columns. */
export interface ColumnChoices {
  /** The heading of the column that has each role, as `{ account: 'Client Ref' }`. */
  readonly columns?: Readonly<Record<string, string>> | undefined;
  /** The headings of columns that do not matter. */
  readonly ignoreColumns?: readonly string[] | undefined;
}

/** The roles that a kind of table has, and how it recognises them in headings. */
export interface Roles {
  /** The roles' names. Each name is also recognised as a heading. */
  readonly roles: readonly string[];
  roleOf(heading: string): string | undefined;
}

/** Replaces the heading of a column that the user has set aside. No kind of table recognises it. */
export const IGNORED = '(ignored)';

/** What a heading has after it in brackets. */
export const unitIn = (heading: string): string | undefined =>
  /(?<=\S) *[(（[](.*)[)）\]]/.exec(heading)?.[1];

const folded = (heading: string): string => heading.normalize('NFKC').trim().toLowerCase();

/** A column with no heading is named by its number, as `#3`. */
export const headingAt = (headings: readonly string[], cell: number): string =>
  headings[cell] || `#${cell + 1}`;

const isAt = (chosen: string, headings: readonly string[], cell: number): boolean =>
  [headingAt(headings, cell), `#${cell + 1}`].some((name) => folded(name) === folded(chosen));

/**
 * The headings as the user has said to read them. A chosen column displaces any other of its role.
 */
export function chosenHeadings(
  headings: readonly string[],
  { columns = {}, ignoreColumns = [] }: ColumnChoices,
  kind: Roles,
): string[] {
  const chosen = Object.entries(columns).filter(
    ([role, name]) =>
      kind.roles.includes(role) && headings.some((_, cell) => isAt(name, headings, cell)),
  );
  return headings.map((heading, cell) => {
    const [own] = chosen.find(([, name]) => isAt(name, headings, cell)) ?? [];
    // What the original heading says of a time zone must not be lost with it.
    const zone =
      offsetIn(heading) ??
      zoneNamedInHeading(heading) ??
      (/^(time|date)$/.test(own ?? '') ? unitIn(heading) : undefined);
    if (own) return zone ? `${own} (${zone})` : own;
    const isDisplaced = chosen.some(([role]) => role === kind.roleOf(heading));
    return isDisplaced || ignoreColumns.some((name) => isAt(name, headings, cell))
      ? IGNORED
      : heading;
  });
}

/**
 * Refuses a choice that matches no role or column. It is a typo, and to ignore it would be a guess.
 */
export function requireChoicesFit(
  headings: readonly string[],
  { columns = {} }: ColumnChoices,
  { roles }: Roles,
): void {
  for (const [role, name] of Object.entries(columns)) {
    if (!roles.includes(role))
      throw new BadInputError(
        `${quote(role)} is not a role here. The roles are ${roles.join(', ')}.`,
      );
    if (!headings.some((_, cell) => isAt(name, headings, cell)))
      throw new BadInputError(
        `No column is headed ${quote(name)}, which was given as the ${role}.`,
      );
  }
}

/** Quotes a word if necessary, so that a suggested flag can be pasted into a shell. */
export const shellWord = (text: string): string =>
  /^[\p{L}\p{N}_=./-]+$/u.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

export const columnFlag = (role: string, heading: string): string =>
  `--column ${shellWord(`${role}=${heading}`)}`;

/** The refusal for a column that is not understood, and that could change the answer. */
export const unsettledColumn = (heading: string, why: string, role: string): string =>
  `The column ${quote(heading)} is not understood, and ${why}. If it is the ${role}, give ${columnFlag(role, heading)}. If it does not matter, give --ignore-column ${shellWord(heading)}.`;
