import { visible } from '../base/printable.js';

/** A spreadsheet reads this form as a time, and ISO 8601 as mere text. */
export const localTime = (time: string | undefined): string =>
  time?.slice(0, 19).replace('T', ' ') ?? '';

function cell(value: unknown): string {
  // The apostrophe keeps a spreadsheet from running a user's words as a formula.
  const text = visible(String(value ?? '')).replace(/^(?=\s*[=+\-@]|\t)/, "'");
  return /[",;\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvRow = (values: readonly unknown[]): string => `${values.map(cell).join(',')}\r\n`;

/** Without the byte-order mark, Excel misreads Chinese. */
export const csvHeader = (names: readonly string[]): string => `\ufeff${csvRow(names)}`;
