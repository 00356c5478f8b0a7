import { type Passage, isCode, plainText } from '../edits/document/passage.js';
import { segmentOf, tagged } from '../edits/document/segments.js';
import type { AiResponse, Segment } from '../protocol/types.js';
import { readInsertion, readReplyText } from '../replies/text/reply-text.js';
import { MarkedUpText, splitHtml } from './marked-up-text.js';
import type { Proposal } from './replies/proposal.js';

/** If a request has at most this many passages, the writer can also edit the ones that the model left unchanged. */
const FEW_PASSAGES = 12;
const TEXT_OPERATION = /^(?:preview|replace|insert)-(?:suggestion|selection|document|below)$/;

/** One text of a response, as pieces that the writer may edit and the markup between them. */
type Pieces = (string | MarkedUpText)[];

const piecesOf = (text: string, isHtml: boolean): Pieces =>
  isHtml ? splitHtml(text) : [MarkedUpText.plain(text)];
const joined = (pieces: Pieces) =>
  pieces.map((piece) => (typeof piece === 'string' ? piece : piece.source)).join('');

function segmentField({ text }: Segment, passage: Passage | undefined): MarkedUpText {
  const meanings = passage ? tagged(passage).meanings : [];
  return MarkedUpText.segment(text, (id) => meanings[id - 1]?.type === 'break');
}

/**
 * The words of a response, as fields that a writer can edit. The edits are written back into a copy of the response,
 * so the edited result is compared with the document in the same way as the model's own.
 */
export class EditableResult {
  /**
   * The texts that the writer can edit, in document order. There are none if the response has no words of its own, as
   * when it only formats.
   */
  readonly fields: MarkedUpText[] = [];
  readonly #response: AiResponse;
  /** Each writes the current text of some fields into `#response`. */
  readonly #writers: (() => void)[] = [];

  /** `original` is the model's own proposal. */
  constructor(readonly original: Proposal) {
    const { response, passages, steps } = original;
    const { segments, insertions, operations } = response;
    const copy = (this.#response = {
      ...response,
      ...(insertions && { insertions: insertions.map((insertion) => ({ ...insertion })) }),
      ...(operations && { operations: operations.map((operation) => ({ ...operation })) }),
    });
    const read = (text: string) =>
      readReplyText(text, plainText(passages), response.format, isCode(passages));
    if (segments || insertions?.length) this.#addSegments(passages);
    else if (!operations?.length && response.result?.trim()) {
      const { text, format } = read(response.result);
      copy.format = format;
      this.#add(piecesOf(text, format === 'html'), (result) => (copy.result = result));
    }
    for (const operation of copy.operations ?? []) {
      const isCustom = steps.some((step) => step.isCustom && step.operation.type === operation.type);
      if (isCustom || !TEXT_OPERATION.test(operation.type)) continue;
      const { text, format } = read(operation.text!);
      this.#add(piecesOf(text, format === 'html'), (edited) => (operation.text = edited));
    }
  }

  /** The response with the writer's edits. */
  get response(): AiResponse {
    for (const write of this.#writers) write();
    return { ...this.#response };
  }

  #add(pieces: Pieces, write: (text: string) => void): void {
    this.fields.push(...pieces.filter((piece) => typeof piece !== 'string'));
    this.#writers.push(() => write(joined(pieces)));
  }

  #addSegments(passages: Passage[]): void {
    const response = this.#response;
    const replied = new Map(response.segments?.map((segment) => [segment.id, segment]));
    const sent = new Map(passages.map((passage) => [passage.id, passage]));
    const showsAll =
      !!response.segments &&
      !response.operations?.length &&
      !response.insertions?.length &&
      passages.length <= FEW_PASSAGES;
    const waiting = new Set(response.insertions?.filter(({ text }) => text.trim()));
    const addInsertions = (isNext: (place: { before?: string | null; after?: string | null }) => boolean) => {
      for (const insertion of [...waiting].filter(isNext)) {
        waiting.delete(insertion);
        const pieces = piecesOf(insertion.text, readInsertion(insertion.text).format === 'html');
        this.#add(pieces, (text) => (insertion.text = text));
      }
    };
    for (const id of new Set([...sent.keys(), ...replied.keys()])) {
      addInsertions(({ before, after }) => before === id || !(before ?? after));
      const segment = replied.get(id) ?? (showsAll ? segmentOf(sent.get(id)!) : undefined);
      if (segment)
        this.#add([segmentField(segment, sent.get(id))], (text) => {
          if (text !== segment.text || replied.has(id)) replied.set(id, { ...segment, text });
        });
      addInsertions(({ after }) => after === id);
    }
    addInsertions(() => true);
    if (response.segments) this.#writers.push(() => (response.segments = [...replied.values()]));
  }
}
