import type { AiHost, AiOptions, WriterSelection } from '../ai/host.js';
import { QuickRun } from '../ai/quick-run.js';
import { Registry } from '../ai/registry.js';
import type { DeliveryContext } from '../ai/replies/delivery.js';
import { readResponse } from '../ai/replies/proposal.js';
import { Backend } from '../ai/requests/backend.js';
import { type AskOptions, type CapturedScope, captureScope, sourceFields } from '../ai/requests/fields.js';
import { Job, type JobFocus } from '../ai/requests/job.js';
import { checkStyle } from '../ai/writing/style-check.js';
import { HeadlessEditor, type HeadlessOptions } from '../ckeditor/headless.js';
import { type Change, type LiveChange, track } from '../edits/changes/change.js';
import type { BlockRange } from '../edits/document/block.js';
import { release } from '../edits/document/tracked-range.js';
import { assertFewCells } from '../html/table-size.js';
import { KEPT, refusalOf, sizeRefusalOf } from '../html/value-limits.js';
import { RteError } from '../protocol/errors.js';
import { MODES } from '../protocol/modes/index.js';
import type { Action, AiResponse, RequestFields, StyleGuide, ValueFormat } from '../protocol/types.js';
import type { ReviewOptions } from '../review/host.js';
import type { LedgerRecord } from '../review/ledger/record.js';
import type { QueueEntry } from '../review/queue/entry.js';
import type { SuggestionQueue } from '../review/queue/queue.js';
import { Review } from '../review/review.js';
import { Records } from './records.js';

export interface SessionOptions extends Partial<HeadlessOptions> {
  records?: readonly object[];
  userName?: string;
  protect?: readonly RegExp[];
  imageHosts?: readonly string[];
}

/** The element's options that a request reads. The others are for the export to Word. */
type RequestOption = Extract<keyof AiOptions, `aiToolkit${string}`> | 'liveCheck' | 'styleGuide';

/** The element's options that differ from one request to the next. */
export type RequestSettings = Partial<
  Pick<AiOptions, 'aiToolkitResolver' | 'aiToolkitChunkSize' | 'aiToolkitTimeout' | 'styleGuide'>
>;

export const CUSTOM: Action = { id: 'custom', title: 'custom' };
/** Only a request with an instruction has code blocks and the blocks' HTML, which a response may need. */
export const ANY_INSTRUCTION = 'Edit.';

/** A few tags can stand for more table cells than fit in memory. */
const MOST_CELLS = 1_000_000;

/** Without a page nobody has a caret, so there is none to keep. */
const NO_SELECTION: WriterSelection = {
  bookmark: () => ({ isSelected: false, whileSelected: (work) => work(), release() {} }),
  highlight() {},
  boxes: () => [],
  beforeEdits: () => () => {},
};

/** Throws if the editor in a page would refuse a value. Markdown that is too deep is refused as it is read. */
export function assertLoadable(value: string, format: ValueFormat | undefined): void {
  if (format !== 'markdown') assertFewCells(value, MOST_CELLS);
  const refusal = format === 'markdown' ? sizeRefusalOf(value) : refusalOf(value);
  if (refusal) throw refusal;
}

/**
 * A document with its queue, put together from the page's own parts as `<rte-editor>` does. `openDocument()`, the MCP
 * server, `eval` and `review` all work through it.
 */
export class Session {
  readonly review: Review;
  readonly records: Records;
  readonly #element: ReviewOptions;
  readonly #report: (error: RteError) => void;

