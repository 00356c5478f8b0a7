import { type LiveChange, track } from '../../edits/changes/change.js';
import { wordsOf } from '../../edits/changes/diff-parts.js';
import { release } from '../../edits/document/tracked-range.js';
import type { TreeElement } from '../../edits/document/tree.js';
import type { ShownText, ShownTextListener } from '../../edits/open-document.js';
import { LIVE, misspeltWordOf } from '../../protocol/live.js';
import type { Suggestion } from '../../protocol/types.js';
import { type QueueEntry, isDecided, liveChangeOf } from '../../review/queue/entry.js';
import type { ReviewDependent, Review } from '../../review/review.js';
import type { RequestContext } from '../requests/context.js';
import { BackgroundRequests } from './background.js';
import { Dictionary } from './dictionary.js';
import { type Finding, findingsFor, isAtCaret } from './findings.js';

const PAUSE = 700;
/**
 * No more blocks are added to a request once it has this many characters. The limit lets the first underlines of a long
 * paste appear quickly.
 */
const PORTION = 4000;

type TrackedFinding = Finding & LiveChange;
type Words = Pick<Suggestion, 'original' | 'text'>;

const blockOf = (live: LiveChange | undefined) => live?.ranges[0]?.locateLoosely()?.element;

/** Proofreads the blocks that the writer changes, after each pause, and keeps the findings in the queue. */
export class LiveCheck implements ReviewDependent {
  readonly #text: ShownText;
  readonly #requests: BackgroundRequests;
  readonly #dictionary: Dictionary;
  readonly #unsubscribe: () => void;
  readonly #changed = new Set<TreeElement>();
  /** For each block, the text that its findings are about. */
  #checked = new WeakMap<TreeElement, string>();
  /** Findings on the word being typed. They show once the caret has left it. */
  #withheld: TrackedFinding[] = [];
  #isTyping = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #checking: AbortController | undefined;

