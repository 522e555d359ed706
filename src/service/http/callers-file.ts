import { z } from 'zod';
import { didYouMean } from '../../core/base/nearest.js';
import { readTextFile } from '../../toolkit/files/read-file.js';
import { formatVersion, oneOrMore, secretMap, YamlFile } from '../../toolkit/files/yaml-file.js';
import { type Caller, RIGHTS, SHARED_CALLER } from './callers.js';

const SHORTEST_TOKEN = 16;

const right = z
  .string()
  .trim()
  .toLowerCase()
  .pipe(
    z.enum(RIGHTS, {
      error: ({ input }) =>
        `Unknown right.${didYouMean(String(input), RIGHTS)} The rights are ${RIGHTS.join(', ')}.`,
    }),
  );

const token = z
  .string()
  .trim()
  .min(SHORTEST_TOKEN, `The token is too short: it needs ${SHORTEST_TOKEN} characters or more.`)
  .regex(/^[!-~]+$/, 'A token is ASCII with no spaces, so that a header can carry it.');

const fileSchema = secretMap({
  version: formatVersion,
  callers: z
    .array(
      secretMap({
        name: z
          .string()
          .trim()
          .regex(/^[^\p{C}]{1,64}$/u, 'A name is 1 to 64 printable characters.')
          .refine((name) => name !== SHARED_CALLER, `The name ${SHARED_CALLER} is HKFE_TOKEN's.`),
        token: token.optional(),
        tokens: z
          .array(token)
          .min(1)
          .max(2, 'A caller has at most two tokens: the old and the new.')
          .optional(),
        may: z
          .union([z.tuple([]), oneOrMore], '"may" must be a list of rights.')
          .pipe(z.array(right))
          .optional(),
      }),
    )
    .min(1),
});

/** Reads `--callers`. Any fault refuses the whole file, by line. */
export function readCallers(path: string): Caller[] {
  const yaml = new YamlFile(readTextFile(path), { isSecret: true });
  const written = yaml.read(fileSchema).callers;
  const callers = written.map(({ name, token, tokens, may = RIGHTS }, index): Caller => {
    if (token && tokens) yaml.refuse(['callers', index], 'Give either "token" or "tokens".');
    if (!token && !tokens) yaml.refuse(['callers', index], '"token" is missing.');
    return { name, tokens: tokens ?? (token ? [token] : []), may };
  });
  for (const [index, { name, tokens }] of callers.entries()) {
    const earlier = callers.slice(0, index);
    const refuse = (key: string, cause: string) => yaml.refuse(['callers', index, key], cause);
    if (callers.some((other) => other.tokens.some((token) => name.includes(token))))
      refuse('name', 'This name holds a token, and names are shown to everyone.');
    if (earlier.some((other) => other.name.toLowerCase() === name.toLowerCase()))
      refuse('name', 'This name is repeated: an earlier caller has it.');
    if (earlier.some((other) => other.tokens.some((token) => tokens.includes(token))))
      refuse(
        written[index]?.token ? 'token' : 'tokens',
        'This token is repeated: an earlier caller has it.',
      );
  }
  return callers;
}
