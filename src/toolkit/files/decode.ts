import { isUtf8 } from 'node:buffer';
import { BadInputError } from '../../core/base/errors.js';
import { type ChineseText, chineseText } from './chinese-encodings.js';

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** With no byte-order mark, UTF-16 shows in the zero half of each ASCII character. */
export function utf16Flavour(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 2000);
  const zerosAt = (parity: number) =>
    sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > sample.length / 8) return 'utf-16le';
  return zerosAt(0) > sample.length / 8 ? 'utf-16be' : undefined;
}

// Node 20 decodes windows-1252 as Latin-1, which lacks these.
const WINDOWS_PUNCTUATION = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Decodes Windows-1252 text that has an occasional accent or curly quote. A run of non-ASCII bytes
 * means some other encoding, and gives `undefined`.
 */
function western(bytes: Uint8Array): string | undefined {
  const text = Buffer.from(bytes).toString('latin1');
  if (/[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]/.test(text)) return undefined;
  return text.replace(/[\x80-\x9f]/g, (code) =>
    WINDOWS_PUNCTUATION.charAt(code.charCodeAt(0) - 0x80),
  );
}

export const legacyChinese = (bytes: Uint8Array): ChineseText | undefined =>
  isUtf8(bytes) ? undefined : chineseText(bytes, (encoding) => strictly(encoding, bytes));

/** iCal folds its lines by bytes, and so may fold one in the middle of a character. */
function unfolded(bytes: Uint8Array): Uint8Array {
  if (!/^\W*BEGIN:VCALENDAR/i.test(Buffer.from(bytes.subarray(0, 40)).toString())) return bytes;
  return Buffer.from(
    Buffer.from(bytes)
      .toString('latin1')
      .replace(/\r?\n[ \t]/g, ''),
    'latin1',
  );
}

/**
 * Reads a file's bytes in whichever encoding they turn out to have. A note says if that is in
 * doubt.
 */
export function decodeText(saved: Uint8Array, name: string): { text: string; notes: string[] } {
  const bytes = unfolded(saved);
  const utf16 = utf16Flavour(bytes);
  const unicode = strictly(utf16 ?? 'utf-8', bytes);
  const chinese = utf16 ? undefined : legacyChinese(bytes);
  const text = utf16 ? unicode : (unicode ?? chinese?.text ?? western(bytes));
  if (text === undefined || text.includes('\0')) {
    throw new BadInputError(
      `${name}: this is not text in UTF-8, UTF-16, Big5 or GBK. Save it as UTF-8; if it is a spreadsheet, save it as CSV or .xlsx.`,
    );
  }
  const doubt = `Its encoding is taken to be ${chinese?.encoding}. If its names look wrong, save it as UTF-8.`;
  return { text: plainText(text), notes: chinese?.isGuess ? [doubt] : [] };
}

/** Text with `\n` line ends, and without the debris that saving and pasting leave. */
export function plainText(text: string): string {
  // Old DOS tools end a file with Ctrl-Z.
  return withNewlines(text.endsWith('\x1a') ? text.slice(0, -1) : text)
    .replaceAll('\ufeff', '')
    .replace(/^(\?\?\?|ï»¿)/, '') // A byte-order mark that an earlier copy mangled.
    .replaceAll('\u00a0', ' ')
    .replace(/^```\w*$/gm, '');
}

/** Ends every line with a line feed alone. */
export const withNewlines = (text: string): string =>
  text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text;
