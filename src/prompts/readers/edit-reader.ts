import { untaggedText } from '../../edits/document/tags.js';
import { escapeText } from '../../html/serialise.js';
import { cleanText } from '../../replies/text/clean-text.js';
import { isReasoningTag } from '../../replies/text/reasoning.js';
import { readReplyText, syntaxIn } from '../../replies/text/reply-text.js';
import { changedSegments } from '../../replies/segment-checks.js';
import { invalidReply } from '../../protocol/response.js';
import type { AiResponse, Segment } from '../../protocol/types.js';
import { type Display, type Reader, type SentRequest, writableIn } from './reader.js';
import { MissingEdits } from './damage.js';
import { plainResponse } from './plain-reply.js';
import { type Tag, type Token, attributesOfTag, isNumbered } from './scanner.js';

/** The names of the tags that make up the reply's notation, as opposed to its content. */
const FORMAT_TAG = /^(?:segment|reason|unchanged|document(?:-\d+)?)$/;
const ID = /\bid\s*=\s*["'“”]?\s*([\w.:-]+)/i;

/**
 * Reads a new version of the text. It expects `<segment>` elements, and falls back to plain text if the model
 * ignored that format.
 */
export class EditReader implements Reader {
  /**
   * The segments read so far. This is `undefined` until a `<segment>` or `<unchanged/>` shows that the reply
   * follows the format.
   */
  #segments: Segment[] | undefined;
  /** The segment whose text is being read. */
  #open: Segment | undefined;
  /** While a `<reason>` is being read, the segment or plain reply that it explains. */
  #explained: { reason?: string } | undefined;
  /** The reply ended in the middle of a tag. */
  #isCut = false;
  #isReasoning = false;
  #gaps = new MissingEdits();
  /** The reply as plain text, which is used if no segment ever arrives. */
  readonly #plain = { tokens: [] as Token[], reason: '' };

  constructor(
    private readonly request: SentRequest,
    private readonly display: Display,
    private readonly withStructure = false,
  ) {}

  read(scanned: Token): void {
    if (this.#skipsReasoning(scanned)) return;
    const token: Token = this.#isWritersText(scanned) ? { type: 'text', raw: scanned.raw } : scanned;
    this.#gaps.read(token);
    if (token.type === 'cut-tag') this.#isCut = true;
    else if ('name' in token && FORMAT_TAG.test(token.name)) this.#readFormatTag(token);
    else if (this.#explained) this.#explained.reason += token.type === 'entity' ? token.char : wordsOf(token);
    else if (this.#open) {
      this.#open.text += asSegmentText(token);
      this.#show(token);
    } else if (!this.#segments) {
      this.#plain.tokens.push(token);
      this.#show(token);
    }
  }

  response(): AiResponse {
    if (this.#open || this.#isCut) throw invalidReply('it ends in the middle of a segment');
    if (!this.#segments) {
      const plain = plainResponse(this.#plain.tokens, cleanReason(this.#plain.reason), this.request);
      // What is left of segments that lost their tags is not the whole text, and would delete the other passages.
      if (plain.result && this.request.segments.length > 1) this.#gaps.assertTagged();
      return plain;
    }
    if (this.withStructure || this.#segments.some(({ text }) => !text.trim())) this.#gaps.assertNone();
    const segments = this.#segments.map(({ id, text, reason = '', group }) => ({
      ...(group && { group }),
      id,
      text: cleanText(text).trim(),
      ...(cleanReason(reason) && { reason: cleanReason(reason) }),
    }));
    const sent = writableIn(this.request);
    const changed = changedSegments(segments, sent);
    return {
      segments: this.withStructure
        ? changed.map((segment) =>
            withFormat(
              segment,
              sent.find(({ id }) => id === segment.id)!,
            ),
          )
        : changed,
    };
  }

  /** Whether a token belongs to reasoning that did not open the reply, and so has passed the reasoning filter. */
  #skipsReasoning(token: Token): boolean {
    if (!('name' in token) || !isReasoningTag(token.name) || this.request.source.includes(token.raw))
      return this.#isReasoning;
    if (token.type === 'open') this.#isReasoning = !this.#open && !this.#explained;
    else if (this.#isReasoning) this.#isReasoning = false;
    else if (this.#open ?? this.#explained) return false;
    // Some servers put the opening tag into the prompt. The closing tag then means that everything so far was
    // reasoning, and must be discarded.
    else if (token.type === 'close') this.#startOver();
    return token.type !== 'open' || this.#isReasoning;
  }

  #startOver(): void {
    this.#segments = this.#open = this.#explained = undefined;
    this.#gaps = new MissingEdits();
    Object.assign(this.#plain, { tokens: [], reason: '' });
    this.display.paragraph();
  }

  /**
   * Whether a token that looks like markup is really text. That is mainly so when the writer's text contains
   * the same characters, and the model repeated them without escaping.
   */
  #isWritersText(token: Token): boolean {
    if (token.type === 'text') return false;
    const { source, segments } = this.request;
    if (token.type === 'cut-tag') return !this.#segments && this.#plain.tokens.length > 0;
    if (token.type === 'fence') return Boolean(this.#open ?? this.#explained) || source.includes('```');
    if (token.type === 'entity') {
      return !segments.length || (!'<>&'.includes(token.char) && source.includes(token.raw));
    }
    if (!('name' in token)) return false;
    if (isNumbered(token)) return !this.#open && source.includes(token.raw);
    if (!FORMAT_TAG.test(token.name)) {
      return Boolean(this.#open) || !isHtml(token) || source.includes(token.raw);
    }
    const isDue = token.name === 'segment' ? segments.length > 0 : this.#segments && !this.#open;
    return !isDue && source.includes(token.raw);
  }

  #readFormatTag({ name, type, raw }: Tag): void {
    this.#explained = undefined;
    if (name === 'reason' && type === 'open') {
      this.#open = undefined;
      this.#explained = Object.assign(this.#segments?.at(-1) ?? this.#plain, { reason: '' });
    } else if (name === 'unchanged') {
      this.#segments ??= [];
      // In an empty segment, `<unchanged/>` means that the segment stays as it is. The segment is dropped,
      // because an empty text would delete the passage.
      if (this.#open && !this.#open.text.trim()) {
        this.#segments.pop();
        this.#open = undefined;
      }
    } else if (name === 'segment') {
      this.#open =
        type === 'open'
          ? { id: ID.exec(raw)?.[1] ?? '', text: '', group: attributesOfTag({ raw }).group }
          : undefined;
      if (type === 'close') return;
      this.#segments ??= [];
      if (this.#open) this.#segments.push(this.#open);
      this.display.paragraph();
    }
  }

  #show(token: Token): void {
    if (token.type === 'text') this.display.write(token.raw);
    else if (token.type === 'entity') this.display.write(token.char);
    else if (token.type === 'empty' || ('name' in token && token.name === 'p')) this.display.space();
  }
}

/** Marks a segment as Markdown if it has Markdown syntax that the original segment did not have. */
function withFormat(segment: Segment, sent: Segment): Segment {
  const [old, words] = [untaggedText([sent]), untaggedText([segment])];
  // A single line that starts like the German date "3. Mai" is not a numbered list, unless the number is all
  // that was added.
  const isDate = /^\d{1,3}[.)] [^\n]*$/.test(words) && words.replace(/^\S+ /, '') !== old;
  const known = syntaxIn(old);
  if (
    syntaxIn(words).every((name) => known.includes(name) || (isDate && name === 'list')) ||
    sent.kind === 'code'
  )
    return segment;
  return {
    ...segment,
    text: isDate && !known.includes('list') ? segment.text.replace(/^(\d+)([.)])/, '$1\\$2') : segment.text,
    format: 'markdown',
  };
}

const isHtml = ({ name }: Tag) => readReplyText(`</${name}>`, '').format === 'html';
const wordsOf = (token: Token) => (token.type === 'text' ? token.raw : '');
/** Normalises a reason to one trimmed line. */
export const cleanReason = (reason: string) => cleanText(reason).replace(/\s+/g, ' ').trim();

function asSegmentText(token: Token): string {
  if (token.type === 'entity') return escapeText(token.char);
  return token.type === 'text' ? escapeText(token.raw) : token.raw;
}
