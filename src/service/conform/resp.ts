/** A piece of a reply in Redis's protocol, RESP: a bulk string's text, or any other bytes. */
export type Piece = string | Buffer;

/** How many values follow a line of each kind, for each one that the line counts. */
const VALUES_PER_COUNT: Readonly<Record<string, number>> = { '*': 1, '>': 1, '~': 1, '%': 2 };
const HAS_BODY = '$=!';

/** The first reply in the bytes, in version 2 or 3, and what follows it. */
export function firstReplyIn(bytes: Buffer): { pieces: Piece[]; rest: Buffer } | undefined {
  const pieces: Piece[] = [];
  let at = 0;
  for (let left = 1; left > 0; left--) {
    const bodyAt = bytes.indexOf('\r\n', at) + 2;
    if (bodyAt < 2) return undefined;
    const kind = bytes.toString('latin1', at, at + 1);
    const count = Number.parseInt(bytes.toString('latin1', at + 1, bodyAt), 10);
    const end = HAS_BODY.includes(kind) && count >= 0 ? bodyAt + count + 2 : bodyAt;
    if (end > bytes.length) return undefined;
    const isText = kind === '$' && count >= 0;
    pieces.push(isText ? bytes.toString('utf8', bodyAt, end - 2) : bytes.subarray(at, end));
    if (count > 0) left += count * (VALUES_PER_COUNT[kind] ?? 0);
    at = end;
  }
  return { pieces, rest: bytes.subarray(at) };
}

export const bytesOf = (pieces: readonly Piece[]): Buffer =>
  Buffer.concat(
    pieces.map((piece) =>
      typeof piece === 'string'
        ? Buffer.from(`$${Buffer.byteLength(piece)}\r\n${piece}\r\n`)
        : piece,
    ),
  );
