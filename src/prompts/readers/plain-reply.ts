// Reads a reply to an editing request in which the model used no `<segment>` elements.

import { splitTags } from '../../edits/document/tags.js';
import { escapeText } from '../../html/serialise.js';
import { readReplyText } from '../../replies/text/reply-text.js';
import { changedSegments } from '../../replies/segment-checks.js';
import { invalidReply } from '../../protocol/response.js';
import type { AiResponse, Segment } from '../../protocol/types.js';
import { asPartialReply } from './partial-reply.js';
import type { SentRequest } from './reader.js';
import { type Token, charactersOf, isNumbered } from './scanner.js';

/** Matches a reply such as "No changes needed.", which must not replace the text. */
const SAYS_UNCHANGED =
  /^no (?:change|edit|correction|error)s? (?:is |are |was |were )?(?:needed|necessary|required|found|made)[.!]?$/i;
/**
 * Matches a segment id in a format that the model made up: as the value of `"id"` in JSON, or at the start of
 * a line as in `[s1]` or `s1:`.
 */
const STRAY_ID = /"id"\s*:\s*"([\w.:-]+)"|^[[(]?([a-z]+\d+)[\]):]/gim;

function tagsOf(text: string): string {
  const tags = splitTags(text).flatMap((piece) => (piece.type === 'text' ? [] : `${piece.type} ${piece.id}`));
  return tags.sort().join();
}

/**
 * Some models omit the `<segment>` elements but repeat every block with its numbered tags. This reads such a
 * reply as segments, which preserves the formatting. It returns `undefined` for any other reply.
 */
function asSegments(tokens: Token[], { segments, source }: SentRequest): Segment[] | undefined {
  const isTagged = (token: Token) => token.type === 'text' || token.type === 'entity' || isNumbered(token);
  if (!tokens.some(isNumbered) || !tokens.every((token) => token.type === 'fence' || isTagged(token)))
    return undefined;
  // A fence loses its label, because models call text with numbered tags XML or HTML.
  const tagged = tokens.map((token) =>
    token.type === 'fence' ? '```' : isNumbered(token) ? token.raw : escapeText(charactersOf(token)),
  );
  const { text } = readReplyText(tagged.join(''), source);
  if (text.includes('```') && !source.includes('```')) return undefined;
  const blocks = [text.split(/\n\s*\n/), text.split(/\n+/)].find(
    (split) =>
      split.length === segments.length &&
      split.every((block, at) => tagsOf(block) === tagsOf(segments[at]!.text)),
  );
  return blocks?.map((block, at) => ({ id: segments[at]!.id, text: block.trim() }));
}

/** Returns the reply as one text, without its numbered tags. */
function asText(tokens: Token[], { source }: SentRequest): string {
  const isHtml = readReplyText(tokens.map(({ raw }) => raw).join(''), source).format === 'html';
  // Outside a segment, a tag like `<2/>` may be an inline object or a line break. The page keeps objects
  // anyway but not line breaks, so the tag becomes a newline if the writer's text has line breaks.
  const hasLineBreaks = /[^\n]\n[^\n]/.test(source);
  const pieces = tokens.map((token, at) => {
    if (!isNumbered(token)) return isHtml ? token.raw : charactersOf(token);
    const isBreak = token.type === 'empty' && hasLineBreaks && /\S$/.test(tokens[at - 1]?.raw ?? '');
    return isBreak ? '\n' : '';
  });
  return readReplyText(pieces.join(''), source).text;
}

/**
 * Turns a reply with no `<segment>` elements into a response. Where its blocks can be matched to segments,
 * the response has segments. Otherwise it has the whole text, which the page aligns with the old text.
 */
export function plainResponse(tokens: Token[], reason: string, sent: SentRequest): AiResponse {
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
