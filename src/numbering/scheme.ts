// A scheme says how each level of a numbering is labelled and when it starts again, as a list definition does in Word.
// In HTML it is one string, such as `%1.|%1.%2|(%3);lowerLetter`.

export interface Level {
  /** The label, in which `%1` stands for the count of the first level, `%2` for that of the second, and so on. */
  text: string;
  /** A format of `formats.ts`. */
  format: string;
  start: number;
  /** The count starts again after each number on this many levels from the top. With 0, it never does. */
  restart: number;
  /** Whether the label has all its counts in digits, whatever their formats. Word calls this legal numbering. */
  isLegal: boolean;
}

/** It always has `LEVEL_COUNT` levels. */
export type Scheme = readonly Level[];

export const LEVEL_COUNT = 9;
const HIGHEST_START = 32_767;
const LONGEST_TEXT = 100;
const FURTHER_FORMATS = ['decimal', 'lowerLetter', 'lowerRoman', 'upperLetter'];

export const startWithin = (start: number) => Math.max(0, Math.min(HIGHEST_START, start));

/** The indexes of the levels whose counts a label shows. */
export const levelsIn = (text: string) =>
  Array.from(text.matchAll(/%([1-9])/g), ([, digit]) => Number(digit) - 1);

/** The level that follows the last stated one: 1.1 is followed by 1.1.1, and anything else by (a), then (i). */
function levelAfter(levels: Level[]): Level {
  const [at, last] = [levels.length, levels.at(-1)];
  const level = { text: '%1.', format: 'decimal', start: 1, restart: at, isLegal: false };
  if (!last) return level;
  if (levelsIn(last.text).length > 1 && last.text.includes(`%${at}`))
    return { ...level, text: last.text.replace(`%${at}`, `%${at}.%${at + 1}`), isLegal: last.isLegal };
  const format = FURTHER_FORMATS[(Math.max(0, FURTHER_FORMATS.indexOf(last.format)) + 1) % 4]!;
  return { ...level, text: `(%${at + 1})`, format };
}

/** Completes some levels to a scheme, and brings their values within Word's limits. */
export function schemeOf(stated: (Partial<Level> | undefined)[]): Scheme {
  const levels: Level[] = [];
  for (let at = 0; at < LEVEL_COUNT; at++) {
    const own = stated[at];
    const {
      text = '',
      format = 'decimal',
      start = 1,
      restart = at,
      isLegal = false,
    } = own ?? levelAfter(levels);
    levels.push({
      text: text.slice(0, LONGEST_TEXT).replace(/[\ud800-\udbff]$/, ''),
      format,
      start: startWithin(start),
      restart: Math.max(0, Math.min(at, restart)),
      isLegal,
    });
  }
  return levels;
}

const writeLevel = ({ text, format, start, restart, isLegal }: Level, at: number) =>
  [
    text.replace(/[\\|;]/g, '\\$&'),
    ...(format === 'decimal' ? [] : [format]),
    ...(start === 1 ? [] : [`start=${start}`]),
    ...(restart === at ? [] : [`restart=${restart}`]),
    ...(isLegal ? ['legal'] : []),
  ].join(';');

const written = new WeakMap<Scheme, string>();

/** The string for a scheme. The last levels are left out if they are those that would follow anyway. */
export function writeScheme(scheme: Scheme): string {
  if (!written.has(scheme)) {
    const levels = scheme.map(writeLevel);
    const follows = (at: number) => levels[at] === writeLevel(levelAfter(scheme.slice(0, at)), at);
    while (levels.length > 1 && follows(levels.length - 1)) levels.pop();
    written.set(scheme, levels.join('|'));
  }
  return written.get(scheme)!;
}

/** Splits at a separator, unless a backslash stands before it. */
function split(text: string, separator: string): string[] {
  const parts = [''];
  for (const [piece] of text.matchAll(/\\?./gs)) {
    if (piece === separator) parts.push('');
    else parts[parts.length - 1] += piece;
  }
  return parts;
}

function readLevel(level: string): Partial<Level> {
  const [text, ...options] = split(level, ';');
  const numberOf = (name: string) => {
    const digits = options.find((option) => option.startsWith(`${name}=`))?.slice(name.length + 1) ?? '';
    return /^\d+$/.test(digits) ? Number(digits) : undefined;
  };
  return {
    text: text!.replace(/\\(.)/gs, '$1'),
    format: options.find((option) => option !== 'legal' && /^[a-z]\w{0,40}$/i.test(option)),
    start: numberOf('start'),
    restart: numberOf('restart'),
    isLegal: options.includes('legal'),
  };
}

/** Every heading and list repeats its scheme, so a document has many copies of a few strings. */
const parsed = new Map<string, Scheme>();
const MOST_PARSED = 200;

/** Reads the string for a scheme. Any string gives one: what is not understood has its default. */
export function readScheme(text: string): Scheme {
  if (!parsed.has(text)) {
    if (parsed.size >= MOST_PARSED) parsed.clear();
    parsed.set(text, schemeOf(split(text, '|').slice(0, LEVEL_COUNT).map(readLevel)));
  }
  return parsed.get(text)!;
}
