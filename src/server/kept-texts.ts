import { createHash } from 'node:crypto';
import { z } from 'zod';
import { type CommonTexts, NOT_KEPT, joinPieces } from '../protocol/compact.js';
import { RteError } from '../protocol/errors.js';
import type { Caller } from './resolver.js';
import { listOf, validate } from './validate.js';

const LIFETIME = 10 * 60_000;
const MOST_CHARACTERS = 32_000_000;
/**
 * Each user can cache this many texts in the shared store, so that nobody can fill it. The page resends a text that was
 * overwritten.
 */
const SLOTS_PER_USER = 8;

/**
 * A cache that all server instances share, such as Redis, so that one instance can find a text that was sent to
 * another.
 */
export interface SharedTextCache {
  put(name: string, json: string, lifetime: number): Promise<void>;
  get(name: string): Promise<string | undefined>;
}

const id = z.string().regex(/^[\w-]{1,64}$/, 'expected 1 to 64 letters, digits, _ or -');
const offset = z.int().min(0);
const compact = z.object({
  keepAs: id.optional(),
  documentText: z.union([z.string(), z.object({ kept: id })]).nullish(),
  selectionText: z.string().nullish(),
  snapshot: z.looseObject({ rangeHTML: z.string().nullish() }).nullish(),
  source: z.union([z.string(), listOf(z.union([z.string(), z.tuple([offset, offset])]), 50_000)]).nullish(),
});

const isCompact = ({ keepAs, documentText, source }: Record<string, unknown>) =>
  keepAs !== undefined || Array.isArray(source) || 'kept' in Object(documentText);

const sizeOf = ({ documentText, selectionText, rangeHTML }: CommonTexts) =>
  documentText.length + selectionText.length + rangeHTML.length + 1000;

/**
 * Caches the texts that all parts of a long request share, so that the page has to send them only with the first part.
 */
export class KeptTexts {
  /** The cached texts by user and id, with the least recently used first. */
  readonly #kept = new Map<string, { texts: CommonTexts; expiry: NodeJS.Timeout }>();
  #size = 0;

  constructor(private readonly sharedCache: SharedTextCache | undefined) {}

  /**
   * Expands a compact request body (see `protocol/compact.ts`) to the full form, so that a resolver never sees the
   * compact one.
   */
  async expand(caller: Caller, body: unknown): Promise<unknown> {
    if (!isCompact(Object(body) as Record<string, unknown>)) return body;
    const { keepAs, documentText, selectionText, snapshot, source } = validate(
      compact,
      body,
      'invalid-request',
      'the request',
    );
    const texts =
      documentText && typeof documentText === 'object'
        ? await this.#find(caller, documentText.kept)
        : {
            documentText: documentText ?? '',
            selectionText: selectionText ?? '',
            rangeHTML: snapshot?.rangeHTML ?? '',
          };
    const { rangeHTML, ...plain } = texts;
    const whole = Array.isArray(source) ? joinPieces(source, texts.documentText) : source;
    if (keepAs) await this.#keep(caller, keepAs, texts);
    return { ...(body as object), ...plain, source: whole, snapshot: { ...snapshot, rangeHTML } };
  }

  close(): void {
    for (const key of this.#kept.keys()) this.#forget(key);
  }

  async #keep(caller: Caller, id: string, texts: CommonTexts): Promise<void> {
    const { key, slot } = cacheKeysOf(caller, id);
    this.#remember(key, texts);
    // A failure is ignored, because an instance that lacks the text asks the page to send it again.
    await this.sharedCache?.put(slot, JSON.stringify({ id, texts }), LIFETIME).catch(() => {});
  }

  async #find(caller: Caller, id: string): Promise<CommonTexts> {
    const { key, slot } = cacheKeysOf(caller, id);
    const texts = this.#kept.get(key)?.texts ?? (await this.#findShared(slot, id));
    if (!texts) throw new RteError(NOT_KEPT, 'This server does not have that text. Send it in full.');
    this.#remember(key, texts);
    return texts;
  }

  async #findShared(slot: string, id: string): Promise<CommonTexts | undefined> {
    const json = await this.sharedCache?.get(slot).catch(() => undefined);
    const found = JSON.parse(json ?? '{}') as { id?: string; texts?: CommonTexts };
    return found.id === id ? found.texts : undefined;
  }

  #remember(key: string, texts: CommonTexts): void {
    this.#forget(key);
    this.#size += sizeOf(texts);
    for (const oldest of this.#kept.keys()) {
      if (this.#size <= MOST_CHARACTERS) break;
      this.#forget(oldest);
    }
    this.#kept.set(key, { texts, expiry: setTimeout(() => this.#forget(key), LIFETIME).unref() });
  }

  #forget(key: string): void {
    const entry = this.#kept.get(key);
    if (!entry) return;
    clearTimeout(entry.expiry);
    this.#size -= sizeOf(entry.texts);
    this.#kept.delete(key);
  }
}

/**
 * The keys of a text in the local cache and in the shared one. Both include the user, so that nobody can read another
 * user's text by its id.
 */
function cacheKeysOf({ tenantId, userId }: Caller, id: string): { key: string; slot: string } {
  const hash = (text: string) => createHash('sha256').update(text).digest();
  const user = hash(JSON.stringify([tenantId, userId])).toString('base64url');
  return { key: `${user}:${id}`, slot: `${user}:${hash(id)[0]! % SLOTS_PER_USER}` };
}
