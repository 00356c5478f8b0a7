import { type Anchor, anchorAt, findAnchor } from '../../edits/anchors/anchors.js';
import { DocumentIndex } from '../../edits/anchors/document-index.js';
import type { Change } from '../../edits/changes/change.js';
import type { Capture } from '../../edits/document/tracked-range.js';
import { untaggedText } from '../../edits/document/tags.js';
import { type Quote, rangesOfQuote } from '../../replies/changes/find-quote.js';
import type { Question } from '../../headless/session.js';
import { showsHtmlAtOnce } from '../../prompts/material.js';
import type { Described } from '../../prompts/view-items.js';
import { RteError } from '../../protocol/errors.js';
import type { RequestFields } from '../../protocol/types.js';
import type { Change as Stored } from '../documents/documents.js';
import { openSession } from '../documents/open-session.js';
import { pageOfSegments, searchable } from './pages.js';

function withoutHtml({ segments, images, tables, ...rest }: Described): Described {
  const bare = <Item extends { html?: string }>(items: Item[] = []) =>
    items.map((item) => ({ ...item, html: undefined }));
  return { ...rest, segments: bare(segments), images: bare(images), tables: bare(tables) };
}

/** One version of a document, as an agent sees it. */
export class DocumentVersion {
  readonly facts: RequestFields;
  readonly capture: Capture;
  readonly #index: DocumentIndex;
  readonly #idsByBlock: Map<number, string>;

  private constructor(
    readonly source: string,
    readonly version: string,
    readonly valueFormat: 'markdown' | undefined,
    readonly question: Question,
  ) {
    this.facts = question.fields;
    this.capture = question.captured.capture;
    this.#index = new DocumentIndex(this.capture.blocks);
    this.#idsByBlock = new Map(question.captured.passages.map(({ block, id }) => [block, id]));
  }

  static async of({ html: source, version, valueFormat }: Stored): Promise<DocumentVersion> {
    const session = await openSession({ html: source, valueFormat });
    return new DocumentVersion(source, version, valueFormat, session.askAnything());
  }

  page(from: string | undefined, find = '', withHtml = showsHtmlAtOnce(this.facts)) {
    const facts = withHtml ? this.facts : withoutHtml(this.facts);
    const { segments: all } = facts;
    const start = from ? all.findIndex(({ id }) => id === from) : 0;
    if (start < 0)
      throw new RteError(
        'invalid-request',
        `"from" must be a segment's id, and this document has ${all.length} segments, from "s1" on.`,
      );
    const sought = searchable(find).trim();
    const wanted = all
      .slice(start)
      .filter((segment) => !sought || searchable(untaggedText([segment])).includes(sought));
    const { version, valueFormat } = this;
    return {
      version,
      ...(valueFormat && { valueFormat }),
      ...pageOfSegments(facts, wanted, !start && !sought),
    };
  }

  /** The ranges at which a quote occurs in the whole document or, if `segment` is given, in that segment. */
  rangesOf(quote: Quote, segment: string | undefined) {
    const { blocks } = this.capture;
    const only = [...this.#idsByBlock].find(([, id]) => id === segment)?.[0];
    if (segment && only === undefined)
      throw new RteError('invalid-request', `There is no segment "${segment}". Call read_document again.`);
    if (only === undefined) return rangesOfQuote(blocks, quote);
    return rangesOfQuote([blocks[only]!], quote).map((range) => ({ ...range, block: only }));
  }

  /** The anchors and position by which an editor in a page finds this change in its own copy of the document. */
  placeOf({ spans }: Change) {
    const { block, from } = spans[0]!;
    return {
      anchors: { first: spans.map((span) => anchorAt(this.#index, span)) },
      position: [...this.capture.elements[block]!.getPath(), from],
    };
  }

  /** The ids of the segments in which some anchors are found. */
  segmentsAt(anchors: Anchor[]): string[] {
    const ranges = anchors.map((anchor) => findAnchor(this.#index, anchor));
    return [
      ...new Set(
        ranges.flatMap((range) =>
          typeof range === 'string' ? [] : (this.#idsByBlock.get(range.block) ?? []),
        ),
      ),
    ];
  }
}
