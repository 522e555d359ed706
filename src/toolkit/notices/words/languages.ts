import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { ENGLISH_WORDING } from './en.js';
import type { Wording } from './wording.js';
import { CHINESE_WORDING } from './zh-hant.js';

export const WORDINGS = { en: ENGLISH_WORDING, 'zh-Hant': CHINESE_WORDING } satisfies Record<
  string,
  Wording
>;

export type Language = keyof typeof WORDINGS;

export const LANGUAGES = Object.keys(WORDINGS) as Language[];

/** The languages that some tags name, each once. With no tag, it is English. @throws BadInputError */
export function languagesNamed(tags: readonly string[] = []): Language[] {
  const named = tags.map((tag) => {
    const language = LANGUAGES.find((one) => one.toLowerCase() === tag.trim().toLowerCase());
    if (language) return language;
    throw new BadInputError(
      `Unknown language ${quote(tag)}. The languages are ${LANGUAGES.join(' and ')}.`,
    );
  });
  return named.length > 0 ? [...new Set(named)] : ['en'];
}
