import { type Strings, translator, uiLanguageOf } from '../index.js';
import { de } from './de.js';
import { type WordStrings, en } from './en.js';

export const WORD_LABELS: Record<string, WordStrings> = { en, de };

export type WordTranslate = (
  key: keyof WordStrings,
  values?: Record<string, string | number>,
  english?: string,
) => string;

/** `strings` are the page's own labels. */
export function wordTranslator(lang: string, strings: Partial<Strings>): WordTranslate {
  const language = uiLanguageOf(lang);
  return translator({ ...en, ...WORD_LABELS[language], ...strings }, language) as unknown as WordTranslate;
}
