import { setTimeout as sleep } from 'node:timers/promises';
import { RteError } from '../../protocol/errors.js';
import { untilAborted } from '../abort.js';
import { type Library, digestOf, noSuchDocument } from '../documents/documents.js';
import { isRteError, toPublicError } from '../errors.js';
import { type Member, may } from '../review/access.js';
import type { FileRow, LiveLog } from '../stores/live-log.js';
import {
  type FileRecord,
  docAt,
  editOfFile,
  momentOf,
  recordOf,
  rowOf,
  textOf,
  valueFormatOf,
} from './file-record.js';
import type { ServerReplica } from './replica.js';
import type { StoreSync } from './store-sync.js';

// All of these are milliseconds.
const TICK = 250;
/** A save comes after this pause in the typing, or this long after the first unsaved edit. */
const [PAUSE, LONGEST_UNSAVED] = [2000, 10_000];
/** The file is read at this interval, or less often if that would take over a twentieth of the time. */
const POLL_INTERVAL = 2000;
const [FIRST_RETRY, LONGEST_RETRY] = [1000, 15_000];
/** How long other instances leave a save to the one that began it. */
const LEASE = 5000;
/** How long a changed file must stay as it is, since some editors empty it first or write it in pieces. */
const [SETTLING, SETTLING_IF_EMPTY] = [250, 5000];
/** A call to the host's `documents` that takes longer counts as failed. */
const HOST_TIMEOUT = 30_000;

const inTime = <Result>(work: () => Promise<Result>) => untilAborted(AbortSignal.timeout(HOST_TIMEOUT), work);

const otherFormat = () =>
  new RteError(
    'format-mismatch',
    'The live document began in another format than its file has now, so it is not saved. Delete its records to start from the file.',
  );

interface Parts {
  live: LiveLog;
  library: Library;
  document: string;
  replica: ServerReplica;
  sync: StoreSync;
  /** The user in whose name the file is read and written. */
  caller: () => Member;
  /** Says that saving fails, or with no error that it works again. */
  report: (error?: RteError) => void;
}

/**
 * Saves a live document through the host's `documents`, and merges in what others write there. Every step replaces the
 * file's record only if no other instance has done so meanwhile. A merge is stored together with its record, and a
 * save is recorded before it begins, so neither happens twice.
 */
export class FileSync {
  #known: { row: FileRow; record: FileRecord } | undefined;
  #edited: { first: number; last: number } | undefined;
  /** The hash of the live text, until the next edit. */
  #digest: string | undefined;
  #changedFile: { version: string; since: number } | undefined;
  #nextPoll = 0;
  #retryDelay = 0;
  #running: Promise<boolean> | undefined;
  #isStopped = false;
  readonly #timer = setInterval(() => this.#tick(), TICK).unref();

  constructor(private readonly parts: Parts) {}

  edited(): void {
    const now = Date.now();
    this.#edited = { first: this.#edited?.first ?? now, last: now };
    this.#digest = undefined;
  }

