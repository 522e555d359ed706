const asEscape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Escapes the characters that would move a cursor, ring a bell or reverse the text's direction. */
export const visible = (text: string): string =>
  text.replace(/(?![\t\n])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, asEscape);

/** Like `visible`, but also turns tabs and line breaks into spaces. */
export const printable = (text: string): string => visible(text.replace(/[\t\n\r]+/g, ' '));

/** Escapes the control characters that JSON allows but a terminal or a line reader acts on. */
export const safeJson = (json: string): string =>
  json.replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, asEscape);

/** A user's text for an error, cut short if it is long. */
export const quote = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
