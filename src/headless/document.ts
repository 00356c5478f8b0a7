import { invalidArgument, warn } from '../protocol/errors.js';
import type { RteError } from '../protocol/errors.js';
import { toResponse } from '../protocol/response.js';
import { styleGuideProblem } from '../protocol/style-guide.js';
import type {
  AiRequest,
  AiResponse,
  RequestFields,
  Resolver,
  StyleGuide,
  Suggestion,
  SuggestionStatus,
  ValueFormat,
} from '../protocol/types.js';
import {
  type NewSuggestion,
  QueueApi,
  type SuggestValueOptions,
  originOfValue,
  suggestionsOf,
} from '../review/review-api.js';
import { ANY_INSTRUCTION, CUSTOM, Session, assertLoadable } from './session.js';

/** A suggestion, comment or reply in the ledger's form. It is plain JSON, to be stored and passed on as it is. */
export interface SuggestionRecord {
  id: string;
  status: string;
  [field: string]: unknown;
}

export interface OpenDocumentOptions {
  /** By default `html`, or `wordpress` if the source has block comments. */
  format?: ValueFormat;
  /** The queue to start with: from `records()`, or the `suggestions` of a ledger. */
  records?: readonly SuggestionRecord[];
  /** The name on what is suggested and decided here. */
  userName?: string;
  /** Text that no suggestion may change, as the element's `aiToolkitProtect`. */
  protect?: readonly RegExp[];
  /** The hosts that a suggested image may come from, as the element's `aiToolkitImageHosts`. */
  imageHosts?: readonly string[];
  /** Takes what a page would get as an `rte-error` event, such as `script-removed`. By default that is logged. */
  onError?: (error: RteError) => void;
}

export interface RunOptions {
  /** A resolver for a page, or one of the server's. Without one, the demo resolver answers, as in a page. */
  resolver?(this: void, request: AiRequest): ReturnType<Resolver>;
  /** A free instruction. */
  prompt?: string;
  /** The translation target. */
  language?: string;
  styleGuide?: StyleGuide;
}

const FORMATS = ['html', 'markdown', 'wordpress'];
const NO_DRAWER = { isOpen: () => false, set() {} };

function checkedGuide(guide: StyleGuide): StyleGuide {
  const problem = guide ? styleGuideProblem(guide) : 'it must be { instructions, terms, keep }';
  if (problem) throw invalidArgument(`The style guide is malformed: ${problem}.`);
  return guide;
}

/** A document and its queue of suggestions, with no browser. `openDocument()` makes one. */
export class HeadlessDocument {
  readonly #session: Session;
  readonly #queue: QueueApi;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
    this.#queue = new QueueApi(session.review, NO_DRAWER, 'ai');
  }

  /** The source, with what has been accepted. */
  get value(): string {
    return this.#session.value;
  }

  /** Runs a mode on the whole document, as `runQuickAction()` does in a page. Resolves to its suggestions. */
  async run(mode: string, options?: RunOptions): Promise<Suggestion[]> {
    const { resolver, styleGuide, ...asked } = options ?? {};
    if (resolver != null && typeof resolver !== 'function')
      throw invalidArgument('"resolver" must be a function.');
    const settings = {
      aiToolkitResolver: resolver,
      styleGuide: styleGuide && checkedGuide(styleGuide),
    };
    return suggestionsOf(await this.#session.complete(this.#session.prepare(mode, asked, settings)));
  }

  /** The document as a resolver is told of it. A response for `suggest()` refers to these ids. */
  describe(): Pick<RequestFields, 'segments' | 'images' | 'tables' | 'objects' | 'wrappers'> {
    const question = this.#session.askAnything();
    const { segments, images, tables, objects, wrappers } = question.fields;
    question.release();
    return { segments, images, tables, objects, wrappers };
  }

  /** Turns a response about the whole document into suggestions. `prompt` is the instruction that it answers. */
  async suggest(response: AiResponse | string, options?: { prompt?: string }): Promise<Suggestion[]> {
    const prompt = options?.prompt || ANY_INSTRUCTION;
    const settings = {
      aiToolkitResolver: () => ({ ...toResponse(response), autoRun: false }),
      aiToolkitChunkSize: 0,
    };
    return suggestionsOf(await this.#session.complete(this.#session.prepare(CUSTOM, { prompt }, settings)));
  }

  /** Leaves the document as it is, and resolves to a suggestion for each place where `value` differs from it. */
  async suggestValue(value: string, options?: SuggestValueOptions): Promise<Suggestion[]> {
    const { author, reason } = options ?? {};
    if (![value, author ?? '', reason ?? ''].every((each) => typeof each === 'string'))
      throw invalidArgument('suggestValue() takes its value, "author" and "reason" as strings.');
    const { editor, review, queue } = this.#session;
    assertLoadable(value, this.#session.options.format);
    const changes = await editor.changesTo(value, review.running);
    return suggestionsOf(queue.add(changes, originOfValue({ author, reason })));
  }

  /** Suggests the preferred term wherever the text has one that the guide avoids. No model is asked. */
  checkStyle(styleGuide: StyleGuide): Promise<Suggestion[]> {
    return Promise.resolve().then(() => suggestionsOf(this.#session.checkStyle(checkedGuide(styleGuide))));
  }

  /** Returns the suggestions with that status, in document order. */
  getSuggestions(status?: SuggestionStatus | 'all'): Suggestion[] {
    return this.#queue.getSuggestions(status);
  }

  addSuggestion(suggestion: NewSuggestion): Suggestion {
    return this.#queue.addSuggestion(suggestion);
  }

  /** Accepts an edit or resolves a comment. Returns false if the edit is outdated or already decided. */
  acceptSuggestion(id: string): boolean {
    return this.#queue.acceptSuggestion(id);
  }

  /** Returns false if the suggestion was already decided. */
  rejectSuggestion(id: string): boolean {
    return this.#queue.rejectSuggestion(id);
  }

  /** Accepts all pending edits, and returns them. Comments stay open. */
  acceptAll(): Suggestion[] {
    return this.#queue.acceptAll();
  }

  rejectAll(): Suggestion[] {
    return this.#queue.rejectAll();
  }

  /** The whole queue in the ledger's form, with decided suggestions and replies. */
  records(): SuggestionRecord[] {
    return this.#session.records.all() as unknown as SuggestionRecord[];
  }
}

/** Opens HTML, a WordPress post or Markdown in the editor that a page runs, without a page. */
export async function openDocument(source: string, options?: OpenDocumentOptions): Promise<HeadlessDocument> {
  if (typeof source !== 'string') throw invalidArgument('openDocument() needs the source as a string.');
  if (typeof (options ?? {}) !== 'object')
    throw invalidArgument('openDocument() takes its options as an object.');
  const { format, records, userName, protect, imageHosts, onError } = options ?? {};
  if (format != null && !FORMATS.includes(format))
    throw invalidArgument(`"${format}" is no format. Use one of ${FORMATS.join(', ')}.`);
  if (protect != null && !(Array.isArray(protect) && protect.every((each) => each instanceof RegExp)))
    throw invalidArgument('"protect" must be a list of regular expressions.');
  const session = await Session.open(source, {
    format: format ?? undefined,
    records: records ?? [],
    userName,
    protect,
    imageHosts,
    report: onError ?? (({ code, message }) => warn(code, message)),
  });
  return new HeadlessDocument(session);
}
