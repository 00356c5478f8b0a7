import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Limits } from '../options.js';
import type { Caller } from '../resolver.js';
import type { Position, Store } from '../stores/store.js';
import { validate } from '../validate.js';
import { batchOf, documentKey, documentOf, recordId, status, storable, toJson } from './records.js';

const PAGE = 200;
/** The cursor of a ledger that has no records yet. */
const START = '0';

const query = z.object({ key: documentKey, since: z.string().optional() });
const post = z.object({
  key: documentKey,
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

function positionOf(cursor = ''): Position | undefined {
  const [, epoch, tick] = /^([\w-]+)\.(\d{1,15})$/.exec(cursor) ?? [];
  return epoch ? { epoch, tick: Number(tick) } : undefined;
}

const parsed = ({ json }: { json: string }): unknown => JSON.parse(json);

/** The current state of each suggestion of a document, as its reviewers share it. */
export class Ledger {
  constructor(
    private readonly store: Store,
    private readonly limits: Required<Limits>,
  ) {}

  async read(caller: Caller, parameters: unknown) {
    const { key, since } = validate(query, parameters, 'invalid-request', 'the query');
    const { epoch, after, rows } = await this.store.changes(
      documentOf(caller, key),
      positionOf(since),
      PAGE + 1,
    );
    const page = rows.slice(0, PAGE);
    return {
      suggestions: page.map(parsed),
      cursor: epoch ? `${epoch}.${page.at(-1)?.tick ?? after}` : START,
      ...(rows.length > PAGE && { more: true }),
    };
  }

  async write(caller: Caller, body: unknown) {
    const { key, suggestions } = validate(post, body, 'invalid-request', 'the request');
    const { recordBytes, ledgerRecords } = this.limits;
    // Checking drops the fields that it does not know, and those are to be kept as they came.
    const sent = (body as { suggestions: { id: string }[] }).suggestions;
    const writes = suggestions.map(({ id, revision, writeId }, at) => {
      const base = revision ?? 0;
      const record = { ...sent[at]!, revision: base + 1 };
      return {
        id: storable(id),
        base,
        writeId: writeId ? storable(writeId) : '',
        json: toJson(record, recordBytes),
      };
    });
    const written = await this.store.write(documentOf(caller, key), writes, ledgerRecords);
    if (written.some(({ json }) => !json)) {
      throw new RteError(
        'ledger-full',
        `This document's ledger holds its limit of ${ledgerRecords.toLocaleString('en')} suggestions. Decisions on those are still stored. For new ones, use another key or raise "limits.ledgerRecords".`,
      );
    }
    return {
      suggestions: written.map(parsed),
      conflicts: suggestions.filter((_, at) => written[at]!.hasLost).map(({ id }) => id),
    };
  }
}
