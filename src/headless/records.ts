import { RteError, invalidArgument } from '../protocol/errors.js';
import { newId } from '../protocol/ids.js';
import { type LedgerRecord, fromRecord, toRecord } from '../review/ledger/record.js';
import type { QueueListener } from '../review/queue/collaborators.js';
import { type QueueEntry, isDecided } from '../review/queue/entry.js';
import type { SuggestionQueue } from '../review/queue/queue.js';

/**
 * Keeps a queue in the ledger's form. A record that nothing has changed stays as it was given, even one that this
 * release cannot read, so writing all of them back to a ledger loses nothing and overwrites nobody.
 */
export class Records implements QueueListener {
  readonly #known = new Map<string, LedgerRecord>();
  readonly #changed = new Set<QueueEntry>();
  #isEdited = false;

  constructor(private readonly queue: SuggestionQueue) {
    queue.listener = this;
  }

  /** Puts records into the queue. Returns the error to report if some of them cannot be read. */
  load(records: LedgerRecord[], imageHosts: string[]): RteError | undefined {
    if (!Array.isArray(records) || !records.every((record) => typeof record?.id === 'string'))
      throw invalidArgument('"records" must be a list of ledger records, each with an "id".');
    for (const record of structuredClone(records)) this.#known.set(record.id, record);
    const given = [...this.#known.values()];
    const readable = given.flatMap((record) => fromRecord(structuredClone(record), imageHosts) ?? []);
    this.queue.merge(readable);
    const count = given.length - readable.length;
    return count
      ? new RteError(
          'unreadable-record',
          `${count} of the records cannot be read. They are kept as they are.`,
        )
      : undefined;
  }

  all(): LedgerRecord[] {
    this.takeChanged();
    return structuredClone([...this.#known.values()]);
  }

  /** The records that were added or changed since the last call. */
  takeChanged(): LedgerRecord[] {
    this.queue.updateAnchors();
    const records = [...this.#changed].map((entry) => {
      const { status } = entry.suggestion;
      const shared = { revision: entry.shared?.revision ?? 0, outbox: newId(), status, log: [] };
      return toRecord({ ...entry, shared });
    });
    for (const record of records) this.#known.set(record.id, record);
    this.#changed.clear();
    return records;
  }

  changed(entries: QueueEntry[]): void {
    for (const entry of entries) this.#changed.add(entry);
  }

  /** An accepted edit changes the words by which its neighbours are found, so their new anchors are passed on. */
  moved(entries: QueueEntry[]): void {
    if (this.#isEdited) this.changed(entries.filter((entry) => !isDecided(entry)));
  }

  accepting(): () => void {
    return () => (this.#isEdited = true);
  }

  settled(): void {}
}