  constructor(
    private readonly context: RequestContext,
    private readonly review: Review,
    open: (listener: ShownTextListener) => ShownText,
  ) {
    this.#requests = new BackgroundRequests(context, review.status, 'checkingPaused');
    this.#dictionary = new Dictionary(() => this.#tidy(), context.host.report);
    this.#text = open({
      edited: (elements) => this.#edited(elements),
      moved: () => this.#withheld.length && this.#wait(),
      blurred: () => {
        this.#isTyping = false;
        if (this.#withheld.length) this.#wait();
      },
    });
    review.learn = (word) => this.#dictionary.add(word);
    review.dependents.push(this);
    // The queue notifies in the middle of a change, so the findings are tidied in a microtask.
    this.#unsubscribe = review.subscribe(() => queueMicrotask(() => this.#tidy()));
  }

  /**
   * Checking pauses while the editor is read-only or the writer may not suggest, since no finding could be accepted.
   */
  get #isOn(): boolean {
    return !this.review.isReadOnly && this.review.queue.permissions.may('suggest');
  }

  get #open(): QueueEntry[] {
    return this.review.queue.findings().filter((entry) => !isDecided(entry));
  }

  get #caret() {
    return this.#isTyping ? this.#text.caret : undefined;
  }

  async useKey(): Promise<void> {}

  interrupt(cause?: string): void {
    clearTimeout(this.#timer);
    this.#checking?.abort();
    this.#changed.clear();
    this.#checked = new WeakMap();
    this.#withheld.splice(0).forEach(release);
    // An editor that is restarting may have crashed, so its underlines are left alone. `stop()` is called next.
    if (cause !== 'restarted') this.review.queue.remove(this.review.queue.findings());
  }

  stop(): void {
    const { review } = this;
    this.#unsubscribe();
    this.#text.close();
    this.#dictionary.close();
    review.learn = undefined;
    review.dependents.splice(review.dependents.indexOf(this), 1);
    this.interrupt();
  }

  #edited(elements: TreeElement[]): void {
    for (const element of elements) this.#changed.add(element);
    this.#isTyping = true;
    this.#wait();
  }

  #wait(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#check(), PAUSE);
  }

  /**
   * Removes the findings that no longer apply. A finding whose words have changed is removed, and not listed as
   * outdated.
   */
  #tidy(): void {
    const isOn = this.#isOn;
    const gone = this.#open.filter(
      ({ suggestion }) => !isOn || suggestion.status === 'outdated' || this.#isKnown(suggestion),
    );
    const lost = gone.filter(({ suggestion }) => !isOn || suggestion.status === 'outdated');
    for (const element of lost.flatMap((entry) => blockOf(liveChangeOf(entry)) ?? [])) {
      // Undo may restore the text that was checked, and that text must then be checked again.
      this.#checked.delete(element);
      if (!isOn || !this.context.reader.isSandboxed) continue;
      // When a suggestion is accepted or rejected in suggest mode, the writer's typed words are taken out and put
      // back. That drops their underlines, so the block is checked again.
      this.#changed.add(element);
      this.#wait();
    }
    this.review.queue.remove(gone);
  }

  #isKnown(words: Words): boolean {
    const word = misspeltWordOf(words);
    return !!word && this.#dictionary.has(word);
  }

  async #check(): Promise<void> {
    if (this.#text.isComposing) return this.#wait();
    // A running check picks up the newly changed blocks when it ends.
    if (this.#checking) return;
    const { signal } = (this.#checking = new AbortController());
    this.#timer = undefined;
    try {
      await this.#dictionary.loaded;
      if (!signal.aborted && this.#isOn) this.#show(this.#withheld.splice(0).filter(this.#isCurrent));
      while (!signal.aborted && this.#isOn && this.#timer === undefined && this.#changed.size)
        await this.#checkSome(signal);
    } finally {
      this.#checking = undefined;
      if (this.#timer !== undefined && (this.#changed.size || this.#withheld.length)) this.#wait();
    }
  }

  /** Whether a withheld finding is still valid. If its block has changed since, the finding's ranges are released. */
  readonly #isCurrent = (finding: TrackedFinding): boolean => {
    const place = finding.ranges[0]!.locate();
    const isCurrent = !!place && this.#checked.get(place.element) === place.block.text;
    if (!isCurrent) release(finding);
    return isCurrent;
  };

  #nextPortion(): TreeElement[] {
    const portion: TreeElement[] = [];
    const waiting = this.#text.present(this.#changed);
    let length = 0;
    this.#changed.clear();
    for (const element of waiting) {
      if (length >= PORTION) {
        this.#changed.add(element);
        continue;
      }
      const { text } = this.#text.blockOf(element);
      if (!text.trim() || text === this.#checked.get(element)) continue;
      portion.push(element);
      length += text.length;
    }
    return portion;
  }

  async #checkSome(signal: AbortSignal): Promise<void> {
    const elements = this.#nextPortion();
    if (!elements.length) return;
    const { queue } = this.review;
    const capture = this.#text.capture(elements);
    try {
      const { findings, isComplete } = await findingsFor(capture, this.context, this.#requests, signal);
      if (signal.aborted || !this.#isOn) return;
      // Findings are kept only for blocks whose text did not change during the request. The other blocks are checked
      // again anyway.
      const same = new Set(
        elements.filter((element, at) => this.#text.blockOf(element).text === capture.blocks[at]!.text),
      );
      if (isComplete)
        for (const element of same) this.#checked.set(element, this.#text.blockOf(element).text);
      const current = findings.filter(({ change }) => same.has(elements[change.spans[0]!.block]!));
      queue.batch(() => {
        const shown = this.#show(
          current.map((finding) => ({ ...finding, ...track(finding.change, capture) })),
        );
        const isStale = (entry: QueueEntry) => !shown.has(entry) && same.has(blockOf(liveChangeOf(entry))!);
        if (isComplete) queue.remove(this.#open.filter(isStale));
      });
    } finally {
      release(capture);
    }
  }

  #show(findings: TrackedFinding[]): Set<QueueEntry> {
    const { queue } = this.review;
    const keyOf = ({ original, text }: Words) => `${original}\n${text}`;
    const ignored = new Set(
      queue
        .findings()
        .flatMap(({ suggestion }) => (suggestion.status === 'rejected' ? keyOf(suggestion) : [])),
    );
    const shown = queue.batch(() =>
      findings.flatMap((finding) => {
        const words = wordsOf(finding.change);
        if (ignored.has(keyOf(words)) || this.#isKnown(words)) release(finding);
        else if (isAtCaret(finding, this.#caret)) this.#withheld.push(finding);
        else return queue.add([finding], { actionId: LIVE, demo: finding.demo });
        return [];
      }),
    );
    return new Set(shown);
  }
}
