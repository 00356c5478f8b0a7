import type { Warning } from '../protocol/types.js';
import { type StringKey, type Strings, en } from './en.js';

export type { StringKey, Strings };
export type Translate = (key: StringKey, values?: Record<string, string | number>) => string;
export type UiLanguage = 'en' | 'de';

/** The shipped language for a tag such as `de-AT`. */
export function uiLanguageOf(tag: string): UiLanguage {
  return /^de\b/i.test(tag) ? 'de' : 'en';
}

export async function loadStrings(language: UiLanguage): Promise<Strings> {
  return language === 'de' ? (await import('./de.js')).de : en;
}

export function isStringKey(key: string): key is StringKey {
  return Object.hasOwn(en, key);
}

export function translator(strings: Partial<Strings> = {}): Translate {
  return (key, values = {}) => {
    const singular = `${key}One`;
    const chosen = values.count === 1 && isStringKey(singular) ? singular : key;
    return (strings[chosen] ?? en[chosen]).replace(/\{(\w+)\}/g, (slot, name: string) =>
      String(values[name] ?? slot),
    );
  };
}

export function warningText(t: Translate, { code, message, detail }: Warning): string {
  const key = `warning.${code}`;
  return detail && isStringKey(key) ? t(key, { detail }) : message;
}
