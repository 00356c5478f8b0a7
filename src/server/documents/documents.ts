import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { PageFrame } from '../../html/page.js';
import { RteError } from '../../protocol/errors.js';
import type { ValueFormat } from '../../protocol/types.js';
import { isRteError } from '../errors.js';
import type { Caller } from '../resolver.js';
import { type Access, type Member, type User, assertMay, may, memberOf } from '../review/access.js';
import { validate } from '../validate.js';
import { masked } from './kept-script.js';

type Awaitable<Value> = Value | Promise<Value>;

/** Says that `html` holds Markdown. It is absent for HTML. */
export interface Formatted {
  valueFormat?: 'markdown';
}

export interface Change extends Formatted {
  html: string;
  version: string;
}

/** The host's store of documents, which outside agents read and writers review. Each method must keep tenants apart. */
export interface Documents {
  list(caller: Caller): Awaitable<{ key: string; title: string }[]>;
  /**
   * Returns a document, or nothing if no document has this key. `version` must change whenever the document does, and
   * defaults to a hash of `html`. If `html` is the body of a file, `frame` is the rest of that file, which a writer's
   * download needs. With `valueFormat: 'markdown'`, `html` is Markdown.
   */
  load(
    caller: Caller,
    key: string,
  ): Awaitable<
    { html: string; version?: string; frame?: PageFrame; valueFormat?: ValueFormat } | null | undefined
  >;
  /**
   * Saves a document. `version` is the one that the writer loaded. If it is no longer current, throw an `RteError` with
   * the code `document-changed`. A Markdown document's change has its `valueFormat`.
   */
  save?(caller: Caller, key: string, change: Change): Awaitable<{ version: string } | void>;
  /**
   * An id for this set of documents. It keeps the browser's stored data apart for two sets that use the same keys, such
   * as two folders that each have an `index.html`.
   */
  readonly id?: string;
}

const text = z.union([z.string(), z.number()], 'expected a string').transform(String);
const listed = z.array(z.object({ key: text, title: text.nullish() }));
const frame = z.object({
  before: z.string(),
  after: z.string(),
  encoding: z.string(),
  lineEnd: z.string().optional(),
});
const loaded = z
  .object({
    html: z.string(),
    version: text.nullish(),
    frame: frame.optional().catch(undefined),
    valueFormat: z.literal('markdown').optional().catch(undefined),
  })
  .nullish();
const saved = z.object({ version: text }).optional().catch(undefined);
const htmlChange = z.object({ html: z.string(), version: z.string() });
const markdownChange = z.object({ markdown: z.string(), version: z.string() });

export const digestOf = (content: string | Uint8Array) =>
  createHash('sha256').update(content).digest('hex').slice(0, 16);

export const documentChanged = () =>
  new RteError(
    'document-changed',
    'The document was changed elsewhere since it was opened, so nothing was saved.',
  );

export const formatMismatch = (isMarkdown: boolean) =>
  new RteError(
    'format-mismatch',
    isMarkdown
      ? 'The document is Markdown, and cannot be edited as HTML. Open it with value-format="markdown".'
      : 'The document is HTML, and cannot be edited as Markdown. Open it without value-format="markdown".',
  );

export const noSuchDocument = (key: string) =>
  new RteError(
    'not-found',
    `There is no document ${JSON.stringify(key)}. Take a key from the list of documents.`,
  );

export const loadMarkdown = () => import('./markdown.js');

/** A document with placeholders for its script, as pages get it. */
export const maskOf = async ({ html, valueFormat }: Omit<Change, 'version'>) =>
  valueFormat ? (await loadMarkdown()).masked(html) : masked(html);

const callerOf = ({ tenantId, userId }: Caller): Caller => ({ tenantId, userId });

/**
 * Wraps the host's `Documents`. It shows a user only what `access` allows, and replaces script with placeholders that
 * `save` turns back (see `kept-script.ts`).
 */
export class Library {
  constructor(
    private readonly documents: Documents,
    private readonly access: Access | undefined,
  ) {}

  get canSave(): boolean {
    return !!this.documents.save;
  }

  /** An id for browser storage keys, which differs between tenants and between sets of documents. */
  scopeOf({ tenantId }: Caller): string {
    return digestOf(JSON.stringify([tenantId, this.documents.id]));
  }