  /** Merges and saves now, and repeats that until the file is up to date or `isWanted` says to give up. */
  async finish(isWanted: () => boolean): Promise<void> {
    await this.#running;
    while (!this.#isStopped && !(await this.#run(true)) && isWanted())
      await sleep(this.#retryDelay || TICK, undefined, { ref: false });
  }

  stop(): void {
    this.#isStopped = true;
    clearInterval(this.#timer);
  }

  #tick(): void {
    const [now, edited] = [Date.now(), this.#edited];
    const maySave = !edited || now - edited.last >= PAUSE || now - edited.first >= LONGEST_UNSAVED;
    const isSaveDue = !!edited && maySave && !this.#retryDelay;
    if (this.parts.sync.generation && (isSaveDue || now >= this.#nextPoll)) void this.#run(maySave);
  }

  /** Resolves to whether nothing is left to do. */
  #run(maySave: boolean): Promise<boolean> {
    return (this.#running ??= this.#attempt(maySave).finally(() => (this.#running = undefined)));
  }

  async #attempt(maySave: boolean): Promise<boolean> {
    try {
      const isDone = await this.#step(maySave);
      if (!isDone) this.#nextPoll = 0;
      else if (maySave) {
        this.#retryDelay = 0;
        this.parts.report();
      }
      return isDone;
    } catch (thrown) {
      this.#retryDelay = Math.min(this.#retryDelay * 2 || FIRST_RETRY, LONGEST_RETRY);
      this.#nextPoll = Date.now() + this.#retryDelay;
      // A file that cannot be read just now matters only if there is something to save.
      if (this.#isStopped || (this.#known && this.#isSaved(this.#known.record))) return true;
      const error = toPublicError(thrown, 'document-unavailable', 'Saving the document');
      // Pages learn that the store is down from the lack of `stored` messages.
      if (error.code !== 'store-unavailable') this.parts.report(error);
      return false;
    }
  }

  async #step(maySave: boolean): Promise<boolean> {
    const { live, library, document, replica, sync, caller } = this.parts;
    if (!sync.generation) return true;
    // The record is read before the file. A save by another instance in between then changes the record, and so this
    // one cannot take the older file for an edit.
    const row = await live.file(document, this.#known?.row);
    if (row !== this.#known?.row) this.#known = row && { row, record: recordOf(row) };
    const record = this.#known?.record;
    if (record?.begunAt && Math.abs(Date.now() - record.begunAt) < LEASE) return false;

    const started = Date.now();
    const file = await inTime(() => library.find(caller(), record?.version));
    this.#nextPoll = Date.now() + Math.max(POLL_INTERVAL, 20 * (Date.now() - started));
    if (file?.version !== this.#changedFile?.version) this.#changedFile = undefined;
    if (!file && !record?.version) return this.#clean();
    if (!file) throw noSuchDocument(caller().key);
    if (file.valueFormat !== valueFormatOf(replica.doc)) throw otherFormat();
    if (!record) {
      // The document was stored before the server had `documents`, so nothing is known of their common past.
      const saved = momentOf(replica.doc);
      return (await sync.stored()) && this.#swap({ version: file.version, saved });
    }
    if (file.html === undefined) return !maySave || this.#save(record);

    this.#changedFile ??= { version: file.version, since: Date.now() };
    if (Date.now() - this.#changedFile.since < (file.html.trim() ? SETTLING : SETTLING_IF_EMPTY))
      return false;
    this.#changedFile = undefined;
    await sync.exchange();
    const { doc, update } = editOfFile(record, file.html, textOf(replica.doc));
    if (await this.#swap({ version: file.version, saved: momentOf(doc) }, update)) await sync.exchange();
    return false;
  }

  async #save(record: FileRecord): Promise<boolean> {
    const { library, replica, sync, caller } = this.parts;
    if (!may(caller(), 'decide')) return this.#clean();
    // The record may be of a save that another instance made from edits which this one has not read yet.
    if (!this.#isSaved(record)) await sync.exchange();
    // A save that another instance began may still arrive. Repeating that very save leaves only one that the file can be.
    const abandoned = record.begunAt ? record.saving : undefined;
    if (!abandoned && this.#isSaved(record)) return this.#clean();

    const { version, saved } = record;
    const html = textOf(abandoned ? docAt(abandoned) : replica.doc);
    const saving = abandoned ?? momentOf(replica.doc, html);
    this.#edited = undefined;
    // The file must never be ahead of the stored log, since a later merge builds on the edits that were saved.
    await sync.exchange();
    if (!(await this.#swap({ version, saved, saving, begunAt: Date.now() }))) return false;
    let written;
    try {
      written = await inTime(() =>
        library.saveShared(caller(), { html, version, valueFormat: valueFormatOf(replica.doc) }),
      );
    } catch (thrown) {
      const isChanged = isRteError(thrown) && thrown.code === 'document-changed';
      // Only `document-changed` says for certain that nothing was written.
      await this.#swap({ version, saved, saving: isChanged && !abandoned ? undefined : saving });
      // A host that refuses the version which it has just given would otherwise be asked again without a pause.
      if (isChanged && (await inTime(() => library.find(caller(), version)))?.version !== version)
        return false;
      throw thrown;
    }
    return (await this.#swap({ version: written.version, saved: saving })) && !abandoned;
  }

  #isSaved({ saved }: FileRecord): boolean {
    return saved.digest === (this.#digest ??= digestOf(textOf(this.parts.replica.doc)));
  }

  /** Notes that the edits so far need no save. */
  #clean(): true {
    this.#edited = undefined;
    return true;
  }

  /** Replaces the record that was read last. Resolves to false if another instance has replaced it first. */
  async #swap(record: FileRecord, update?: Uint8Array): Promise<boolean> {
    const { live, document, sync } = this.parts;
    const change = {
      generation: sync.generation!,
      expected: this.#known?.row.stamp ?? '',
      file: rowOf(record),
      update,
    };
    if (this.#isStopped || !(await live.swapFile(document, change))) return false;
    this.#known = { row: change.file, record };
    return true;
  }
}
