// The readers of replies that may hold insertions and operations: in the chat, and in Ask AI.

import { isEditOperation } from '../../replies/operations/index.js';
import { cleanText } from '../../replies/text/clean-text.js';
import { dedented } from '../../replies/text/reply-text.js';
import { unknownSegment } from '../../replies/segment-checks.js';
import { emptyReply, invalidReply } from '../../protocol/response.js';
import type { AiResponse, SegmentInsertion } from '../../protocol/types.js';
import { itemsOf } from '../view-items.js';
import { Display, type Reader, type SentRequest } from './reader.js';
import { EditReader, cleanReason } from './edit-reader.js';
import { MissingEdits, withoutRepeats } from './damage.js';
import { type ReplyElement, operationsOf } from './operations.js';
import { type Tag, type Token, attributesOfTag, charactersOf, isNumbered } from './scanner.js';

const HAS_ID = /\bid\s*=/i;
/**
 * Matches the `after` or `before` attribute of an insertion, with any kind of quotation marks or none, and
 * captures its name and id.
 */
const PLACE = /\b(after|before)\s*=\s*["'“”]?\s*([\w.:-]+)/i;

const isTag = (token: Token, type: Tag['type'], name: string): token is Tag =>
  token.type === type && 'name' in token && token.name === name;

/**
 * Reads a chat reply, which is an answer in Markdown with any edits that it proposes. Only the answer is
 * shown while it streams.
 */
export class ChatReader implements Reader {
  /** The reader to which the `<segment>` elements are passed on. Its text is not shown. */
  readonly #segments: EditReader;
  /** The `<insert>` elements and the operations read so far. */
  readonly #inserts: ReplyElement[] = [];
  /** The kind of element that is open. `insert` also stands for any operation. */
  #inside: 'segment' | 'insert' | 'reason' | undefined;
  /**
   * The kind of the last edit, which a following `<reason>` explains. It is cleared when the answer's text
   * resumes.
   */
  #latest: 'segment' | 'insert' | undefined;
  #hasSegments = false;
  readonly #gaps = new MissingEdits();
  /** The reply ended in the middle of a tag. */
  #isCut = false;
  /**
   * An opening code fence that is not shown yet. What follows decides whether it wraps edits, and is dropped,
   * or starts code in the answer.
   */
  #heldFence = '';
  /** What the open code fence contains, if one is open. */
  #fence: 'code' | 'edits' | undefined;

  constructor(
    private readonly sent: SentRequest,
    private readonly display: Display,
    private readonly withStructure: boolean,
  ) {
    this.#segments = new EditReader(sent, new Display(() => {}), withStructure);
  }

  /** Whether the reply so far has an insertion or an operation, rather than only segments. */
  get hasOtherEdits(): boolean {
    return this.#inserts.length > 0;
  }

  /** Whether the last edit read is a `<segment>`. */
  get isAtSegment(): boolean {
    return this.#latest === 'segment';
  }

  get #isInHtml(): boolean {
    return this.#inside === 'insert' && this.#inserts.at(-1)!.tag.name === 'set-html';
  }

  read(token: Token): void {
    if (token.type === 'text' || !this.#isQuoted(token)) this.#gaps.read(token);
    if (this.#isInHtml) this.#readHtml(token);
    else if (this.#opensEdit(token)) this.#open(token);
    else if (this.#latest && isTag(token, 'open', 'reason') && !this.#isQuoted(token)) {
      this.#inside = 'reason';
      if (this.#latest === 'segment') this.#segments.read(token);
    } else if (this.#inside) this.#readEdit(token);
    else this.#readAnswer(token);
  }

  /**
   * Returns the edits of the finished reply, without the lists that are empty. Throws if the reply ends
   * within an edit.
   */
  edits(): Pick<AiResponse, 'segments' | 'insertions' | 'operations'> {
    const isOpen =
      this.#inside === 'segment' ||
      this.#isInHtml ||
      (this.#inside === 'insert' && this.#inserts.at(-1)!.tag.name.startsWith('insert'));
    if (this.#isCut || isOpen) throw invalidReply('it ends in the middle of an edit');
    if (this.#hasSegments || this.hasOtherEdits) this.#gaps.assertNone();
    const segments = (this.#hasSegments && this.#segments.response().segments) || [];
    const written = withoutRepeats(this.#inserts).map((insert) => ({
      ...insert,
      reason: cleanReason(insert.reason),
    }));
    const insertions = written
      .filter(({ tag }) => tag.name === 'insert')
      .map((insert) => this.#insertionOf(insert))
      .filter(({ text }) => text);
    const operations = operationsOf(
      written.filter(({ tag }) => tag.name !== 'insert'),
      this.sent,
      segments,
    );
    return Object.fromEntries(
      Object.entries({ segments, insertions, operations }).filter(([, list]) => list.length),
    );
  }

  response(): AiResponse {
    const edits = this.edits();
    const all = Object.values(edits).flat();
    this.display.write(this.#heldFence);
    if (!this.display.text) {
      // If the model wrote edits but no answer, the reasons of its edits serve as the answer.
      const reasons = new Set(all.map(({ reason }) => reason ?? ''));
      this.display.write([...reasons].join(' '));
    }
    const message = cleanText(this.display.text);
    if (!message && !all.length) throw emptyReply();
    return { message, format: 'markdown', ...edits };
  }

  /**
   * Whether the writer's text contains this very markup. If so, the model is quoting it, and it is read as
   * text.
   */
  #isQuoted({ raw }: Token): boolean {
    return this.sent.source.includes(raw);
  }

  #opensEdit(token: Token): token is Tag {
    if (!this.sent.segments.length || !('name' in token) || token.type === 'close') return false;
    if (this.withStructure && isEditOperation(token.name))
      return token.raw.includes('=') && !this.#isQuoted(token);
    const isEdit = token.name === 'segment' ? HAS_ID.test(token.raw) : PLACE.test(token.raw);
    return isEdit && ['segment', 'insert'].includes(token.name) && !this.#isQuoted(token);
  }

  #open(tag: Tag): void {
    if (this.#inside === 'segment') this.#segments.read({ type: 'close', name: 'segment', raw: '' });
    if (this.#heldFence) this.#fence = 'edits';
    this.#heldFence = '';
    this.#latest = tag.name === 'segment' ? 'segment' : 'insert';
    this.#inside = tag.type === 'open' ? this.#latest : undefined;
    if (this.#latest === 'insert') this.#inserts.push({ tag, text: '', reason: '' });
    else this.#segments.read(tag);
    this.#hasSegments ||= this.#latest === 'segment';
    this.display.paragraph();
  }

  /** Everything up to the end of a `<set-html>` is its HTML, whatever tags it has. */
  #readHtml(token: Token): void {
    if (isTag(token, 'close', 'set-html')) this.#inside = undefined;
    else this.#inserts.at(-1)!.text += token.raw;
  }

  #readEdit(token: Token): void {
    const insert = this.#inserts.at(-1)!;
    const closes = [this.#inside!, this.#latest === 'insert' ? insert.tag.name : 'segment'].some((name) =>
      isTag(token, 'close', name),
    );
    if (this.#latest === 'segment') this.#segments.read(token);
    else if (!closes && !this.#isFormatting(token)) {
      if (this.#inside === 'insert') insert.text += token.raw;
      else insert.reason += charactersOf(token);
    }
    if (closes) this.#inside = undefined;
  }

  /**
   * Whether a token is a numbered formatting tag. Those mean nothing outside a segment, and are dropped
   * there.
   */
  #isFormatting(token: Token): boolean {
    return this.sent.segments.length > 0 && isNumbered(token) && !this.#isQuoted(token);
  }

  /**
   * Shows a token as part of the answer, except for stray tags of the edit notation and code fences around
   * edits.
   */
  #readAnswer(token: Token): void {
    const isLeftover =
      'name' in token &&
      (/^(?:segment|insert|reason|document|selection)$/.test(token.name) || isEditOperation(token.name));
    if (this.#isFormatting(token) || isTag(token, 'empty', 'unchanged') || (this.#latest && isLeftover))
      return;
    if (token.type === 'cut-tag' && (this.#latest || token.raw.includes(' '))) this.#isCut = true;
    else if (token.type === 'fence' && this.#fence === 'edits') this.#fence = undefined;
    else if (token.type === 'fence' && !this.#fence) {
      this.#fence = 'code';
      this.#heldFence = token.raw;
    } else if (this.#heldFence && !token.raw.trim()) this.#heldFence += token.raw;
    else {
      this.display.write(this.#heldFence + token.raw);
      this.#heldFence = '';
      if (token.type === 'fence') this.#fence = undefined;
      if (token.raw.trim()) this.#latest = undefined;
    }
  }

  /**
   * Turns an `<insert>` element into an insertion. By default `after` names the segment that the insertion follows,
   * because pages of older versions understand nothing else. With `withStructure`, the exact place is given too:
   * `before` is set, or `after` names an image, an object or a wrapper.
   */
  #insertionOf({ tag, text, reason }: ReplyElement): SegmentInsertion {
    const [, side = '', named = ''] = PLACE.exec(tag.raw)!;
    const isBefore = side.toLowerCase() === 'before';
    const items = itemsOf(this.sent);
    const wrapper = this.sent.wrappers?.find(({ id }) => id === named);
    const at = items.findIndex(({ id }) => id === (wrapper?.[isBefore ? 'first' : 'last'] ?? named));
    if (at < 0) throw unknownSegment(named);
    const after = items.slice(0, at + Number(!isBefore)).findLast(({ type }) => type === 'segment')?.id;
    const { group } = attributesOfTag(tag);
    const exact = this.withStructure && (isBefore ? { before: named } : { after: named });
    return {
      ...(after !== undefined && { after }),
      ...exact,
      text: dedented(cleanText(text)),
      ...(reason && { reason }),
      ...(group && { group }),
    };
  }
}

/**
 * Reads the reply to an instruction in Ask AI. That is a new version of the text, or else the same insertions
 * and operations that a chat reply can have. Two readers run side by side until the reply shows which it is.
 */
export class InstructedReader implements Reader {
  readonly #text: EditReader;
  readonly #edits: ChatReader;

  constructor(sent: SentRequest, display: Display) {
    this.#text = new EditReader(sent, display, true);
    this.#edits = new ChatReader(sent, new Display(() => {}), true);
  }

  read(token: Token): void {
    this.#edits.read(token);
    if (!this.#edits.hasOtherEdits || this.#edits.isAtSegment) this.#text.read(token);
  }

  response(): AiResponse {
    return this.#edits.hasOtherEdits ? { segments: [], ...this.#edits.edits() } : this.#text.response();
  }
}
