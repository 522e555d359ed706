import { quote } from '../../core/base/printable.js';

const OFFSET = String.raw`(?:utc|gmt)(?![a-z])(?: ?[-+] ?[\d:]+)?|(?<=[ ([])[-+]\d\d:?\d\d`;

/** A heading's words may be joined, as in `TimeUTC` or `utctime`. */
const parted = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .replace(/(?<=time|date|stamp)(?=[a-z]{3}(?![a-z]))|(?<=utc|gmt)(?=time|date)/gi, ' ')
    .replace(/(?<=at|when)(?=utc|gmt)/gi, ' ');

/** An offset that a heading or a title gives its times, such as `UTC+9`. */
export const offsetIn = (text: string): string | undefined =>
  new RegExp(`(?<![a-z])(?:${OFFSET})`, 'i').exec(parted(text))?.[0].replaceAll(' ', '');

/** `UTC+8` is Hong Kong time, and does not count. */
export const saysUtc = (text: string): boolean => /\b(utc|gmt)\b(?!\s*\+\s*0?8)/i.test(text);

const ABBREVIATION =
  /(?<![a-z])(JST|KST|IST|ICT|MSK|[EMP][SD]T|CDT|BST|[CEW]ES?T|A[CE][SD]T|NZ[SD]T)(?![a-z])/;
const PLACE =
  /(Tokyo|Japan|Seoul|London|UK|New York|Chicago|Eastern|Central|Pacific|Sydney) time|(美[東东國国]|[紐纽][約约]|芝加哥|[倫伦]敦|[東东]京|日本)[時时][間间]/i;
const REGION =
  /\b(?:America|Europe|Australia|Africa|Pacific|US|Asia)\/(?!Hong_Kong|Shanghai|Singapore|Taipei|Macau)[A-Z]\w+/;

/** A zone that a title names in words. No such name is read, since many are ambiguous. */
export const zoneNamedIn = (text: string): string | undefined =>
  (ABBREVIATION.exec(text) ?? PLACE.exec(text) ?? REGION.exec(text))?.[0];

/** The same for a heading, where less is needed to mean a zone. */
export const zoneNamedInHeading = (heading: string): string | undefined =>
  zoneNamedIn(heading) ??
  new RegExp(
    `${ABBREVIATION.source}|(?<![a-z])([CEP]T|Tokyo|Seoul|London|New ?York|Chicago|Sydney)(?![a-z])|美[東东]`,
    'i',
  ).exec(parted(heading))?.[0];

export const unreadZone = (heading: string, zone: string): string =>
  `The heading ${quote(heading)} gives its times in ${quote(zone)}, which is not a zone that is read. Give its offset instead, as in "time (UTC+9)".`;
