// Keeps the document's own spaces and hyphens. Models swap plain and non-breaking ones unasked, and drop soft hyphens,
// which would make suggestions in which nobody can see a difference.

import { asItLooks, hasLookalikes } from '../../edits/diff/lookalikes.js';
import { type NewText, oldTextOf } from '../../edits/diff/texts.js';
import { tokenize } from '../../edits/diff/tokens.js';
import { matchTokens } from '../../edits/diff/word-diff.js';
import type { Passage } from '../../edits/document/passage.js';
import type { CapturedRequest } from '../reply-edits.js';

/** Matches an instruction that is about such characters, in the languages of the editor's labels and a few more. */
const ASKS_FOR_THEM = new RegExp(
  [
    /nbsp|&shy|U\+(?:00A[0D]|20[0-6])|t[iy]pogra(?:ph|f)/,
    /\b(?:non?|un)[- ]?break|zero[- ]width|invisible char/,
    /\b(?:hard|soft|thin|narrow|fixed|protected|normal|regular|plain|ordinary) (?:space|hyphen)/,
    /(?:geschützte|feste|schmale|weiche|bedingte)\w* (?:Leer|Binde|Trenn)/,
    /ins[ée]cable|espaces? fines?|espacios? (?:dur|fin|de no sep|irromp)|(?:in|non )separ[aá][bv]|unificator/,
    /(?:harde|vaste) spatie|tward\w+ spacj|неразрывн|ノーブレーク|改行(?:しない|なし)|不[换換断斷]行/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);

/**
 * Gives every word, space and mark that only looks like its counterpart in the old text the old characters. New
 * wording stays as it is written, and so does all of a reply that the writer has edited or has asked for such changes.
 */
export function withDocumentSpaces(
  newText: NewText,
  passages: Passage[],
  { instruction = '', isVerbatim }: CapturedRequest,
): NewText {
  if (ASKS_FOR_THEM.test(asItLooks(instruction).text)) return { ...newText, isExact: true };
  const old = oldTextOf(passages, Boolean(newText.objects)).text;
  if (isVerbatim || !hasLookalikes(old + newText.text)) return newText;
  const [before, after] = [asItLooks(old), asItLooks(newText.text)];
  const [oldTokens, newTokens] = [tokenize(before.text), tokenize(after.text)];
  // An invisible character counts as a part of the token before it, or else of the first token.
  const rangeOf = ({ offsets }: typeof before, { from, to }: { from: number; to: number }) =>
    [from && offsets[from]!, offsets[to]!] as const;
  // Each entry is what one unit of the reply becomes, so that the units keep the formatting that the reply gave them.
  const units = newText.text.split('');
  for (const [inOld, inNew] of matchTokens(oldTokens, newTokens)) {
    const [oldToken, newToken] = [oldTokens[inOld]!, newTokens[inNew]!];
    if (oldToken.text !== newToken.text || oldToken.kind === 'break') continue;
    units.fill('', ...rangeOf(after, newToken));
    for (let step = 0; step < newToken.text.length; step++) {
      const at = oldToken.from + step;
      units[after.offsets[newToken.from + step]!] = old.slice(...rangeOf(before, { from: at, to: at + 1 }));
    }
  }
  const origins = units.flatMap(({ length }, at) => new Array<number>(length).fill(at));
  const { restyle } = newText;
  return {
    ...newText,
    text: units.join(''),
    restyle: restyle && ((index, inherited) => restyle(origins[index]!, inherited)),
  };
}
