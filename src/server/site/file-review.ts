import { type Passage, passagesFor } from '../../edits/document/passage.js';
import type { Session } from '../../headless/session.js';
import type { Suggestion } from '../../protocol/types.js';
import { type QueueEntry, byPosition, liveChangeOf } from '../../review/queue/entry.js';
import { mayBreach } from '../../style-guide/terms.js';
import { digestOf } from '../documents/documents.js';
import { type Inspected, assertWhole, inspect } from '../documents/open-session.js';
import type { Member } from '../review/access.js';
import type { LedgerRecord } from '../review/records.js';
import type { AskedCheck, Checks } from './checks.js';
import { type SiteFile, readSiteFile } from './files.js';
import { lineFinder, linesIn } from './lines.js';
import type { Note, ReviewStorage } from './storage.js';
import { applyGuide } from './style-check.js';

const STYLE = 'style';

/** Names each passage by its content and by how often that occurs, so a new copy of a checked block is not skipped. */
function namesOf(passages: Passage[]): Map<number, string> {
  const digests = passages.map(({ source: { kind, runs } }) => digestOf(JSON.stringify([kind, runs])));
  const counts = new Map<string, number>();
  for (const digest of digests) counts.set(digest, (counts.get(digest) ?? 0) + 1);
  return new Map(passages.map(({ block }, at) => [block, `${digests[at]}*${counts.get(digests[at]!)}`]));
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
  /** Whether there was something to ask, and `run()` was told not to. */
  isSkipped = false;
  #session: Session | undefined;
  #found: QueueEntry[] = [];

  private constructor(
    private readonly target: Target,
    private readonly checks: Checks,
    private readonly storage: ReviewStorage,
    readonly file: SiteFile,
    private readonly inspected: Inspected,
    private readonly records: LedgerRecord[],
  ) {}

  static async of(target: Target, checks: Checks, storage: ReviewStorage): Promise<FileReview> {
    const file = await readSiteFile(target.path, target.name);
    const inspected = await inspect(file.source);
    const records = await storage.records(target.member);
    return new FileReview(target, checks, storage, file, inspected, records);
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
    const hasPending = this.records.some((record) => record.status === 'pending' && isOurs(record));
    if (hasPending) {
      // The text of these has changed, so nobody can accept them. They would count as open work for good.
      const { queue } = await this.#open();
      for (const entry of queue.entries('outdated'))
        if (isOurs(entry.suggestion) && !entry.suggestion.replies?.length) queue.withdraw(entry);
    }
    const breaches =
      guide && (hasPending || mayBreach(guide, this.inspected.text)) ? await this.#applyGuide() : [];
    await this.#store();
    for (const check of asked) {
      if (mayAsk) await this.#ask(check).catch((thrown: unknown) => (this.failure ??= thrown));
      else this.isSkipped ||= (await this.#checked(check))?.file !== this.file.version;
    }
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

  #store(): Promise<void> {
    return this.storage.write(this.target.member, this.#session?.records.takeChanged() ?? []);
  }

  async #applyGuide(): Promise<QueueEntry[]> {
    const { storage, target, checks } = this;
    const earlier = (await storage.note(target.member, 'styled', STYLE))?.made ?? [];
    const { entries, made, isChanged } = applyGuide(
      await this.#open(),
      checks.guide!,
      checks.guideName,
      earlier,
    );
    await this.#store();
    if (isChanged) await storage.saveNote(target.member, STYLE, { made });
    return entries;
  }

  #checked({ signature }: AskedCheck): Promise<Note<'checked'> | undefined> {
    return this.storage.note(this.target.member, 'checked', signature);
  }

  /** The requests about the blocks that a check has not been through, or nothing if it has seen this very file. */
  async #prepare(check: AskedCheck) {
    const { action, prompt, resolver } = check;
    const checked = await this.#checked(check);
    if (checked?.file === this.file.version) return undefined;
    const seen = new Set(checked?.blocks);
    const session = await this.#open();
    const names = namesOf(passagesFor(session.review.running.reader.read().blocks, !!prompt));
    const isAsked = ({ block }: { block: number }) => !seen.has(names.get(block)!);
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
      await this.storage.saveNote(this.target.member, check.signature, checked);
    };
    let [saving, done] = [Promise.resolve(), 0];
    run?.job.subscribe(() => {
      if (run.job.count('done') === done) return;
      done = run.job.count('done');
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

  #progressOf(run: ReturnType<Session['prepare']> | undefined, names: Map<number, string>): Note<'checked'> {
    const open = run?.job.parts.filter(({ state }) => state !== 'done') ?? [];
    const blocks = new Set(names.values());
    for (const { block } of open.flatMap(({ passages }) => passages)) blocks.delete(names.get(block)!);
    return { blocks: [...blocks], file: open.length ? undefined : this.file.version };
  }
}
