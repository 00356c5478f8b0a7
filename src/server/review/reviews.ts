import { z } from 'zod';
import type { Logger } from '../log.js';
import type { ServerSettings } from '../options.js';
import type { Store } from '../stores/store.js';
import { validate } from '../validate.js';
import { type Member, type User, memberOf } from './access.js';
import { detached } from './events.js';
import { Expiry } from './expiry.js';
import { Ledger } from './ledger.js';
import { documentKey, documentOf } from './records.js';
import { ReviewLog } from './review-log.js';

const naming = z.object({ key: documentKey });

/**
 * The entry point to the ledger and the review log. Every use starts with `enter`, which looks up the user's
 * role.
 */
export class Reviews {
  readonly ledger: Ledger;
  readonly log: ReviewLog;
  readonly #expiry: Expiry;

  constructor(
    private readonly store: Store,
    private readonly settings: Pick<ServerSettings, 'access' | 'limits' | 'onEvent'>,
    logger: Logger,
  ) {
    this.ledger = new Ledger(store, settings.limits, settings.onEvent && detached(settings.onEvent, logger));
    this.log = new ReviewLog(store, settings.limits);
    this.#expiry = new Expiry(store, settings.limits.ledgerDays, logger);
  }

  /**
   * Returns the user as a member of the document that the request's `key` names. That document's records are
   * deleted first if they have expired.
   */
  async enter(user: User, request: unknown): Promise<Member> {
    const { key } = validate(naming, request, 'invalid-request', 'the request');
    const member = await memberOf(user, key, this.settings.access);
    await this.#expiry.apply(documentOf(member));
    return member;
  }

  /**
   * Calls `listener` whenever the document's ledger may have changed. Returns a function that stops watching.
   */
  watch(member: Member, listener: () => void): () => void {
    return this.store.watch(documentOf(member), listener);
  }

  close(): Promise<void> {
    return this.#expiry.close();
  }
}
