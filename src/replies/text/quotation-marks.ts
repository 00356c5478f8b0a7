// Keeps the document's typographic quotation marks and apostrophes, which models tend to replace by straight
// ones.

import { type NewText, oldTextOf } from '../../edits/diff/texts.js';
import { tokenize } from '../../edits/diff/tokens.js';
import { matchTokens } from '../../edits/diff/word-diff.js';
import { type Block, textOf } from '../../edits/document/block.js';
import { type Passage, isCode } from '../../edits/document/passage.js';
import { oncePer } from '../../edits/once-per.js';

/** The typographic marks that a document mostly uses in place of the straight `'` and `"`. */
interface QuoteStyle {
  /** The document has more curly apostrophes than straight ones. */
  apostrophe: boolean;
  /** The document's usual double quotation marks, or `undefined` if straight ones are at least as common. */
  double: [open: string, close: string] | undefined;
}

const PAIRS: [string, string][] = [
  ['„', '“'],
  ['“', '”'],
  ['«', '»'],
];

const straightened = (text: string) => text.replace(/[‘’‚]/g, "'").replace(/[“”„«»]/g, '"');

/**
 * Counts the quotation marks outside code to find the document's style. The result is cached, because the
 * reply to each part of a long document needs it.
 */
const quoteStyleOf = oncePer((blocks: Block[]): QuoteStyle => {
  const prose = blocks.flatMap(({ kind, runs }) =>
    kind === 'code' ? [] : runs.filter(({ style }) => !style.includes('"code"')),
  );
  const text = textOf(prose);
  const count = (mark: string) => text.split(mark).length - 1;
  // Pairs are counted rather than single marks, because “ closes a German quotation but opens an English one.
  const uses = PAIRS.map(([open, close]) => Math.min(count(open), count(close)));
  const most = Math.max(...uses);
  return {
    apostrophe: count('’') > count("'"),
    double: 2 * most > count('"') ? PAIRS[uses.indexOf(most)] : undefined,
  };
});

/**
 * Rewrites straight quotation marks and apostrophes in the document's style. The text keeps its length, so
 * offsets into it stay valid. Marks after a digit or `=`, as in 5" or class="a", do not open a quotation.
 */
export function inQuoteStyle(text: string, blocks: Block[]): string {
  const { apostrophe, double } = quoteStyleOf(blocks);
  const paired = double
    ? text.replace(/(?<![\p{L}\p{N}=])"(?=\S)([^"\n\u2029]*)"/gu, `${double[0]}$1${double[1]}`)
    : text;
  if (!apostrophe) return paired;
  return paired
    .replace(/(?<![\p{L}\p{N}=])'(?=\p{L})([^\n\u2029]*?\S)'(?!\p{L})/gu, '‘$1’')
    .replace(/(?<=\p{L})'/gu, '’');
}

/**
 * Restores the quotation marks in a new text, which models often straighten unasked. A mark that matches one
 * in the old text takes the old character, and any other follows the document's style.
 */
export function withDocumentQuotes(newText: NewText, passages: Passage[], blocks: Block[]): NewText {
  if (!/['"]/.test(newText.text) || isCode(passages)) return newText;
  const old = oldTextOf(passages, Boolean(newText.objects)).text;
  const styled = inQuoteStyle(newText.text, blocks);
  if (styled === newText.text && straightened(old) === old) return newText;
  const [before, after] = [tokenize(straightened(old)), tokenize(straightened(newText.text))];
  const units = styled.split('');
  for (const [inOld, inNew] of matchTokens(before, after)) {
    const [from, to] = [before[inOld]!, after[inNew]!];
    for (let step = 0; step < to.text.length; step++)
      if (/['"]/.test(newText.text[to.from + step]!)) units[to.from + step] = old[from.from + step]!;
  }
  return { ...newText, text: units.join('') };
}
