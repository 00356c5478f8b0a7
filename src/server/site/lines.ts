// Finds the line of a file on which a place in its document was written. The words that the editor shows are matched
// with those of the source, which needs no edit and serves every format.
import { firstIndexWhere } from '../../edits/binary-search.js';
import { commonItems } from '../../edits/diff/matching.js';
import { decodeEntities } from '../../html/parse.js';

const WORD = /[\p{L}\p{M}\p{N}]+|[^\s\p{ASCII}\ufffc]|[.,;?]/gu;
const UNSEEN_HTML = String.raw`<!--[^]*?-->|<(script|style)\b[^]*?<\/\1|<\/?[a-z][^<>]*>`;
/** Front matter, a link's destination and a link's definition. */
const UNSEEN_MARKDOWN = String.raw`(?<![^])(---|\+\+\+)\r?\n[^]*?\n\2|(?<=\])\([^()]*\)|^ {0,3}\[(?!\^)[^\]\n]+\]:.*`;
const UNSEEN = {
  html: new RegExp(UNSEEN_HTML, 'gi'),
  markdown: new RegExp(`${UNSEEN_HTML}|${UNSEEN_MARKDOWN}`, 'gim'),
};

export const linesIn = (text: string) => text.split(/\r\n?|\n/);

/** Returns a function that gives the line, counted from 1, of an offset in one of the document's `blocks`. */
export function lineFinder(source: string, isMarkdown: boolean, blocks: string[]) {
  const seen = source.replace(UNSEEN[isMarkdown ? 'markdown' : 'html'], (markup) =>
    markup.replace(/[^\r\n]+/g, ' '),
  );
  const written = linesIn(seen).flatMap((text, at) =>
    (text.replace(/&#?\w+;/g, decodeEntities).match(WORD) ?? []).map((word) => ({ word, line: at + 1 })),
  );
  const shown = blocks.flatMap((text, block) =>
    Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({ word, block, end: index + word.length })),
  );
  const [inShown, inWritten] = [shown, written].map((words) => words.map(({ word }) => word));
  const matches = commonItems(inShown!, inWritten!);
  return (block: number, offset: number): number => {
    const after = firstIndexWhere(
      shown.length,
      (at) => shown[at]!.block > block || (shown[at]!.block === block && shown[at]!.end > offset),
    );
    // The end of a block is on the line of its last word.
    const word = shown[after]?.block !== block && shown[after - 1]?.block === block ? after - 1 : after;
    const next = firstIndexWhere(matches.length, (at) => matches[at]![0] >= word);
    const [[shownBefore, before], [shownNext, limit]] = [
      matches[next - 1] ?? [-1, -1],
      matches[next] ?? [-1, written.length - 1],
    ];
    // A word without a match, as when markup divides it, is counted on from the last one that has.
    return written[shownNext === word ? limit : Math.min(before + word - shownBefore, limit)]?.line ?? 1;
  };
}
