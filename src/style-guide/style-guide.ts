// Applies a style guide without a model: it proposes the guide's terms in the document, and warns of
// suggestions that go against the guide.

import type { StyleGuide, Warning } from '../protocol/types.js';
import type { Change } from '../edits/changes/change.js';
import type { Block } from '../edits/document/block.js';
import { type TextRange, protectedRangesIn } from '../edits/document/protected.js';
import { attributesOf } from '../edits/document/style.js';
import type { BlockList } from '../edits/document/tracked-range.js';
import { type TreeElement, ancestryOf } from '../edits/document/tree.js';
import { proposeAsOne } from '../replies/changes/reword.js';
import { textAfter, textBefore } from '../edits/warnings/protected.js';
import { type Breach, breachFinder, overlaps, wholeOccurrences } from './terms.js';

/** Matches a web or email address. The lengths are bounded, so that long text cannot make the search slow. */
const ADDRESS = /(?:\bhttps?:\/\/|\bwww\.)\S{1,2000}|[\w.+-]{1,64}@[\w-]{1,63}\.[\w.-]{1,200}/;

/**
 * Returns the ranges of a block that must not be corrected: code, web and email addresses, and protected
 * text.
 */
export function sparedIn(block: Block, element: TreeElement, protect: readonly RegExp[]): TextRange[] {
  if (block.kind === 'code') return [{ from: 0, to: block.text.length }];
  let to = 0;
  const code = block.runs.flatMap(({ text, style }) => {
    const from = to;
    to += text.length;
    return attributesOf(style).code ? { from, to } : [];
  });
  return [...code, ...protectedRangesIn(block, ancestryOf(element), [...protect, ADDRESS])];
}

/**
 * Whether words are only a part of a host, a path or a package's name, as in `acme.com`, `/etc/acme` or `@acme/core`.
 * One slash after a capital is prose, as in “Acme/Globex”.
 */
function isInName(text: string, { from, to }: TextRange): boolean {
  const before = /[\w./\\@~-]*$/.exec(text.slice(Math.max(0, from - 80), from))![0];
  const after = /^[\w./\\@-]*/.exec(text.slice(to, to + 80))![0].replace(/\.+$/, '');
  const slashes = (before + after).match(/[/\\]/g)?.length ?? 0;
  const isPath =
    slashes > 1 || /^[./\\~]*[/\\]/.test(before) || (slashes === 1 && /^[a-z]/.test(text[from]!));
  return isPath || /@|\w\.[\w-]*$|^\.$/.test(before) || /^[\w-]*\.[a-z]/.test(after);
}

/** Returns one change for each place where the document has words that the guide says to avoid. */
export function styleChanges(
  { blocks, elements }: BlockList,
  guide: StyleGuide,
  protect: readonly RegExp[],
): Change[] {
  const breachesIn = breachFinder(guide);
  return blocks.flatMap((source, block) => {
    const breaches = breachesIn(source.text);
    const spared = breaches.length ? sparedIn(source, elements[block]!, protect) : [];
    return breaches
      .filter((breach) => !spared.some((range) => overlaps(range, breach)) && !isInName(source.text, breach))
      .map(({ from, to, text, term }) => ({
        ...proposeAsOne(blocks, [{ block, from, to }], text),
        reason: term.note || `The style guide has “${term.use}”.`,
      }));
  });
}

/**
 * Returns a function that checks a change against the guide. It warns if the change adds words that the guide
 * avoids, or alters words on the guide's `keep` list.
 */
export function styleWarner(guide: StyleGuide): (change: Change) => Warning[] {
  const breachesIn = breachFinder(guide);
  return (change) => {
    const [before, after] = [textBefore(change), textAfter(change)];
    const [old, now] = [breachesIn(before), breachesIn(after)];
    const wordsOf = (text: string, { from, to }: Breach) => text.slice(from, to).toLowerCase();
    const times = (words: string, text: string, all: Breach[]) =>
      all.filter((breach) => wordsOf(text, breach) === words).length;
    const introduced = now.find((breach) => {
      const words = wordsOf(after, breach);
      return times(words, after, now) > times(words, before, old);
    });
    const lost = guide.keep?.find(
      (words) =>
        // This plain search for the first word is a quick way to skip most entries.
        before.includes(words.trim().split(/[ '"]/)[0]!) &&
        wholeOccurrences(words, after, true).length < wholeOccurrences(words, before, true).length,
    );
    const words = introduced ? after.slice(introduced.from, introduced.to) : lost;
    if (!words) return [];
    const detail = `“${words}”`;
    const message = introduced
      ? `The style guide has “${introduced.term.use}”, not ${detail}.`
      : `The style guide keeps ${detail} as it is.`;
    return [{ code: 'style-guide', message, detail }];
  };
}
