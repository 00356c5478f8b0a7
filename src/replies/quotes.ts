import type { NewText } from '../edits/diff/new-text.js';
import { oldTextOf } from '../edits/diff/old-text.js';
import { tokenize } from '../edits/diff/tokens.js';
import { matchTokens } from '../edits/diff/word-diff.js';
import { type Block, textOf } from '../edits/document/block.js';
import { type Passage, isCode } from '../edits/document/passage.js';
import { oncePer } from '../edits/once-per.js';

/** The typographic marks that a document writes where a keyboard has `'` and `"`. */
interface QuoteStyle {
  apostrophe: boolean;
  double: [open: string, close: string] | undefined;
}

const PAIRS: [string, string][] = [
  ['„', '“'],
  ['“', '”'],
  ['«', '»'],
];

const straightened = (text: string) => text.replace(/[‘’‚]/g, "'").replace(/[“”„«»]/g, '"');

/** Every part of a long reply asks for it. */
const quoteStyleOf = oncePer((blocks: Block[]): QuoteStyle => {
  const prose = blocks.flatMap(({ kind, runs }) =>
    kind === 'code' ? [] : runs.filter(({ style }) => !style.includes('"code"')),
  );
  const text = textOf(prose);
  const count = (mark: string) => text.split(mark).length - 1;
  // German closes with the mark that English opens with.
  const uses = PAIRS.map(([open, close]) => Math.min(count(open), count(close)));
  const most = Math.max(...uses);
  return {
    apostrophe: count('’') > count("'"),
    double: 2 * most > count('"') ? PAIRS[uses.indexOf(most)] : undefined,
  };
});

/** Of the same length, so that offsets stay true. Feet, inches and what looks like code keep their straight marks. */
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

/** Models straighten quotation marks unasked. Words that stay keep theirs, and new words follow the document. */
export function followingQuotes(newText: NewText, passages: Passage[], blocks: Block[]): NewText {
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
