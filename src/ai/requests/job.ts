import { type Passage, splitIntoParts } from '../../edits/document/passage.js';
import { release } from '../../edits/document/tracked-range.js';
import { type RteError, asRteError } from '../../protocol/errors.js';
import { isRewritingMode } from '../../protocol/modes/index.js';
import { Observable } from '../../protocol/observable.js';
import type { Action, AiResponse, Progress, Usage } from '../../protocol/types.js';
import type { Bookmark } from '../host.js';
import { type Proposal, loadPlanning, readResponse } from '../replies/proposal.js';
import { type PlacedComment, commentsOn, requestComments } from './comments.js';
import type { RequestContext } from './context.js';
import { type AskOptions, type CapturedScope, captureScope, nothingToEdit, sourceFields } from './fields.js';
import { send, stopped } from './send.js';

/** Parts run in parallel to hide the model's latency, but only a few at once, because providers limit the rate. */
const PARTS_AT_A_TIME = 3;

/** One request of a job. A long text is sent in several, each with some of the passages. */
export interface JobPart {
  readonly passages: Passage[];
  readonly comments?: PlacedComment[];
  state: 'waiting' | 'running' | 'done' | 'failed' | 'stopped';
  /** What has arrived so far, or the text of a reply that could not be used. */
  streamed: string;
  /** Set if the server itself goes through the text part by part. */
  progress?: Progress;
  response?: AiResponse;
  proposal?: Proposal;
  error?: RteError;
}

/** Narrows a job to some of its text. */
export interface JobFocus {
  /** The comments to answer. A part without any of them is left out. */
  comments?: PlacedComment[];
  isAsked?: (passage: Passage) => boolean;
}

/** One run of an action: the captured text, its parts, and the reply to each part. A job never changes the document. */
export class Job extends Observable {
  readonly captured: CapturedScope;
  readonly parts: JobPart[];
  /** The selected words that the job is about. Absent if the scope is the whole document. */
  readonly words: Bookmark | undefined;
  /** Called as soon as a part has a proposal. If it throws, the part has failed. */
  onProposal: ((proposal: Proposal) => void | Promise<void>) | undefined;
  #abort = new AbortController();
  #workers = new Set<Promise<void>>();
  #end: RteError | undefined;

  constructor(
    private readonly context: RequestContext,
    readonly action: Action,
    readonly options: AskOptions,
    { comments, isAsked = () => true }: JobFocus = {},
  ) {
    super();
    this.captured = captureScope(context.reader, action, options, context.registry.operationTypes);
    const { passages, fields, capture } = this.captured;
    if (!passages.length && (fields.scope === 'selection' || !fields.prompt.trim())) {
      release(capture);
      throw nothingToEdit(fields.scope);
    }
    this.words = fields.scope === 'selection' ? context.selection.bookmark() : undefined;
    const isSplit = isRewritingMode(fields.mode) && action.target !== 'insert';
    const split = splitIntoParts(
      passages.filter(isAsked),
      isSplit ? context.host.element.aiToolkitChunkSize : 0,
    );
    this.captured.comments = comments;
    this.parts = split
      .map((own, at): JobPart => ({
        passages: own,
        comments: comments && commentsOn(comments, split, at),
        state: 'waiting',
        streamed: '',
      }))
      .filter((part) => part.comments?.length !== 0 && (part.passages.length > 0 || !passages.length));
  }

  get isBusy(): boolean {
    return this.count('waiting') + this.count('running') > 0;
  }

  /** Whether the job has ended. Its text is then no longer tracked, so its result cannot be applied or retried. */
  get isOver(): boolean {
    return this.#end !== undefined;
  }

  /** The error of the first failed part, or else of the first stopped part. */
  get error(): RteError | undefined {
    const inState = (state: JobPart['state']) => this.parts.find((part) => part.state === state)?.error;
    return inState('failed') ?? inState('stopped');
  }

  /** The progress through a text that is processed in parts, whether this code or the server split it. */
  get progress(): { done: number; count: number } | undefined {
    const { length: count, 0: first } = this.parts;
    if (count > 1) return { done: this.count('done'), count };
    return first?.progress?.step === 'parts' && !first.streamed ? first.progress : undefined;
  }

