// Finds by a word diff which characters of some text blocks are still there in another version of them.

import { type Token, tokenize } from '../diff/tokens.js';
import { keptTokens } from '../diff/word-diff.js';
import { textOf } from '../document/block.js';
import { runsIn } from '../document/block-reader.js';
import { type TreeElement, isElement } from '../document/tree.js';
import { fingerprintOf } from './content.js';
import type { SurvivingText } from './original.js';

/** A token with its block. The token that stands for the boundary between two blocks has none. */
type PlacedToken = Token & { element?: TreeElement };

function tokensOf(elements: TreeElement[]): PlacedToken[] {
  return elements.flatMap((element, at): PlacedToken[] => [
    ...(at ? [{ text: '', kind: 'mark' as const, from: 0, to: 0 }] : []),
    ...tokenize(textOf(runsIn(element))).map((token): PlacedToken => {
      if (token.kind !== 'object') return { ...token, element };
      // An inline object counts as a word that is spelt by its attributes, so that only equal objects match.
      const node = element.getChildAtOffset(token.from);
      return { ...token, element, kind: 'word', text: isElement(node) ? fingerprintOf(node) : token.text };
    }),
  ]);
}

/** For each of the `old` blocks, where its characters are in the `next` blocks. Formatting is not looked at. */
export function survivingText(old: TreeElement[], next: TreeElement[]): Map<TreeElement, SurvivingText[]> {
  const [before, after] = [tokensOf(old), tokensOf(next)];
  const found = new Map(old.map((element): [TreeElement, SurvivingText[]] => [element, []]));
  for (const [inOld, inNew] of keptTokens(before, after)) {
    const [was, is] = [before[inOld]!, after[inNew]!];
    if (!was.element || !is.element) continue;
    const [texts, length] = [found.get(was.element)!, was.to - was.from];
    const last = texts.at(-1);
    if (
      last?.element === is.element &&
      last.from + last.length === was.from &&
      last.at + last.length === is.from
    )
      last.length += length;
    else texts.push({ from: was.from, length, element: is.element, at: is.from });
  }
  return found;
}
