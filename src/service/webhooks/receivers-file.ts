import { z } from 'zod';
import { BadInputError } from '../../core/base/errors.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { readTextFile } from '../../toolkit/files/read-file.js';
import {
  flag,
  formatVersion,
  oneOrMore,
  secretMap,
  YamlFile,
} from '../../toolkit/files/yaml-file.js';
import { type Audience, POST_FORMATS } from '../../toolkit/notices/post-bodies.js';
import { LANGUAGES, languagesNamed } from '../../toolkit/notices/words/languages.js';

export interface Receiver {
  readonly name: string;
  readonly url: string;
  readonly audience: Audience;
  /** The key that signs a post in JSON. */
  readonly key: Buffer | undefined;
  readonly wantsDrills: boolean;
}

const SECRET_PREFIX = 'whsec_';
/** Standard Webhooks' bounds for a key. */
const KEY_BYTES = { least: 24, most: 64 };

const keyIn = (secret: string): Buffer => Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');

const isSecret = (text: string): boolean =>
  /^whsec_[A-Za-z0-9+/]+={0,2}$/.test(text) &&
  keyIn(text).length >= KEY_BYTES.least &&
  keyIn(text).length <= KEY_BYTES.most;

function isAddress(text: string): boolean {
  const url = /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  return url !== undefined && !url.username && !url.password;
}

const receiverSchema = secretMap({
  // A name is shown in warnings, so it cannot be an address or a secret that went to the wrong key.
  name: z
    .string()
    .trim()
    .regex(
      /^(?!whsec_)[\p{L}\p{N} ._#-]{1,64}$/u,
      'A name is up to 64 letters, digits, spaces and . _ # -',
    ),
  url: z
    .string()
    .trim()
    .refine(
      isAddress,
      'The address must begin with https:// or http://, and have no user or password.',
    ),
  format: z
    .string()
    .trim()
    .toLowerCase()
    .pipe(z.enum(POST_FORMATS, { error: `The formats are ${POST_FORMATS.join(', ')}.` })),
  products: oneOrMore.optional(),
  lang: oneOrMore.optional(),
  secret: z
    .string()
    .trim()
    .refine(
      isSecret,
      `A secret is ${SECRET_PREFIX} and then ${KEY_BYTES.least} to ${KEY_BYTES.most} random bytes in base64.`,
    )
    .optional(),
  drills: flag.optional(),
});

const fileSchema = secretMap({ version: formatVersion, receivers: z.array(receiverSchema).min(1) });

/** Reads `--notify`. Any fault refuses the whole file, by line, and no error quotes an address. */
export function readReceivers(path: string, rulebook: Rulebook): Receiver[] {
  const yaml = new YamlFile(readTextFile(path), { isSecret: true });
  const { receivers } = yaml.read(fileSchema);
  return receivers.map(({ name, url, format, products = [], lang = [], secret, drills }, index) => {
    const refuse = (key: string, cause: string) => yaml.refuse(['receivers', index, key], cause);
    /** An error quotes what it did not know, so only a short plain word is looked up. */
    const known = <T>(key: string, words: readonly string[], hint: string, find: () => T): T =>
      yaml.at(['receivers', index, key], () => {
        if (words.every((word) => /^[\p{L}\p{N}()-]{1,20}$/u.test(word))) return find();
        throw new BadInputError(hint);
      });
    if (receivers.slice(0, index).some((other) => other.name.toLowerCase() === name.toLowerCase()))
      refuse('name', 'This name is repeated: an earlier receiver has it.');
    if (format === 'json' && !secret)
      refuse('format', 'A post in JSON is signed, so "secret" is needed.');
    if (format !== 'json' && secret)
      refuse('secret', 'Only a post in JSON is signed. Take this out.');
    const ids = known('products', products, 'Expected ids such as HSI.', () =>
      products.map((id) => rulebook.productOrClass(id).id),
    );
    const languages = known('lang', lang, `The languages are ${LANGUAGES.join(' and ')}.`, () =>
      languagesNamed(lang),
    );
    return {
      name,
      url,
      audience: { format, products: [...new Set(ids)], languages },
      key: secret ? keyIn(secret) : undefined,
      wantsDrills: drills ?? false,
    };
  });
}
