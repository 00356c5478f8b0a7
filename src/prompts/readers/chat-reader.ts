import { cleanText } from '../../edits/reply/reply-text.js';
import { emptyReply, invalidReply } from '../../protocol/response.js';
import type { AiResponse, SegmentInsertion } from '../../protocol/types.js';
import { Display } from './display.js';
import { EditReader, isNumbered, tidy } from './edit-reader.js';
import type { Reader, Sent } from './reader.js';
import type { Tag, Token } from './scanner.js';

const HAS_ID = /\bid\s*=/i;
const PLACE = /\b(after|before)\s*=\s*["'“”]?\s*([\w.:-]+)/i;

interface Insert {
  tag: string;
  text: string;
  reason: string;
}

const isTag = (token: Token, type: Tag['type'], name: string): token is Tag =>
  token.type === type && 'name' in token && token.name === name;

/** Reads a chat reply: an answer in Markdown, which alone is shown, and the edits that it proposes. */
export class ChatReader implements Reader {
  readonly #segments: EditReader;
  readonly #inserts: Insert[] = [];
  /** The element being read. */
  #inside: 'segment' | 'insert' | 'reason' | undefined;
  /** What a `<reason>` would explain: the edit just before it. */
  #latest: 'segment' | 'insert' | undefined;
  #hasSegments = false;
  #isCut = false;
  /** A fence, until it shows whether it wraps edits or belongs to the answer. */
  #heldFence = '';
  #fence: 'code' | 'edits' | undefined;

  constructor(
    private readonly sent: Sent,
    private readonly display: Display,
  ) {
    this.#segments = new EditReader(sent, new Display(() => {}));
  }

  read(token: Token): void {
    if (this.#opensEdit(token)) this.#open(token);
    else if (this.#latest && isTag(token, 'open', 'reason') && !this.#quotes(token)) {
      this.#inside = 'reason';
      if (this.#latest === 'segment') this.#segments.read(token);
    } else if (this.#inside) this.#readEdit(token);
    else this.#readAnswer(token);
  }

  response(): AiResponse {
    if (this.#isCut || this.#inside === 'segment' || this.#inside === 'insert') {
      throw invalidReply('it ends in the middle of an edit');
    }
    const segments = (this.#hasSegments && this.#segments.response().segments) || [];
    const insertions = this.#inserts.map((insert) => this.#placed(insert)).filter(({ text }) => text);
    this.display.write(this.#heldFence);
    if (!this.display.text) {
      // A model that only edits has still said why.
      const reasons = new Set([...segments, ...insertions].map(({ reason }) => reason ?? ''));
      this.display.write([...reasons].join(' '));
    }
    const message = cleanText(this.display.text);
    if (!message && !segments.length && !insertions.length) throw emptyReply();
    return {
      message,
      format: 'markdown',
      ...(segments.length > 0 && { segments }),
      ...(insertions.length > 0 && { insertions }),
    };
  }

  /** Markup that the document holds as text stays text. */
  #quotes({ raw }: Token): boolean {
    return this.sent.source.includes(raw);
  }

  #opensEdit(token: Token): token is Tag {
    if (!this.sent.segments.length || !('name' in token) || token.type === 'close') return false;
    const isEdit = token.name === 'segment' ? HAS_ID.test(token.raw) : PLACE.test(token.raw);
    return isEdit && ['segment', 'insert'].includes(token.name) && !this.#quotes(token);
  }

  #open(tag: Tag): void {
    if (this.#inside === 'segment') this.#segments.read({ type: 'close', name: 'segment', raw: '' });
    if (this.#heldFence) this.#fence = 'edits';
    this.#heldFence = '';
    this.#latest = tag.name === 'segment' ? 'segment' : 'insert';
    this.#inside = tag.type === 'open' ? this.#latest : undefined;
    if (this.#latest === 'insert') this.#inserts.push({ tag: tag.raw, text: '', reason: '' });
    else this.#segments.read(tag);
    this.#hasSegments ||= this.#latest === 'segment';
    this.display.paragraph();
  }

  #readEdit(token: Token): void {
    const closes = [this.#inside!, this.#latest!].some((name) => isTag(token, 'close', name));
    const insert = this.#inserts.at(-1)!;
    if (this.#latest === 'segment') this.#segments.read(token);
    else if (!closes && !this.#isFormatting(token)) {
      if (this.#inside === 'insert') insert.text += token.raw;
      else insert.reason += token.type === 'entity' ? token.char : token.raw;
    }
    if (closes) this.#inside = undefined;
  }

  #isFormatting(token: Token): boolean {
    return this.sent.segments.length > 0 && 'name' in token && isNumbered(token) && !this.#quotes(token);
  }

  #readAnswer(token: Token): void {
    const isLeftover = 'name' in token && /^(?:segment|insert|reason|document|selection)$/.test(token.name);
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

  #placed({ tag, text, reason }: Insert): SegmentInsertion {
    const [, side = '', id] = PLACE.exec(tag)!;
    const at = this.sent.segments.findIndex((segment) => segment.id === id);
    if (at < 0) throw invalidReply('it adds text beside a passage that was not sent');
    const after = this.sent.segments[side.toLowerCase() === 'after' ? at : at - 1]?.id;
    return {
      ...(after !== undefined && { after }),
      text: cleanText(text).trim(),
      ...(tidy(reason) && { reason: tidy(reason) }),
    };
  }
}