  private constructor(
    readonly editor: HeadlessEditor,
    readonly options: SessionOptions,
  ) {
    const { userName = '', imageHosts = [], records = [], report = () => {} } = options;
    this.#report = report;
    this.#element = {
      userName,
      editMode: 'edit',
      aiToolkitHeaders: null,
      aiToolkitPersistenceKey: '',
      aiToolkitSuggestionLedgerUrl: '',
      aiToolkitReviewLogUrl: '',
      aiToolkitReviewSyncInterval: 0,
      aiToolkitImageHosts: imageHosts,
    };
    this.review = new Review({ element: this.#element, emit: () => true, checkpoint() {}, report });
    void this.review.connect((listener) => editor.connect(listener));
    this.records = new Records(this.queue);
    const problem = this.records.load(records as LedgerRecord[], [...imageHosts]);
    if (problem) report(problem);
  }

  static async open(source: string, options: SessionOptions = {}): Promise<Session> {
    const { format, report = () => {} } = options;
    try {
      assertLoadable(source, format);
      return new Session(await HeadlessEditor.open(source, { format, report }), options);
    } catch (thrown) {
      // A page's refusal of a value goes on to say that its editor keeps the old one, and here there is none.
      if (thrown instanceof RteError) thrown.message = thrown.message.replace(` ${KEPT}`, '');
      throw thrown;
    }
  }

  get queue(): SuggestionQueue {
    return this.review.queue;
  }

  get value(): string {
    return this.editor.value;
  }

  /** Prepares the requests of an action on the whole document. `isCheck` leaves out what was suggested or rejected. */
  prepare(
    action: string | Action,
    { prompt, language }: AskOptions,
    { isCheck, isAsked, ...settings }: RequestSettings & JobFocus & { isCheck?: boolean },
  ): QuickRun {
    const context = { ...this.#contextWith(settings), isCheck };
    const known = typeof action === 'string' ? context.registry.action(action) : action;
    return new QuickRun(
      new Job(context, known, { prompt, language, scope: 'document' }, { isAsked }),
      context,
    );
  }

  /** Makes the requests, and resolves to their suggestions. If one fails, those of the others stay in the queue. */
  async complete(run: QuickRun): Promise<QueueEntry[]> {
    try {
      await run.job.run();
      await run.finish();
      if (run.job.error) throw run.job.error;
      return [...run.entries];
    } finally {
      run.job.end();
    }
  }

  checkStyle(guide: StyleGuide): QueueEntry[] {
    return checkStyle(this.#contextWith({}), guide);
  }

  /** One request about a selection, or else the document, for a caller that gets the response by itself. */
  ask(action: Action, prompt: string, selection?: BlockRange[]): Question {
    const context = this.#contextWith({});
    return new Question(
      context,
      action,
      captureScope(context.reader, action, { prompt }, context.registry.operationTypes, selection),
    );
  }

  /** As `ask()`, for a response to no known request. */
  askAnything(): Question {
    return this.ask(CUSTOM, ANY_INSTRUCTION);
  }

  /** Frees the editor for the next document. A session that is never closed is left to the garbage collector. */
  close(): void {
    this.review.disconnect(false);
    this.editor.close();
  }

  #contextWith(settings: RequestSettings): DeliveryContext {
    const element = {
      ...this.#element,
      aiToolkitResolver: settings.aiToolkitResolver ?? null,
      aiToolkitUrl: '',
      aiToolkitActions: MODES.map((id) => ({ id, title: id })),
      aiToolkitDialogModes: [],
      aiToolkitOperationHandlers: {},
      aiToolkitProtect: this.options.protect ?? [],
      aiToolkitChunkSize: settings.aiToolkitChunkSize ?? 8000,
      aiToolkitTimeout: settings.aiToolkitTimeout ?? 60_000,
      liveCheck: null,
      styleGuide: settings.styleGuide ?? null,
    } satisfies Pick<AiOptions, RequestOption> as unknown as AiOptions;
    const host: AiHost = { element, emit: () => true, report: this.#report };
    const { reader, writer } = this.review.running;
    const [backend, registry] = [new Backend(element), new Registry(element)];
    return {
      host,
      backend,
      registry,
      reader,
      writer,
      selection: NO_SELECTION,
      queue: this.queue,
      openPanelFor() {},
    };
  }
}

/** A request whose text is captured, and to which any number of responses can be read. */
export class Question {
  constructor(
    private readonly context: DeliveryContext,
    private readonly action: Action,
    readonly captured: CapturedScope,
  ) {}

  get fields(): RequestFields {
    const { captured, context } = this;
    return {
      ...captured.fields,
      ...sourceFields(captured, captured.passages, context.host.element.aiToolkitProtect),
    };
  }

  /** The changes that a response proposes. Their spans refer to `captured.capture`, and nothing is queued. */
  async changesOf(response: AiResponse): Promise<Change[]> {
    const { context, action, captured } = this;
    const { steps } = await readResponse(response, {
      ...context,
      captured,
      action,
      passages: captured.passages,
    });
    return steps.flatMap(({ changes }) => changes);
  }

  track(changes: Change[]): LiveChange[] {
    return changes.map((change) => track(change, this.captured.capture));
  }

  release(): void {
    release(this.captured.capture);
  }
}
