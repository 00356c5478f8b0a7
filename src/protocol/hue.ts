import type { Suggestion } from './types.js';

/** The angle of each colour, as in `elements/shared/hues.css`. */
const HUES = [150, 305, 45, 200, 350, 255, 115, 175];

/** A colour as it is in the light theme. */
export const colorOfHue = (hue: number) => `oklch(0.46 0.13 ${HUES[hue]})`;

/** The index of an author's colour. It is a hash of the name, so an author has the same colour on every page. */
export const hueOfName = (name = '') =>
  [...name].reduce((sum, char) => (sum * 31 + char.codePointAt(0)!) % 9973, 0) % HUES.length;

/**
 * The index of the colour of a suggestion's author. The AI has no colour, because its suggestions are shown in red and
 * green.
 */
export const hueOf = ({ origin = 'ai', author }: Suggestion) =>
  origin === 'ai' ? undefined : hueOfName(author);
