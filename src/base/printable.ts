const asEscape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Shows as text whatever would move a cursor, ring a bell or turn the rest of a line around. */
export const visible = (text: string): string =>
  text.replace(/(?![\t\n])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, asEscape);

/** The same, on one line. */
export const printable = (text: string): string => visible(text.replace(/[\t\n\r]+/g, ' '));

/** JSON leaves these as they are, and a terminal or a reader of lines acts on them. */
export const safeJson = (json: string): string =>
  json.replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, asEscape);

/** A user's text for an error, cut short if it is long. */
export const quote = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
