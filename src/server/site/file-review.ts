import { passagesFor } from '../../edits/document/passage.js';
import type { Session } from '../../headless/session.js';
import type { Suggestion } from '../../protocol/types.js';
import { type QueueEntry, byPosition, liveChangeOf } from '../../review/queue/entry.js';
import { mayBreach } from '../../style-guide/terms.js';
import { type Inspected, assertWhole, inspect } from '../documents/open-session.js';
import type { Member } from '../review/access.js';
import type { Ledger } from '../review/ledger.js';
import type { LedgerRecord } from '../review/records.js';
import type { Store } from '../stores/store.js';
import { type Checked, loadChecked, namesOf, saveChecked } from './checked.js';
import type { AskedCheck, Checks } from './checks.js';
import { type SiteFile, readSiteFile } from './files.js';
import { lineFinder, linesIn } from './lines.js';

const STYLE = 'style';

/** Where suggestions are kept. It is absent if nothing is to be stored, and nothing has been. */
export interface Shelf {
  store: Store;
  ledger: Ledger;
  isReadOnly: boolean;
}

export interface Finding {
  line: number;
  suggestion: Suggestion;
  isNew: boolean;
}

export interface Target {
  path: string;
  /** The path as the user is shown it. */
  name: string;
  member: Member;
}

/** The checks of one file. It opens the file in the editor only if there is something to ask or to report. */
export class FileReview {
  /** The failure of a request. What the other requests found is kept. */
  failure: unknown;
  /** Whether a resolver has answered about this file. */
  isAnswered = false;
  #session: Session | undefined;
  #found: QueueEntry[] = [];

  private constructor(
    private readonly target: Target,
    private readonly checks: Checks,
    private readonly shelf: Shelf | undefined,
    readonly file: SiteFile,
    private readonly inspected: Inspected,
    private readonly records: LedgerRecord[],
  ) {}

  static async of(target: Target, checks: Checks, shelf: Shelf | undefined): Promise<FileReview> {
    const file = await readSiteFile(target.path, target.name);
    const inspected = await inspect(file.source);
    const records = (await shelf?.ledger.readAll(target.member)) ?? [];
    return new FileReview(target, checks, shelf, file, inspected, records);
  }

