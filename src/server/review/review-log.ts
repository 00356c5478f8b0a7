import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Limits } from '../options.js';
import type { Store } from '../stores/store.js';
import { validate } from '../validate.js';
import { type Member, assertMay, may } from './access.js';
import { assertMayDecide } from './authorship.js';
import { batchOf, documentOf, recordId, recordsIn, status, storable, toJson } from './records.js';

const USUAL_PAGE = 50;
const LARGEST_PAGE = 200;

const count = z
  .string()
  .regex(/^\d{0,15}$/, 'expected a whole number')
  .optional();
const query = z.object({ before: count, limit: count });
const text = z.string().nullish();
const post = z.object({
  entries: batchOf(
    z.object({
      id: recordId,
      suggestionId: recordId,
      // The page sets this for a decision on a comment, so that the log can say that it was resolved.
      kind: z.literal('comment').optional(),
      status,
      by: text,
      at: z.string(),
      original: text,
      text,
    }),
  ),
});

/**
 * The append-only log of who accepted or rejected what, in the order in which the server received the
 * decisions.
 */
export class ReviewLog {
  constructor(
    private readonly store: Store,
    private readonly limits: Required<Limits>,
  ) {}

  /** Returns one page of entries, newest first. `next` is the `before` parameter for the following page. */
  async read(member: Member, parameters: unknown) {
    assertMay(member, 'read', 'read it');
    const { before, limit } = validate(query, parameters, 'invalid-request', 'the query');
    const end = before ? Number(before) : Number.MAX_SAFE_INTEGER;
    const most = Math.min(Number(limit) || USUAL_PAGE, LARGEST_PAGE);
    const { start, rows } = await this.store.entries(documentOf(member), end, most);
    return {
      entries: rows.reverse().map((json): unknown => JSON.parse(json)),
      ...(start > 0 && { next: String(start) }),
    };
  }

  async write(member: Member, body: unknown) {
    assertMay(member, 'comment', 'write in it');
    const { entries } = validate(post, body, 'invalid-request', 'the request');
    if (!may(member, 'decide')) {
      const ids = entries.map(({ suggestionId }) => suggestionId);
      const records = await recordsIn(this.store, member, ids);
      for (const entry of entries) assertMayDecide(member, records.get(entry.suggestionId), entry.status);
    }
    const { recordBytes, reviewLogEntries } = this.limits;
    const { signature, userId } = member;
    const signed = entries.map((entry) => ({ ...entry, by: signature ?? entry.by, userId }));
    const rows = signed.map((entry) => ({ id: storable(entry.id), json: toJson(entry, recordBytes) }));
    if (await this.store.append(documentOf(member), rows, reviewLogEntries)) return { ok: true };
    throw new RteError(
      'review-log-full',
      `This document's review log holds its limit of ${reviewLogEntries.toLocaleString('en')} entries. Use another key, or raise "limits.reviewLogEntries".`,
    );
  }
}
