// Reads the new text of a segment, in which numbered tags such as `<1>…</1>` and `<2/>` stand for formatting,
// inline objects and soft breaks.

import type { NewText } from '../../edits/diff/texts.js';
import { BLOCK_BREAK, OBJECT, SOFT_BREAK } from '../../edits/document/block.js';
import type { Passage } from '../../edits/document/passage.js';
import { type TagMeaning, tagged } from '../../edits/document/segments.js';
import { PLAIN, type Style, extendStyle } from '../../edits/document/style.js';
import { type TagPiece, splitTags } from '../../edits/document/tags.js';

/** A tag or some text of a segment. `style` is the formatting that the text has from Markdown. */
export type StyledToken = TagPiece & { style?: Style };

/**
 * Whether every tag was in the request, has the same form as there (a pair or an empty tag), and is properly
 * nested.
 */
function isWellFormed(tokens: TagPiece[], meanings: TagMeaning[]): boolean {
  const open: number[] = [];
  for (const token of tokens) {
    if (token.type === 'text') continue;
    const meaning = meanings[token.id - 1];
    if (!meaning || (meaning.type === 'run') === (token.type === 'empty')) return false;
    if (token.type === 'open') open.push(token.id);
    if (token.type === 'close' && open.pop() !== token.id) return false;
  }
  return !open.length;
}

/** One UTF-16 code unit of the new text, with its formatting. */
interface Unit {
  char: string;
  /** The style of the numbered tags around the character. It is absent outside all tags. */
  style?: Style;
  /**
   * The style that Markdown gives the character. It overrides the style of the tags, so that a reply can
   * change a link's address.
   */
  markdownStyle?: Style;
}

/** Removes the inline objects. Where one stood between two spaces, one of the spaces is removed too. */
function withoutObjects(units: Unit[]): Unit[] {
  const kept: Unit[] = [];
  units.forEach((unit, at) => {
    const doubles = unit.char === ' ' && units[at - 1]?.char === OBJECT && kept.at(-1)?.char === ' ';
    if (unit.char !== OBJECT && !doubles) kept.push(unit);
  });
  return kept;
}

function trimmed(units: Unit[]): Unit[] {
  const shows = (unit: Unit) => /\S/.test(unit.char);
  return units.slice(Math.max(0, units.findIndex(shows)), units.findLastIndex(shows) + 1);
}

/**
 * Reads the new text of a segment. Its numbered tags say where the formatting goes. If the reply leaves a tag
 * out or breaks the tags, the formatting stays with the words that had it, as it does for a plain-text reply.
 */
export function readSegment(passage: Passage, reply: string): NewText {
  return readTokens(
    passage,
    splitTags(passage.source.kind === 'code' ? reply : reply.replace(/\s*\n\s*\n\s*/g, BLOCK_BREAK)),
  );
}

/** Does the work of `readSegment` for a text that has been split into tags and text. */
export function readTokens(passage: Passage, tokens: StyledToken[]): NewText {
  const { meanings } = tagged(passage);
  const objects: number[] = [];
  const unused = new Set(meanings);
  const open: Style[] = [];
  const all: Unit[] = [];
  for (const token of tokens) {
    if (token.type === 'text') {
      const style = open.length ? open.reduce(extendStyle) : undefined;
      for (const char of token.text.split('')) all.push({ char, style, markdownStyle: token.style });
      continue;
    }
    const meaning = meanings[token.id - 1];
    if (meaning?.type === 'run') {
      if (token.type === 'open') open.push(meaning.style);
      else open.pop();
      unused.delete(meaning);
    } else if (meaning && token.type !== 'close') {
      if (meaning.type === 'object') objects.push(meaning.offset);
      all.push({ char: meaning.type === 'object' ? OBJECT : SOFT_BREAK });
    }
  }

  const isSound = isWellFormed(tokens, meanings);
  const objectCount = meanings.filter((meaning) => meaning.type === 'object').length;
  // The reply decides where inline objects go only if it has each of them exactly once. Otherwise they stay
  // where they are.
  const placesObjects = isSound && objects.length === objectCount && new Set(objects).size === objectCount;
  const units = trimmed(placesObjects ? all : withoutObjects(all));
  const text = units.map((unit) => unit.char).join('');
  const withMarkdownStyle = (index: number, style: Style) =>
    extendStyle(units[index]!.markdownStyle ?? PLAIN, style);
  if (!isSound)
    return units.some(({ markdownStyle }) => markdownStyle) ? { text, restyle: withMarkdownStyle } : { text };

  // Text outside all tags is plain, except that it keeps an inherited style whose tag the reply never used.
  const untagged = new Set([...unused].map((meaning) => (meaning.type === 'run' ? meaning.style : PLAIN)));
  const restyle = (index: number, inherited: Style) =>
    withMarkdownStyle(index, units[index]!.style ?? (untagged.has(inherited) ? inherited : PLAIN));
  return { text, restyle, objects: placesObjects && objectCount ? objects : undefined };
}
