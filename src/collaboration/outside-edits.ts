// Merges edits that were made outside the shared text, such as in its file or in a copy that has been replaced.

import * as Y from 'yjs';
import { sharedTextEnds } from '../edits/diff/matching.js';
import type { ValueFormat } from '../protocol/types.js';
import { seed, sourceOf, writeSource } from './shared-document.js';
import { hunksBetween } from './text/diff.js';
import { Labelling } from './text/labels.js';
import { formatRules } from './text/rules.js';

/** Edits that turned the source `base` into `value`. */
export interface OutsideEdits {
  base: string;
  value: string;
}

/** A version that was saved during typing may end in this many letters that the writer has since corrected. */
const TYPO = 2;

const lettersIn = (text: string, format?: ValueFormat) =>
  text.replace(format === 'markdown' ? /\s/g : /<[^>]*>|\s|&nbsp;|&#160;/g, '');

function replacementsIn(base: string, next: string, format?: ValueFormat) {
  const hunks =
    format === 'markdown'
      ? formatRules.markdown!.markdownHunks(base, next)
      : hunksBetween(new Labelling(base).pieces, new Labelling(next).pieces);
  return hunks.map(({ from, to, newFrom, newTo }) => ({ from, to, html: next.slice(newFrom, newTo) }));
}

/** Whether an insertion is all or the start of another one at the same place. */
function isPartOf(part: string, whole: string, format?: ValueFormat): boolean {
  const [letters, all] = [lettersIn(part, format), lettersIn(whole, format)];
  if (!letters) return whole.startsWith(part) || whole.endsWith(part);
  const [head, tail] = sharedTextEnds(letters, all);
  return all.endsWith(letters) || head + tail >= letters.length - (letters.length > 2 * TYPO ? TYPO : 0);
}

/**
 * The value of some edits, without the changes that `current` has too. A page that saves its own `value` writes words
 * to the file that are already in the shared text, and merging those would double them.
 */
export function withoutRepeats({ base, value }: OutsideEdits, current: string, format?: ValueFormat): string {
  if (current === base) return value;
  const known = replacementsIn(base, current, format);
  let [result, at] = ['', 0];
  for (const { from, to, html } of replacementsIn(base, value, format)) {
    const near = known.filter((other) => other.from <= to && from <= other.to && other.html);
    if (html && near.some((other) => isPartOf(html, other.html, format))) continue;
    const start = near.find((other) => lettersIn(other.html, format) && html.startsWith(other.html));
    result += base.slice(at, from) + html.slice(start?.html.length ?? 0);
    at = to;
  }
  return result + base.slice(at);
}

/** The source `current` with the edits made in it too, as if both had been made at the same time. */
export function withEdits(edits: OutsideEdits, current: string, format?: ValueFormat): string {
  // Fixed ids put the words of `current` first where both sides insert at one place.
  const [doc, other] = [1, 2].map((clientID) => Object.assign(new Y.Doc(), { clientID })) as [Y.Doc, Y.Doc];
  seed(doc, edits.base, format);
  Y.applyUpdate(other, Y.encodeStateAsUpdate(doc));
  writeSource(doc, current);
  writeSource(other, withoutRepeats(edits, current, format));
  Y.applyUpdate(doc, Y.encodeStateAsUpdate(other));
  return sourceOf(doc)!;
}
