import type { Suggestion } from './types.js';

const HUES = 8;

/** The index of an author's colour. It is a hash of the name, so an author has the same colour on every page. */
export const hueOfName = (name = '') =>
  [...name].reduce((sum, char) => (sum * 31 + char.codePointAt(0)!) % 9973, 0) % HUES;

/**
 * The index of the colour of a suggestion's author. The AI has no colour, because its suggestions are shown in red and
 * green.
 */
export const hueOf = ({ origin = 'ai', author }: Suggestion) =>
  origin === 'ai' ? undefined : hueOfName(author);
