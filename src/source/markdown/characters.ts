// Cuts runs into single characters, each with its spelling in the source.

import { decodeString } from 'micromark-util-decode-string';
import { oncePer } from '../../edits/once-per.js';
import { isCode } from './keys.js';
import { withMargin, withoutMargin } from './margins.js';
import type { Mark, Run, SourceBlock } from './tree.js';

/** A line end with the spaces before it, other white space, an escape, a character reference, or a code point. */
const SPELLING = /[ \t]*(?:\r\n?|\n)|[ \t]+|\\[!-/:-@[-`{-~]|&#?\w{1,32};|[^]/uy;

export const isSpace = (run?: Run) => run?.type === 'text' && /^[ \u00a0]$/.test(run.text) && !isCode(run);

/** Whether a character is where the source wraps a line. */
export const isWrap = ({ type, raw }: Run) => type === 'text' && !!raw && /[\r\n]/.test(raw);

/** The length of the margin of the line that starts at `from`, and with `andIndent` of any white space after it. */
function marginLengthAt(raw: string, from: number, margin: string, andIndent: boolean): number {
  const line = /^[^\r\n]*/.exec(raw.slice(from, from + 1000))![0];
  const content = withoutMargin(line, margin);
  return Math.max(0, line.length - (andIndent ? content.replace(/^[ \t]+/, '') : content).length);
}

function spellText({ marks }: Run, raw: string, margin: string, into: Run[]): void {
  for (let at = 0; at < raw.length;) {
    SPELLING.lastIndex = at;
    let spelling = SPELLING.exec(raw)![0];
    let text = spelling.length > 1 ? decodeString(spelling) : spelling;
    // An ampersand that starts no character reference is an ordinary character, and so are the letters after it.
    if (spelling[0] === '&' && text === spelling) text = spelling = '&';
    if (/[\r\n]$/.test(spelling))
      spelling = raw.slice(
        at,
        at + spelling.length + marginLengthAt(raw, at + spelling.length, margin, true),
      );
    at += spelling.length;
    // A few references stand for two code points. The first then has the spelling of both.
    for (const [nth, character] of [...text.replace(/[ \t\r\n]+/, ' ')].entries())
      into.push({ type: 'text', text: character, marks, raw: nth ? '' : spelling });
  }
}

/** Code has no escapes, so only its line ends have a spelling of their own. */
function spellCode({ text, marks }: Run, raw: string, margin: string, into: Run[]): void {
  let at = 0;
  for (const { 0: character, index } of text.matchAll(/[^]/gu)) {
    const lineEnd = /^(?:\r\n?|\n)/.exec(raw.slice(at, at + 2))?.[0];
    const from = at;
    if (lineEnd)
      at += lineEnd.length + marginLengthAt(raw, at + lineEnd.length, margin, text[index + 1] !== ' ');
    else at += raw.startsWith('\\|', at) && character === '|' ? 2 : character.length;
    into.push({
      type: 'text',
      text: character,
      marks,
      raw: lineEnd || /[\t\u00a0]/.test(raw[from] ?? '') ? raw.slice(from, at) : undefined,
    });
  }
}

export const charactersOf = (runs: Run[]): Run[] =>
  runs.flatMap((run) =>
    run.type === 'text'
      ? Array.from(run.text, (text): Run => ({ type: 'text', text, marks: run.marks, raw: undefined }))
      : { ...run },
  );

/** The characters of a block in the source, spelt for lines with the given margin. Spaces that do not show are hidden. */
export function spelledCharactersOf(block: SourceBlock, margin: string): Run[] {
  return margin === block.margin ? inOwnMargin(block) : spell(block, margin);
}

const inOwnMargin = oncePer((block: SourceBlock) => spell(block, block.margin));

function spell(block: SourceBlock, margin: string): Run[] {
  const moved = (raw?: string) => raw && withMargin(raw, block.margin, margin);
  const copies = new Map<Mark, Mark>();
  const copyOf = (mark: Mark) =>
    copies.get(mark) ??
    copies.set(mark, { ...mark, open: moved(mark.open), close: moved(mark.close) }).get(mark)!;
  const characters: Run[] = [];
  for (const given of block.runs!) {
    const run = { ...given, marks: given.marks.map(copyOf), raw: moved(given.raw) };
    if (run.type !== 'text' || run.raw === undefined)
      for (const character of charactersOf([run])) characters.push(character);
    else (isCode(run) ? spellCode : spellText)(run, run.raw, margin, characters);
  }
  for (const order of [characters, characters.toReversed()]) {
    let collapses = true;
    for (const character of order) {
      const isPlainSpace = isSpace(character) && character.text === ' ';
      if (isPlainSpace && collapses) character.type = 'hidden';
      else if (character.type !== 'hidden')
        collapses = character.type === 'break' || (isPlainSpace && order === characters);
    }
  }
  return characters;
}