  /** How many requests `run()` would make. */
  async countRequests(): Promise<number> {
    let count = 0;
    for (const check of this.checks.asked) {
      const { run } = (await this.#prepare(check)) ?? {};
      count += run?.job.parts.length ?? 0;
      run?.job.end();
    }
    return count;
  }

  /** Runs the checks. Without `mayAsk`, only the style guide is applied, and earlier suggestions are reported. */
  async run(mayAsk: boolean): Promise<void> {
    const { guide, asked } = this.checks;
    const ids = new Set<unknown>([...(guide ? [STYLE] : []), ...asked.map(({ action }) => action.id)]);
    const isOurs = ({ actionId, origin = 'ai' }: LedgerRecord | Suggestion) =>
      origin === 'ai' && ids.has(actionId);
    if (this.records.some((record) => record.status === 'pending' && isOurs(record))) {
      // The text of these has changed, so nobody can accept them. They would count as open work for good.
      const { queue } = await this.#open();
      for (const entry of queue.entries('outdated'))
        if (isOurs(entry.suggestion) && !entry.suggestion.replies?.length) queue.withdraw(entry);
    }
    const breaches =
      guide && mayBreach(guide, this.inspected.text) ? (await this.#open()).checkStyle(guide) : [];
    await this.#store();
    for (const check of mayAsk ? asked : [])
      await this.#ask(check).catch((thrown: unknown) => (this.failure ??= thrown));
    const isAnswer = ({ suggestion }: QueueEntry) => isOurs(suggestion) && suggestion.actionId !== STYLE;
    this.#found = [
      ...new Set([...breaches, ...(this.#session?.queue.entries('pending').filter(isAnswer) ?? [])]),
    ];
  }

  /** The pending suggestions of the checks, whether this run or an earlier one made them, in the file's order. */
  findings(): Finding[] {
    if (!this.#found.length) return [];
    const { review, queue } = this.#session!;
    const { blocks, elements } = review.running.reader.read();
    const { body, frame, source } = this.file;
    const lineOf = lineFinder(
      body,
      !!source.valueFormat,
      blocks.map(({ text }) => text),
    );
    const [above, known] = [linesIn(frame.before).length - 1, new Set(this.records.map(({ id }) => id))];
    const places = new Map(elements.map((element, block) => [element, block]));
    queue.updatePositions(this.#found);
    return this.#found.toSorted(byPosition).map((entry) => {
      const { suggestion, change } = entry;
      const { span = 0, from = 0 } = change.marks[0] ?? {};
      const place = liveChangeOf(entry)!.ranges[span]!.locateLoosely();
      const line = above + (place ? lineOf(places.get(place.element)!, place.from + from) : 1);
      return { line, suggestion, isNew: !known.has(suggestion.id) };
    });
  }

  /** The bytes of the file with those suggestions accepted. */
  accepted(): Buffer {
    const edits = this.#found.filter(({ suggestion }) => suggestion.kind === 'edit');
    if (!edits.length) return this.file.bytes;
    assertWhole(this.#session!, this.file.source, this.target.name);
    this.#session!.queue.accept(edits);
    return this.file.bytesWith(this.#session!.value);
  }

  close(): void {
    this.#session?.close();
  }

  async #open(): Promise<Session> {
    return (this.#session ??= await this.inspected.open({ records: this.records }));
  }

  async #store(): Promise<void> {
    const changed = this.#session?.records.takeChanged() ?? [];
    if (this.shelf && !this.shelf.isReadOnly) await this.shelf.ledger.writeAll(this.target.member, changed);
  }

  /** The requests about the blocks that a check has not been through, or nothing if it has seen this very file. */
  async #prepare({ action, prompt, resolver, signature }: AskedCheck) {
    const checked = await loadChecked(this.shelf?.store, this.target.member, signature);
    if (checked.file === this.file.version) return undefined;
    const session = await this.#open();
    const names = namesOf(passagesFor(session.review.running.reader.read().blocks, !!prompt));
    const isAsked = ({ block }: { block: number }) => !checked.blocks.has(names.get(block)!);
    // The resolvers have timeouts of their own.
    const settings = { aiToolkitResolver: resolver, aiToolkitTimeout: 0, styleGuide: this.checks.guide };
    const run = names.size
      ? session.prepare(action, { prompt }, { ...settings, isAsked, isCheck: true })
      : undefined;
    return { run, names };
  }

  /** Stores the outcome of each request as it comes, so that an interrupted run loses only those under way. */
  async #ask(check: AskedCheck): Promise<void> {
    const { run, names } = (await this.#prepare(check)) ?? {};
    if (!names) return;
    const save = async () => {
      const checked = this.#progressOf(run, names);
      await this.#store();
      if (this.shelf && !this.shelf.isReadOnly)
        await saveChecked(this.shelf.store, this.target.member, check.signature, checked);
    };
    let [saving, done] = [Promise.resolve(), 0];
    run?.job.subscribe(() => {
      if (done === (done = run.job.count('done'))) return;
      this.isAnswered = true;
      saving = saving.then(save);
      // A failure to store is thrown below. No further tokens are spent meanwhile.
      saving.catch(() => run.job.stop());
    });
    try {
      if (run) await this.#session!.complete(run);
    } finally {
      await (done ? saving : save());
    }
  }

  #progressOf(run: ReturnType<Session['prepare']> | undefined, names: Map<number, string>): Checked {
    const open = run?.job.parts.filter(({ state }) => state !== 'done') ?? [];
    const blocks = new Set(names.values());
    for (const { block } of open.flatMap(({ passages }) => passages)) blocks.delete(names.get(block)!);
    return { blocks, file: open.length ? undefined : this.file.version };
  }
}
