import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Limits } from '../options.js';
import type { Position, Store, Write } from '../stores/store.js';
import { validate } from '../validate.js';
import { type Member, assertMay, may, youOf } from './access.js';
import { admitted } from './authorship.js';
import { type ReviewEvent, eventOf } from './events.js';
import {
  type LedgerRecord,
  MOST_IN_A_POST,
  THREADS_FORMAT,
  batchOf,
  documentOf,
  parsed,
  recordId,
  recordsIn,
  status,
  storable,
  toJson,
} from './records.js';

const PAGE = 200;
/** The cursor that is returned for a ledger with no records. */
const START = '0';
/**
 * The most that someone who may not decide can raise a record's revision in one write. Otherwise they could
 * jump to the highest revision allowed, and nobody could update the record again.
 */
const MAX_REVISION_JUMP = 10_000;

const query = z.object({ since: z.string().optional(), threads: z.string().optional() });
const post = z.object({
  suggestions: batchOf(
    z.object({
      id: recordId,
      status,
      revision: z
        .int()
        .min(0)
        .max(2 ** 40)
        .nullish(),
      writeId: recordId.nullish(),
    }),
  ).refine((list) => new Set(list.map(({ id }) => id)).size === list.length, 'two records have the same id'),
});

/** Parses a cursor of the form `EPOCH.TICK`. Any other cursor means reading from the start. */
function positionOf(cursor = ''): Position | undefined {
  const [, epoch, tick] = /^([\w-]+)\.(\d{1,15})$/.exec(cursor) ?? [];
  return epoch ? { epoch, tick: Number(tick) } : undefined;
}

/**
 * The server's copy of each document's suggestions and comments, through which reviewers share their current
 * state.
 */
export class Ledger {
  constructor(
    private readonly store: Store,
    private readonly limits: Required<Limits>,
    private readonly announce?: (event: ReviewEvent) => void,
  ) {}

  /** Returns one page of the records that were written after the cursor `since`. */
  async read(member: Member, parameters: unknown) {
    assertMay(member, 'read', 'read it');
    const { since, threads } = validate(query, parameters, 'invalid-request', 'the query');
    const { epoch, after, rows } = await this.store.changes(documentOf(member), positionOf(since), PAGE + 1);
    const page = rows.slice(0, PAGE);
    const isReadable = ({ format }: LedgerRecord) => threads === '1' || !(Number(format) >= THREADS_FORMAT);
    return {
      suggestions: page.map(({ json }) => parsed(json)).filter(isReadable),
      cursor: epoch ? `${epoch}.${page.at(-1)?.tick ?? after}` : START,
      ...(rows.length > PAGE && { more: true }),
      you: youOf(member),
      stream: true,
    };
  }

  /** Returns every record of the document, in the order of their last writes. */
  async readAll(member: Member): Promise<LedgerRecord[]> {
    const records = new Map<string, LedgerRecord>();
    for (let since = '', more = true; more;) {
      const page = await this.read(member, { since, threads: '1' });
      for (const record of page.suggestions) records.set(record.id, record);
      [since, more] = [page.cursor, !!page.more];
    }
    return [...records.values()];
  }

  /** Stores any number of records that the server itself has made for a member. Resolves to those that did not lose. */
  async writeAll(member: Member, records: object[]): Promise<LedgerRecord[]> {
    const stored: LedgerRecord[] = [];
    for (let at = 0; at < records.length; at += MOST_IN_A_POST) {
      const { suggestions, conflicts } = await this.write(member, {
        suggestions: records.slice(at, at + MOST_IN_A_POST),
      });
      stored.push(...suggestions.filter(({ id }) => !conflicts.includes(id)));
    }
    return stored;
  }

  /**
   * Stores the records of a request, and lists as `conflicts` those that lost to a newer revision. `agent` is
   * the name of the MCP agent that writes on the member's behalf, if any.
   */
  async write(member: Member, body: unknown, agent?: string) {
    assertMay(member, 'comment', 'write in it');
    validate(post, body, 'invalid-request', 'the request');
    // The raw body is used, because validation strips unknown fields and those must be stored as they were
    // sent.
    const sent = (body as { suggestions: LedgerRecord[] }).suggestions;
    const current = await recordsIn(
      this.store,
      member,
      sent.map(({ id }) => id),
    );
    const lost = new Set<string>();
    // A record with the stored `writeId` is a retry and is skipped. One that is based on an older revision is
    // a conflict.
    const due = sent.filter(({ id, revision, writeId }) => {
      const stored = current.get(id);
      if (stored && writeId && stored.writeId === writeId) return false;
      if (stored && stored.revision! > (revision ?? 0)) lost.add(id);
      return !lost.has(id);
    });
    const writes = due.map((record) => this.#writeOf(member, record, current.get(record.id), agent));
    const { ledgerRecords } = this.limits;
    const written = await this.store.write(documentOf(member), writes, ledgerRecords);
    written.forEach(({ json, hasLost }, at) => {
      if (!json) {
        throw new RteError(
          'ledger-full',
          `This document's ledger holds its limit of ${ledgerRecords.toLocaleString('en')} suggestions. Decisions on those are still stored. For new ones, use another key or raise "limits.ledgerRecords".`,
        );
      }
      const [{ id }, record] = [due[at]!, parsed(json)];
      const event = !hasLost && this.announce && eventOf(member, record, current.get(id));
      if (event) this.announce(event);
      current.set(id, record);
      if (hasLost) lost.add(id);
    });
    return {
      suggestions: sent.map(({ id }) => current.get(id)!),
      conflicts: sent.flatMap(({ id }) => (lost.has(id) ? id : [])),
      you: youOf(member),
    };
  }

  /** Deletes a document's ledger, its review log and its live text. */
  async remove(member: Member) {
    assertMay(member, 'decide', 'delete its records');
    await this.store.remove(documentOf(member));
    return { ok: true };
  }

  #writeOf(member: Member, sent: LedgerRecord, stored: LedgerRecord | undefined, agent?: string): Write {
    // The permissions were checked against the record as it was read, so this write must lose to any that has
    // happened since.
    const base = stored?.revision ?? 0;
    const furthest = may(member, 'decide') ? Infinity : base + MAX_REVISION_JUMP;
    const revision = Math.min(sent.revision ?? 0, furthest) + 1;
    return {
      id: storable(sent.id),
      base,
      revision,
      writeId: sent.writeId ? storable(sent.writeId) : '',
      json: toJson({ ...admitted(member, sent, stored, agent), revision }, this.limits.recordBytes),
    };
  }
}