  async list(user: User) {
    const all = validate(
      listed,
      await this.documents.list(callerOf(user)),
      'internal-error',
      'what "documents.list" returns',
    );
    const members = await Promise.all(all.map(({ key }) => memberOf(user, key, this.access)));
    return all
      .filter((_, at) => may(members[at]!, 'read'))
      .map(({ key, title }) => ({ key, title: title || key }));
  }

  async load(member: Member): Promise<Change> {
    const found = await this.#load(member);
    return { html: (await maskOf(found)).html, version: found.version, valueFormat: found.valueFormat };
  }

  /** Like `load`, but resolves to `undefined` if there is no such document, and has no `html` for the version `known`. */
  async find(
    member: Member,
    known?: string,
  ): Promise<({ html?: string; version: string } & Formatted) | undefined> {
    const found = await this.#load(member).catch((thrown: unknown) => {
      if (!isRteError(thrown) || thrown.code !== 'not-found') throw thrown;
    });
    if (!found) return undefined;
    const { version, valueFormat } = found;
    return { version, valueFormat, html: version === known ? undefined : (await maskOf(found)).html };
  }

  /**
   * A document as it is sent to a page. Markdown comes as `markdown`, so that `html` is safe to show for a page that
   * knows only HTML. With `withPage`, a user with the role `decide` also gets `page`: the rest of the file and its
   * script, from which a browser can write the whole file.
   */
  async loadForPage(member: Member, withPage: boolean) {
    const found = await this.#load(member);
    const { html, scripts } = await maskOf(found);
    return {
      ...(found.valueFormat ? { html: (await loadMarkdown()).htmlOf(html), markdown: html } : { html }),
      version: found.version,
      ...(withPage && may(member, 'decide') && { page: { ...found.frame, scripts } }),
    };
  }

  save(member: Member, body: unknown): Promise<{ version: string }> {
    const parsed = markdownChange.safeParse(body).data;
    const edited: Change =
      parsed && !htmlChange.safeParse(body).success
        ? { html: parsed.markdown, version: parsed.version, valueFormat: 'markdown' }
        : validate(htmlChange, body, 'invalid-request', 'the request');
    return this.#save(member, edited, async (current) => (await maskOf(current)).restore(edited.html));
  }

  /** Saves text that pages have shared. The only script in the result is the document's own. */
  saveShared(member: Member, edited: Change): Promise<{ version: string }> {
    return this.#save(member, edited, async (current) => {
      if (current.valueFormat) return (await loadMarkdown()).masked(current.html).restoreShared(edited.html);
      const { withoutScript } = await import('./no-script.js');
      const [clean, { restore }] = [withoutScript(edited.html), masked(current.html)];
      const restored = restore(clean);
      // A stand-in that was moved into an attribute could end that attribute, and turn the text after it into script.
      return restored === clean ? clean : restore(withoutScript(masked(restored).html));
    });
  }

  async #save(
    member: Member,
    { version, valueFormat }: Change,
    withScriptOf: (current: Change) => Promise<string>,
  ): Promise<{ version: string }> {
    const current = await this.#load(member);
    assertMay(member, 'decide', 'save it');
    if (current.valueFormat !== valueFormat) throw formatMismatch(!!current.valueFormat);
    if (current.version !== version) throw documentChanged();
    const html = await withScriptOf(current);
    const change = { html, version, ...(valueFormat && { valueFormat }) };
    const answer = saved.parse(await this.documents.save!(callerOf(member), member.key, change));
    if (answer) return answer;
    // The host's `save` returned no version, so the document is loaded again. If it differs, someone else may have
    // saved since, and returning the version of their text would let the next save overwrite it.
    const stored = await this.#load(member);
    return { version: stored.html === html ? stored.version : digestOf(html) };
  }

  /** A document that the user may not read counts as not found, so that the answer does not reveal its existence. */
  async #load(member: Member) {
    const answer = may(member, 'read') ? await this.documents.load(callerOf(member), member.key) : null;
    const found = validate(loaded, answer, 'internal-error', 'what "documents.load" returns');
    if (!found) throw noSuchDocument(member.key);
    return { ...found, version: found.version ?? digestOf(found.html) };
  }
}
