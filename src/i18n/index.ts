import type { Warning } from '../protocol/types.js';
import { type StringKey, type Strings, type Translation, en } from './en.js';
import { LANGUAGES } from './languages.js';

export type { StringKey, Strings };
export type Translate = (key: StringKey, values?: Record<string, string | number>) => string;
/** The shipped language for a tag such as `de-AT`. */
export function uiLanguageOf(tag: string): string {
  const code = /^[a-z]*/.exec(tag.toLowerCase())![0];
  return Object.hasOwn(LANGUAGES, code) ? code : 'en';
}

export function isStringKey(key: string): key is StringKey {
  return Object.hasOwn(en, key);
}

/** `language` decides which form of a label a `count` takes. */
export function translator(strings: Partial<Translation> = {}, language = 'en'): Translate {
  const labels: Record<string, string | undefined> = strings;
  let plurals: Intl.PluralRules | undefined;
  const formOf = (key: StringKey, count: unknown) => {
    if (typeof count !== 'number') return undefined;
    const category = (plurals ??= new Intl.PluralRules(language)).select(count);
    const twin = key + category.replace(/^./, (first) => first.toUpperCase());
    return labels[twin] ?? (isStringKey(twin) ? en[twin] : undefined);
  };
  return (key, values = {}) => {
    return (formOf(key, values.count) ?? strings[key] ?? en[key]).replace(
      /\{(\w+)\}/g,
      (slot, name: string) => String(values[name] ?? slot),
    );
  };
}

export function warningText(t: Translate, { code, message, detail }: Warning): string {
  const key = `warning.${code}`;
  return detail && isStringKey(key) ? t(key, { detail }) : message;
}
