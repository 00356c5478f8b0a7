import { isEditOperation } from '../../replies/operations/index.js';
import { cleanText } from '../../replies/clean-text.js';
import { dedented } from '../../replies/reply-text.js';
import { unknownSegment } from '../../replies/segment-checks.js';
import { emptyReply, invalidReply } from '../../protocol/response.js';
import type { AiResponse, SegmentInsertion } from '../../protocol/types.js';
import { Display } from './display.js';
import { EditReader, tidy } from './edit-reader.js';
import { type Written, operationsOf } from './operations.js';
import type { Reader, Sent } from './reader.js';
import { type Tag, type Token, attributesOfTag, charactersOf, isNumbered } from './scanner.js';

const HAS_ID = /\bid\s*=/i;
const PLACE = /\b(after|before)\s*=\s*["'“”]?\s*([\w.:-]+)/i;

const isTag = (token: Token, type: Tag['type'], name: string): token is Tag =>
  token.type === type && 'name' in token && token.name === name;

/** Reads a chat reply: an answer in Markdown, which alone is shown, and the edits that it proposes. */
export class ChatReader implements Reader {
  readonly #segments: EditReader;
  /** The insertions and the operations. */
  readonly #inserts: Written[] = [];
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
    private readonly withStructure: boolean,
  ) {
    this.#segments = new EditReader(sent, new Display(() => {}), withStructure);
  }

  /** Whether it has met an insertion or an operation. */
  get hasOtherEdits(): boolean {
    return this.#inserts.length > 0;
  }

  /** Whether the latest edit is a segment. */
  get isAtSegment(): boolean {
    return this.#latest === 'segment';
  }

  read(token: Token): void {
    if (this.#opensEdit(token)) this.#open(token);
    else if (this.#latest && isTag(token, 'open', 'reason') && !this.#quotes(token)) {
      this.#inside = 'reason';
      if (this.#latest === 'segment') this.#segments.read(token);
    } else if (this.#inside) this.#readEdit(token);
    else this.#readAnswer(token);
  }

  edits(): Pick<AiResponse, 'segments' | 'insertions' | 'operations'> {
    const isOpen =
      this.#inside === 'segment' ||
      (this.#inside === 'insert' && this.#inserts.at(-1)!.tag.name.startsWith('insert'));
    if (this.#isCut || isOpen) throw invalidReply('it ends in the middle of an edit');
    const segments = (this.#hasSegments && this.#segments.response().segments) || [];
    const written = this.#inserts.map((insert) => ({ ...insert, reason: tidy(insert.reason) }));
    const insertions = written
      .filter(({ tag }) => tag.name === 'insert')
      .map((insert) => this.#placed(insert))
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
      // A model that only edits has still said why.
      const reasons = new Set(all.map(({ reason }) => reason ?? ''));
      this.display.write([...reasons].join(' '));
    }
    const message = cleanText(this.display.text);
    if (!message && !all.length) throw emptyReply();
    return { message, format: 'markdown', ...edits };
  }

  /** Markup that the document holds as text stays text. */
  #quotes({ raw }: Token): boolean {
    return this.sent.source.includes(raw);
  }

  #opensEdit(token: Token): token is Tag {
    if (!this.sent.segments.length || !('name' in token) || token.type === 'close') return false;
    if (this.withStructure && isEditOperation(token.name))
      return token.raw.includes('=') && !this.#quotes(token);
    const isEdit = token.name === 'segment' ? HAS_ID.test(token.raw) : PLACE.test(token.raw);
    return isEdit && ['segment', 'insert'].includes(token.name) && !this.#quotes(token);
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

  #isFormatting(token: Token): boolean {
    return this.sent.segments.length > 0 && isNumbered(token) && !this.#quotes(token);
  }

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

  #placed({ tag, text, reason }: Written): SegmentInsertion {
    const [, side = '', named = ''] = PLACE.exec(tag.raw)!;
    const { segments, images = [] } = this.sent;
    const image = images.find(({ id }) => id === named);
    const at = segments.findIndex(({ id }) => id === (image ? image.after : named));
    if (at < 0 && !image) throw unknownSegment(named);
    const after = segments[side.toLowerCase() === 'after' || image ? at : at - 1]?.id;
    const { group } = attributesOfTag(tag);
    const exact =
      this.withStructure && (side.toLowerCase() === 'before' ? { before: named } : image && { after: named });
    return {
      ...(after !== undefined && { after }),
      ...exact,
      text: dedented(cleanText(text)),
      ...(reason && { reason }),
      ...(group && { group }),
    };
  }
}
