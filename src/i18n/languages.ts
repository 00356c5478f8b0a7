import { type Translation, en } from './en.js';

export interface Language {
  labels(): Promise<Translation>;
  dir?: 'rtl';
}

/** The shipped languages, by their code. Each loads when a page first uses it. */
export const LANGUAGES: Record<string, Language> = {
  en: { labels: () => Promise.resolve(en) },
  de: { labels: async () => (await import('./de.js')).de },
  fr: { labels: async () => (await import('./fr.js')).fr },
  es: { labels: async () => (await import('./es.js')).es },
  ja: { labels: async () => (await import('./ja.js')).ja },
  ar: { labels: async () => (await import('./ar.js')).ar, dir: 'rtl' },
};
