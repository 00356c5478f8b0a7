import { escapeText, splitTags } from '../../edits/document/tags.js';
import { readReplyText } from '../../replies/reply-text.js';
import { changedSegments } from '../../replies/segment-checks.js';
import { invalidReply } from '../../protocol/response.js';
import type { AiResponse, Segment } from '../../protocol/types.js';
import { asPartialReply } from './partial-reply.js';
import type { Sent } from './reader.js';
import { type Token, charactersOf, isNumbered } from './scanner.js';

const SAYS_UNCHANGED =
  /^no (?:change|edit|correction|error)s? (?:is |are |was |were )?(?:needed|necessary|required|found|made)[.!]?$/i;
/** An id as a JSON value, or as the label of a line. */
const STRAY_ID = /"id"\s*:\s*"([\w.:-]+)"|^[[(]?([a-z]+\d+)[\]):]/gim;

function tagsOf(text: string): string {
  const tags = splitTags(text).flatMap((piece) => (piece.type === 'text' ? [] : `${piece.type} ${piece.id}`));
  return tags.sort().join();
}

/** Some models drop the wrappers but repeat every block with its tags. Read as segments, that keeps formatting. */
function asSegments(tokens: Token[], { segments, source }: Sent): Segment[] | undefined {
  const isTagged = (token: Token) => token.type === 'text' || token.type === 'entity' || isNumbered(token);
  const body = tokens.filter(({ type }) => type !== 'fence');
  if (!body.some(isNumbered) || !body.every(isTagged)) return undefined;
  const tagged = body.map((token) => (isNumbered(token) ? token.raw : escapeText(charactersOf(token))));
  const { text } = readReplyText(tagged.join(''), source);
  const blocks = [text.split(/\n\s*\n/), text.split(/\n+/)].find(
    (split) =>
      split.length === segments.length &&
      split.every((block, at) => tagsOf(block) === tagsOf(segments[at]!.text)),
  );
  return blocks?.map((block, at) => ({ id: segments[at]!.id, text: block.trim() }));
}

function asText(tokens: Token[], { source }: Sent): string {
  const isHtml = readReplyText(tokens.map(({ raw }) => raw).join(''), source).format === 'html';
  // Out of its segment, `<2/>` could be an object, which the page keeps anyway, or a line break, which it does not.
  const hasLineBreaks = /[^\n]\n[^\n]/.test(source);
  const pieces = tokens.map((token, at) => {
    if (!isNumbered(token)) return isHtml ? token.raw : charactersOf(token);
    const isBreak = token.type === 'empty' && hasLineBreaks && /\S$/.test(tokens[at - 1]?.raw ?? '');
    return isBreak ? '\n' : '';
  });
  return readReplyText(pieces.join(''), source).text;
}

/** Reads a reply that is the new text and no more. The page aligns it with the old one. */
export function plainResponse(tokens: Token[], reason: string, sent: Sent): AiResponse {
  const explained = reason ? { reason } : {};
  const segments = asSegments(tokens, sent);
  if (segments) return { segments: changedSegments(segments, sent.segments), ...explained };

  const result = asText(tokens, sent);
  if (SAYS_UNCHANGED.test(result)) return { segments: [] };
  const ids = new Set(sent.segments.map(({ id }) => id));
  for (const [, inJson, asLabel] of result.matchAll(STRAY_ID)) {
    const id = inJson ?? asLabel!;
    if (ids.has(id) && !sent.source.toLowerCase().includes(id)) {
      throw invalidReply('the model answered in a format of its own');
    }
  }
  const partial = asPartialReply(result, sent);
  return partial
    ? { segments: changedSegments(partial, sent.segments), ...explained }
    : { result, ...explained };
}
