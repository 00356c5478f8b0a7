import { type Anchor, anchorAt, findAnchor } from '../../edits/anchors/anchors.js';
import { DocumentIndex } from '../../edits/anchors/document-index.js';
import type { Change } from '../../edits/changes/change.js';
import { passagesFor } from '../../edits/document/passage.js';
import { untaggedText } from '../../edits/document/tags.js';
import { type ParseObserver, parseHtml } from '../../html/parse.js';
import { type Quote, rangesOfQuote } from '../../replies/changes/find-quote.js';
import { HeadlessDocument } from '../../headless/document.js';
import { showsHtmlAtOnce } from '../../prompts/material.js';
import type { Described } from '../../prompts/view-items.js';
import { RteError } from '../../protocol/errors.js';
import { htmlReader } from '../../source/html/reader.js';
import { readerFor } from '../../source/readers.js';
import { pageOfSegments, searchable } from './pages.js';

const MOST_CHARACTERS = 1_000_000;
const MOST_ELEMENTS = 100_000;
const DEEPEST = 200;

/**
 * Throws if a document is too large or too deep. Parsing blocks all other requests, so it stops as soon as a limit is
 * passed.
 */
function assertReadable(html: string): void {
  let [elements, characters] = [0, 0];
  const tooLarge = (limit: number, what: string) =>
    new RteError(
      'document-too-large',
      `The document has over ${limit.toLocaleString('en')} ${what}. Split it.`,
    );
  const observer: ParseObserver = {
    onElement(_name, { colspan, rowspan }) {
      // A merged cell costs as much as the cells that it covers.
      elements += Math.max(1, Number(colspan) || 1) * Math.max(1, Number(rowspan) || 1);
      if (elements > MOST_ELEMENTS) throw tooLarge(MOST_ELEMENTS, 'elements');
    },
    onText(text, parentName) {
      const isShown = parentName !== 'style' && text.trim();
      if (isShown && (characters += text.length) > MOST_CHARACTERS)
        throw tooLarge(MOST_CHARACTERS, 'characters of text');
    },
    onDepth(depth) {
      if (depth > DEEPEST)
        throw new RteError('document-too-deep', `The document nests over ${DEEPEST} elements deep.`);
    },
  };
  parseHtml(html, { observer });
}

function withoutHtml({ segments, images, tables, ...rest }: Described): Described {
  const bare = <Item extends { html?: string }>(items: Item[] = []) =>
    items.map((item) => ({ ...item, html: undefined }));
  return { ...rest, segments: bare(segments), images: bare(images), tables: bare(tables) };
}

/** One version of a document, as an agent sees it. */
export class DocumentVersion {
  readonly document: HeadlessDocument;
  readonly facts: ReturnType<HeadlessDocument['describe']>;
  readonly capture: ReturnType<HeadlessDocument['capture']>;
  readonly #index: DocumentIndex;
  readonly #idsByBlock: Map<number, string>;

  constructor(
    readonly html: string,
    readonly version: string,
    /** With `markdown`, `html` is what the editor loads for the document. */
    readonly valueFormat?: 'markdown',
  ) {
    // To an HTML parser, each `<a id="top"/>` of XHTML would be one level deeper than the last.
    assertReadable(valueFormat ? html : htmlReader.toHtml(html));
    this.document = new HeadlessDocument(valueFormat ? html : readerFor(html).toHtml(html));
    this.facts = this.document.describe();
    this.capture = this.document.capture();
    this.#index = new DocumentIndex(this.capture.blocks);
    this.#idsByBlock = new Map(passagesFor(this.capture.blocks, true).map(({ block, id }) => [block, id]));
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
