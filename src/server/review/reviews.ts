import { z } from 'zod';
import type { Logger } from '../log.js';
import type { ServerSettings } from '../options.js';
import type { Store } from '../stores/store.js';
import { validate } from '../validate.js';
import { type Member, type User, memberOf } from './access.js';
import { Expiry } from './expiry.js';
import { Ledger } from './ledger.js';
import { documentKey, documentOf } from './records.js';
import { ReviewLog } from './review-log.js';

const naming = z.object({ key: documentKey });

/** All that the server keeps of the reviews of documents, and the one way in. */
export class Reviews {
  readonly ledger: Ledger;
  readonly log: ReviewLog;
  readonly #expiry: Expiry;

  constructor(
    private readonly store: Store,
    private readonly settings: Pick<ServerSettings, 'access' | 'limits'>,
    logger: Logger,
  ) {
    this.ledger = new Ledger(store, settings.limits);
    this.log = new ReviewLog(store, settings.limits);
    this.#expiry = new Expiry(store, settings.limits.ledgerDays, logger);
  }

  /** The user at the document that a request names. */
  async enter(user: User, request: unknown): Promise<Member> {
    const { key } = validate(naming, request, 'invalid-request', 'the request');
    const member = await memberOf(user, key, this.settings.access);
    await this.#expiry.apply(documentOf(member));
    return member;
  }

  /** Calls `listener` when the ledger may have changed. Returns a function that stops this. */
  watch(member: Member, listener: () => void): () => void {
    return this.store.watch(documentOf(member), listener);
  }

  close(): Promise<void> {
    return this.#expiry.close();
  }
}
