import type { Segment } from '../protocol/types.js';
import type { NewText } from '../edits/diff/new-text.js';
import { BLOCK_BREAK, type Run, isBlank } from '../edits/document/block.js';
import type { Passage } from '../edits/document/passage.js';
import type { Style } from '../edits/document/style.js';
import { NUMBERED_TAG, unescapeText } from '../edits/document/tags.js';
import { type ReplyBlock, type RichReader, replyBlocksOf } from './new-blocks.js';
import { type StyledPiece, readPieces } from './read-segment.js';
import { BLOCK_SYNTAX, type ReplyText, asBulletedList, literalIn } from './reply-text.js';
import { typesFor } from './stated-types.js';

/** Stands on each side of a numbered tag while the text is read as Markdown. No real text has this character. */
const SHIELD = '\ufdd0';
const SHIELDED = /\ufdd0(open|close|empty)(\d+)\ufdd0/;

/** A segment's text as Markdown, if it is that or has typed bullets. */
export function markdownOf({ text, format }: Segment, { text: source }: Passage): ReplyText | undefined {
  if (format !== 'markdown') return asBulletedList(text, source);
  const literal = literalIn(source);
  // Sent back as it was and called Markdown, a typed "- " can only mean a list.
  if (unescapeText(text) === source)
    literal.markdown = literal.markdown.filter((name) => !BLOCK_SYNTAX.includes(name));
  return { text, format, literal };
}

/** Its blocks, with the numbered tags still in their text. */
export function blocksOfMarkdown(reply: ReplyText, rich: RichReader): ReplyBlock[] {
  const text = reply.text
    .replaceAll(SHIELD, '')
    .replace(
      NUMBERED_TAG,
      (_tag, close, id: string, empty) =>
        `${SHIELD}${close ? 'close' : empty ? 'empty' : 'open'}${id}${SHIELD}`,
    )
    // Markdown takes the characters of code as they stand.
    .replace(/`[^`]+`/g, (code) => (reply.literal.markdown.includes('codespan') ? code : unescapeText(code)));
  return replyBlocksOf(rich.read({ ...reply, text }), rich, ({ name }) => name === 'blockQuote');
}

/** The same with the tags taken out. */
export function withoutTags(reply: ReplyText, rich: RichReader): ReplyBlock[] {
  return replyBlocksOf(rich.read({ ...reply, text: reply.text.replace(NUMBERED_TAG, '') }), rich);
}

function piecesOf({ text, style }: Run): StyledPiece[] {
  return text.split(SHIELDED).flatMap((part, at, parts): StyledPiece[] => {
    if (at % 3 === 0) return part ? [{ type: 'text', text: part, style }] : [];
    return at % 3 === 1 ? [{ type: part as 'open', id: Number(parts[at + 1]) }] : [];
  });
}

/** The new text of a passage, from blocks that are all text. */
export function readMarkdownBlocks(passage: Passage, blocks: ReplyBlock[]): NewText {
  const gap: StyledPiece = { type: 'text', text: BLOCK_BREAK };
  const read = readPieces(
    passage,
    blocks.flatMap(({ runs }, at) => [...(at ? [gap] : []), ...runs.flatMap(piecesOf)]),
  );
  const stated = blocks.map(({ type }) => type);
  // Of a block that is selected in part, the rest stays the paragraph that it is.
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
