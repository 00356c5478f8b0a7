import { messageOf } from '../protocol/errors.js';
import type { Warning } from '../protocol/types.js';
import { type StringKey, type Strings, type Translation, en } from './en.js';
import { LANGUAGES } from './languages.js';

export type { StringKey, Strings };
type Values = Record<string, string | number>;

export interface Translate {
  (key: StringKey, values?: Values): string;
  /** `english` is used where the language has no label for this key. */
  (
    key: `${'summary' | 'error' | 'markdown' | 'equation'}.${string}`,
    values: Values,
    english: string,
  ): string;
}
/** The shipped language for a tag such as `de-AT`. */
export function uiLanguageOf(tag: string): string {
  const code = /^[a-z]*/.exec(tag.toLowerCase())![0];
  return Object.hasOwn(LANGUAGES, code) ? code : 'en';
}

export function isStringKey(key: string): key is StringKey {
  return Object.hasOwn(en, key);
}

/** Makes the function that looks labels up. `language` supplies the plural rules for a label with a `count`. */
export function translator(strings: Partial<Translation> = {}, language = 'en'): Translate {
  const labels: Record<string, string | undefined> = strings;
  let plurals: Intl.PluralRules | undefined;
  const formOf = (key: string, count: unknown) => {
    if (typeof count !== 'number') return undefined;
    const category = (plurals ??= new Intl.PluralRules(language)).select(count);
    // French uses the singular for 0, but our singular labels have the number 1 written in, so 0 takes the plural.
    if (category === 'one' && !count) return undefined;
    const twin = key + category.replace(/^./, (first) => first.toUpperCase());
    return labels[twin] ?? (isStringKey(twin) ? en[twin] : undefined);
  };
  return (key: string, values: Values = {}, english: string = '') => {
    return (formOf(key, values.count) ?? labels[key] ?? (isStringKey(key) ? en[key] : english)).replace(
      /\{(\w+)\}/g,
      (slot, name: string) => String(values[name] ?? slot),
    );
  };
}

export function warningText(t: Translate, { code, message, detail }: Warning): string {
  const key = `warning.${code}`;
  return detail && isStringKey(key) ? t(key, { detail }) : message;
}

/** The text that a writer is shown for an error: its label in their language, or else its English message. */
export function errorText(t: Translate, thrown: unknown): string {
  const { code, cause } = (thrown ?? {}) as { code?: string; cause?: unknown };
  const message = messageOf(thrown);
  const values = { name: /“([^]*)”/.exec(message)?.[1] ?? '', reason: cause ? messageOf(cause) : '' };
  return t(`error.${code}`, values, '').trim() || message;
}

export function summaryText(
  t: Translate,
  { key, template, values }: { key: string; template: string; values: Values },
): string {
  return t(`summary.${key}`, values, template);
}
