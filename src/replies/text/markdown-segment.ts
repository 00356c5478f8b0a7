// Reads a segment whose new text is Markdown and also holds numbered tags, such as `<1>…</1>`.

import type { Segment } from '../../protocol/types.js';
import type { NewText } from '../../edits/diff/texts.js';
import { BLOCK_BREAK, type Run, isBlank } from '../../edits/document/block.js';
import type { Passage } from '../../edits/document/passage.js';
import type { Style } from '../../edits/document/style.js';
import { NUMBERED_TAG, unescapeText } from '../../edits/document/tags.js';
import { type ReplyBlock, type RichReader, replyBlocksOf } from './new-blocks.js';
import { type StyledToken, readTokens } from './read-segment.js';
import { BLOCK_SYNTAX, type ReplyText, asBulletedList, literalIn } from './reply-text.js';
import { typesFor } from './lines.js';

/**
 * While the text is parsed as Markdown, each numbered tag is replaced by a plain word between two of these
 * characters, so that the parser passes it through. U+FDD0 is a Unicode noncharacter, which real text does
 * not contain.
 */
const TAG_DELIMITER = '\ufdd0';
const DELIMITED_TAG = /\ufdd0(open|close|empty)(\d+)\ufdd0/;

/**
 * Returns a segment's text prepared for parsing as Markdown, if it is marked as Markdown or has lines that
 * start with "•". Returns `undefined` for plain text.
 */
export function markdownOf({ text, format }: Segment, { text: source }: Passage): ReplyText | undefined {
  if (format !== 'markdown') return asBulletedList(text, source);
  const literal = literalIn(source);
  // If the model returns the text unchanged but marks it as Markdown, it wants typed markers such as "- " to
  // become real lists and headings.
  if (unescapeText(text) === source)
    literal.markdown = literal.markdown.filter((name) => !BLOCK_SYNTAX.includes(name));
  return { text, format, literal };
}

/** Parses a segment's Markdown into blocks. The numbered tags stay in the text, in their delimited form. */
export function blocksOfMarkdown(reply: ReplyText, rich: RichReader): ReplyBlock[] {
  const text = reply.text
    .replaceAll(TAG_DELIMITER, '')
    .replace(
      NUMBERED_TAG,
      (_tag, close, id: string, empty) =>
        `${TAG_DELIMITER}${close ? 'close' : empty ? 'empty' : 'open'}${id}${TAG_DELIMITER}`,
    )
    // Markdown does not decode entities in code spans, so the segment's `&lt;` and `&amp;` are decoded here.
    .replace(/`[^`]+`/g, (code) => (reply.literal.markdown.includes('codespan') ? code : unescapeText(code)));
  return replyBlocksOf(rich.read({ ...reply, text }), rich, ({ name }) => name === 'blockQuote');
}

/** Parses a segment's Markdown into blocks, and drops its numbered tags. */
export function withoutTags(reply: ReplyText, rich: RichReader): ReplyBlock[] {
  return replyBlocksOf(rich.read({ ...reply, text: reply.text.replace(NUMBERED_TAG, '') }), rich);
}

/**
 * Splits a run into text and numbered tags. The split gives three entries for each tag: the text before it,
 * its type and its number.
 */
function tokensOf({ text, style }: Run): StyledToken[] {
  return text.split(DELIMITED_TAG).flatMap((part, at, parts): StyledToken[] => {
    if (at % 3 === 0) return part ? [{ type: 'text', text: part, style }] : [];
    return at % 3 === 1 ? [{ type: part as 'open', id: Number(parts[at + 1]) }] : [];
  });
}

/**
 * Returns the new text of a passage from the blocks of its Markdown segment. All the blocks must be text
 * blocks.
 */
export function readMarkdownBlocks(passage: Passage, blocks: ReplyBlock[]): NewText {
  const gap: StyledToken = { type: 'text', text: BLOCK_BREAK };
  const read = readTokens(
    passage,
    blocks.flatMap(({ runs }, at) => [...(at ? [gap] : []), ...runs.flatMap(tokensOf)]),
  );
  const stated = blocks.map(({ type }) => type);
  // When only part of a paragraph was selected and becomes a heading or an item, the rest is split off and
  // stays a paragraph.
  const { source, from, to } = passage;
  const before = stated[0] && !isBlank(source.text.slice(0, from)) ? BLOCK_BREAK : '';
  const after = stated.at(-1) && !isBlank(source.text.slice(to)) ? BLOCK_BREAK : '';
  const all = [...(before ? [undefined] : []), ...stated, ...(after ? [undefined] : [])];
  const types = typesFor({ ...passage, whole: passage.whole || !!after }, all, 'any');
  const restyle = (index: number, inherited: Style) => {
    const at = index - before.length;
    return read.restyle && at >= 0 && at < read.text.length ? read.restyle(at, inherited) : inherited;
  };
  return { ...read, text: before + read.text + after, types, restyle };
}
