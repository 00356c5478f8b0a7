import type { Suggestion } from './types.js';

const HUES = 8;

/** Which of a few colours an author has, the same on every page. */
export const hueOfName = (name = '') =>
  [...name].reduce((sum, char) => (sum * 31 + char.codePointAt(0)!) % 9973, 0) % HUES;

/** The AI has none: its suggestions are red and green. */
export const hueOf = ({ origin = 'ai', author }: Suggestion) =>
  origin === 'ai' ? undefined : hueOfName(author);