  get proposals(): Proposal[] {
    return this.parts.flatMap((part) => part.proposal ?? []);
  }

  get usage(): Usage {
    const sum = (name: keyof Usage) =>
      this.parts.reduce((total, part) => total + (Number(part.response?.usage?.[name]) || 0), 0);
    return { inputTokens: sum('inputTokens'), outputTokens: sum('outputTokens') };
  }

  count(state: JobPart['state']): number {
    return this.parts.filter((part) => part.state === state).length;
  }

  /** Runs those of `parts` that are not done or under way. Resolves once no part is running; never rejects. */
  async run(parts = this.parts): Promise<void> {
    if (this.isOver) return;
    if (this.#abort.signal.aborted) this.#abort = new AbortController();
    for (const part of parts) {
      if (part.state === 'failed' || part.state === 'stopped') {
        Object.assign(part, {
          state: 'waiting',
          streamed: '',
          progress: undefined,
          error: undefined,
          response: undefined,
        });
      }
    }
    loadPlanning().catch(() => {});
    while (this.#workers.size < Math.min(PARTS_AT_A_TIME, this.parts.length)) {
      const worker: Promise<void> = this.#work().finally(() => this.#workers.delete(worker));
      this.#workers.add(worker);
    }
    while (this.#workers.size) await Promise.all(this.#workers);
  }

  /** Uses an existing response as the result, without asking the model. */
  async answerWith(response: AiResponse): Promise<void> {
    const { captured, action, context } = this;
    const proposal = await readResponse(response, {
      ...context,
      captured,
      action,
      passages: captured.passages,
    });
    this.parts.splice(0, Infinity, {
      passages: captured.passages,
      state: 'done',
      streamed: '',
      response,
      proposal,
    });
    this.notify();
  }

  /** Plans a response that the writer has edited, against the same text as the part's own response. */
  planEdited({ passages }: JobPart, response: AiResponse): Promise<Proposal> {
    const { captured, action, context } = this;
    const verbatim = { ...captured, isVerbatim: true };
    return readResponse(response, { ...context, captured: verbatim, action, passages });
  }

  stop(reason = stopped()): void {
    for (const part of this.parts) {
      if (part.state === 'waiting') Object.assign(part, { state: 'stopped', error: reason });
    }
    this.#abort.abort(reason);
    this.notify();
  }

  /** Stops the job permanently, and releases its tracked ranges. */
  end(reason = stopped()): void {
    if (this.isOver) return;
    this.#end = reason;
    release(this.captured.capture);
    this.words?.release();
    this.stop(reason);
  }

  async #work(): Promise<void> {
    for (let part; (part = this.parts.find(({ state }) => state === 'waiting'));) await this.#runPart(part);
  }

  async #runPart(part: JobPart): Promise<void> {
    const { parts, captured, action, context } = this;
    const { signal } = this.#abort;
    const isPartial = parts.length > 1 || (!part.comments && part.passages.length < captured.passages.length);
    part.state = 'running';
    this.notify();
    try {
      const source = sourceFields(captured, part.passages, context.host.element.aiToolkitProtect);
      const proposal = await send(context, {
        fields: {
          ...captured.fields,
          ...source,
          ...(part.comments && { comments: requestComments(part.comments, part.passages, source.segments) }),
          ...(isPartial && { part: { index: parts.indexOf(part), count: parts.length } }),
        },
        signal,
        onDelta: (text) => {
          part.streamed += text;
          this.notify();
        },
        onProgress: (progress) => {
          part.progress = progress;
          this.notify();
        },
        read: (response) => {
          part.response = response;
          part.streamed ||= response.result ?? '';
          return readResponse(response, { ...context, captured, action, passages: part.passages });
        },
      });
      signal.throwIfAborted();
      await this.onProposal?.(proposal);
      Object.assign(part, { state: 'done', proposal });
    } catch (thrown) {
      part.error = asRteError(thrown, 'operation-failed', 'The reply could not be carried out');
      part.state = signal.aborted || part.error.code === 'request-cancelled' ? 'stopped' : 'failed';
    }
    this.notify();
  }
}
