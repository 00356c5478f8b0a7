// Writes the outline that a model gets in place of a text that is too long for its context.

import { untaggedText } from '../../edits/document/tags.js';
import type { Segment } from '../../protocol/types.js';

/**
 * Once a section has more characters than this, the next segment starts a new section even if it is no
 * heading.
 */
const LONGEST_SECTION = 6000;
const LONGEST_TITLE = 80;
/** The level of a section that does not start with a heading. It ranks below all six heading levels. */
const NO_HEADING = 7;

/** A section of the text. `from` and `to` are the indexes of its first and last segment. */
interface Section {
  from: number;
  to: number;
  level: number;
}

/**
 * Divides the segments into sections that do not nest: each ends where the next begins, whatever the levels
 * of their headings.
 */
export function sectionsOf(segments: Segment[]): Section[] {
  const sections: Section[] = [];
  let length = 0;
  segments.forEach(({ kind, level = 1, text }, at) => {
    if (kind === 'heading' || !at || length > LONGEST_SECTION) {
      sections.push({ from: at, to: at, level: kind === 'heading' ? Math.min(level, 6) : NO_HEADING });
      length = 0;
    }
    sections.at(-1)!.to = at;
    length += text.length;
  });
  return sections;
}

/** Returns one line of the outline, such as `s4-s9 ## Results`. */
function lineOf(segments: Segment[], { from, level }: Section, to: number): string {
  const words = untaggedText([segments[from]!]).replace(/\s+/g, ' ');
  const title = words.length > LONGEST_TITLE ? `${words.slice(0, LONGEST_TITLE).toWellFormed()}…` : words;
  const mark = level === NO_HEADING ? 'starts:' : '#'.repeat(level);
  return `${segments[from]!.id}-${segments[to]!.id} ${mark} ${title}`;
}

/**
 * Returns the most detailed outline that `fits`, or else the shortest one. To shorten it, the deepest level
 * of headings is dropped, or every second section if that would leave too few. The listed ranges always cover
 * the whole text.
 */
export function outlineOf(
  segments: Segment[],
  fits: (text: string) => boolean,
): { text: string; shown: Section[] } {
  const all = sectionsOf(segments);
  const write = (shown: Section[]) => {
    const lines = shown.map((section, at) =>
      lineOf(segments, section, (shown[at + 1]?.from ?? segments.length) - 1),
    );
    const note = shown.length < all.length ? ['(Some headings are left out. A search finds them.)'] : [];
    return { text: [...lines, ...note].join('\n'), shown };
  };
  let shown = all;
  while (shown.length > 2 && !fits(write(shown).text)) {
    const lowest = shown.reduce((level, section, at) => (at ? Math.max(level, section.level) : 0), 0);
    const higher = shown.filter(({ level }, at) => !at || level < lowest);
    shown =
      higher.length * 4 > shown.length
        ? higher
        : shown.filter((_section, at) => at % 2 === 0 || at === shown.length - 1);
    if (shown.length === 3) break;
  }
  return write(shown);
}
