import type { Anchor } from '../../edits/anchors/anchors.js';
import { areWarnings } from '../../edits/changes/validate.js';
import { areAnchors } from '../../review/storage/format.js';
import type { LedgerRecord } from '../review/records.js';
import type { DocumentVersion } from './reading.js';

const SHOWN = 'kind original text summary reason author origin answers createdAt decidedBy decidedAt'.split(
  ' ',
);

/** Picks the named fields of a record that are strings. A page wrote the record, so any field may have any type. */
const textsIn = (record: LedgerRecord, names: string[]) =>
  Object.fromEntries(
    names.flatMap((name) =>
      typeof record[name] === 'string' && (record[name] || name === 'text' || name === 'original')
        ? [[name, record[name]]]
        : [],
    ),
  );

const timeOf = ({ createdAt }: LedgerRecord) => (typeof createdAt === 'string' ? createdAt : '');

/** A document's suggestions and comments, each with its replies. */
export class Threads {
  /** The suggestion or comment that starts each thread, oldest first. */
  readonly heads: LedgerRecord[] = [];
  readonly #replies = new Map<unknown, LedgerRecord[]>();

  constructor(records: LedgerRecord[]) {
    for (const record of records.toSorted((a, b) => timeOf(a).localeCompare(timeOf(b)))) this.add(record);
  }

  add(record: LedgerRecord): void {
    if (record.withdrawn) return;
    if (!record.replyTo) this.heads.push(record);
    else if (!this.#replies.get(record.replyTo)?.push(record)) this.#replies.set(record.replyTo, [record]);
  }

  /** The first record of the thread that contains the suggestion, comment or reply with this id. */
  headOf(id: string): LedgerRecord | undefined {
    return this.heads.find((head) => head.id === id || this.repliesTo(head).some((reply) => reply.id === id));
  }

  repliesTo({ id }: LedgerRecord): LedgerRecord[] {
    return this.#replies.get(id) ?? [];
  }

  /**
   * A thread as it is shown to an agent. If `reading` is given, a pending thread also lists the ids of the segments
   * that it is on.
   */
  viewOf(head: LedgerRecord, reading?: DocumentVersion) {
    const { id, status, warnings } = head;
    const { first, latest } = (head.anchors ?? {}) as Record<string, unknown>;
    const segmentsBy = (anchors: unknown) =>
      areAnchors(anchors) ? reading!.segmentsAt(anchors as Anchor[]) : [];
    const segments =
      reading && status === 'pending' && ([latest, first].map(segmentsBy).find(({ length }) => length) ?? []);
    return {
      id,
      status,
      ...textsIn(head, SHOWN),
      ...(areWarnings(warnings) && { warnings }),
      ...(segments && { segments }),
      replies: this.repliesTo(head).map((reply) => textsIn(reply, ['id', 'author', 'text', 'createdAt'])),
    };
  }
}
