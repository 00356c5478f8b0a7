import type { Change } from '../../edits/changes/change.js';
import { placeChange } from '../../replies/changes/block-changes.js';
import { cleanText } from '../../replies/text/clean-text.js';
import { showsHtmlAtOnce } from '../../prompts/material.js';
import { findUnseenLoss } from '../../prompts/unseen.js';
import { tableOf } from '../../prompts/view-items.js';
import { RteError } from '../../protocol/errors.js';
import { newId } from '../../protocol/ids.js';
import { invalidReply } from '../../protocol/response.js';
import type { Operation } from '../../protocol/types.js';
import { type Origin, newEntry } from '../../review/queue/entry.js';
import { SUGGESTION_FORMAT } from '../../review/storage/format.js';
import type { Library } from '../documents/documents.js';
import type { SharedTextCache } from '../kept-texts.js';
import { liveTextOf } from '../live/live-text.js';
import type { Logger } from '../log.js';
import { type Member, type Role, type User, assertMay } from '../review/access.js';
import { type LedgerRecord, MOST_IN_A_POST, THREADS_FORMAT } from '../review/records.js';
import type { Reviews } from '../review/reviews.js';
import type { LiveLog } from '../stores/live-log.js';
import { assertBoxesStay } from './markdown-edits.js';
import { Outlines, rebaseEdits, outlineOf, staleVersion } from './outline.js';
import { pageOf, pageOfDocuments } from './pages.js';
import { DocumentVersion } from './reading.js';
import { Threads } from './threads.js';
import type { Input } from './tools.js';

/** The parts of the server that the tools work with. */
export interface ToolServices {
  library: Library;
  live: LiveLog;
  reviews: Reviews;
  logger: Logger;
}

/** An MCP client, and the user for whom it acts. */
export interface Agent {
  user: User;
  name: string;
}

const refusal = (problem: string) => new RteError('invalid-request', `Nothing was stored: ${problem}.`);

/**
 * Rethrows the engine's `invalid-reply` error, which is worded for a person, as an instruction to the agent that sent
 * the edits. Any other error is rethrown unchanged.
 */
function rethrowForAgent(thrown: unknown): never {
  if (!(thrown instanceof RteError) || thrown.code !== 'invalid-reply') throw thrown;
  const problem = thrown.message
    .replace(/^[^:]*: |\. Try again\.$/g, '')
    .replace('that was not sent', 'that this version does not have');
  throw new RteError(
    'invalid-edit',
    `Nothing was stored, because of this call's edits: ${problem}. Mend that, and send them all again.`,
  );
}

/** Builds the ledger record for a change or a comment, anchored in the version of the document that was read. */
function recordOf(reading: DocumentVersion, change: Change, origin: Omit<Origin, 'actionId'>): LedgerRecord {
  const entry = newEntry(
    { change, ranges: [] },
    { actionId: origin.comment ? 'comment' : 'agent', ...origin },
  );
  return {
    ...entry.suggestion,
    change,
    ...reading.placeOf(change),
    format: SUGGESTION_FORMAT.versionOf!(entry),
  };
}

/** A key that is equal for two records which propose the same thing at the same place. */
function duplicateKeyOf({ kind, text, change, anchors }: LedgerRecord): string {
  const { first } = (anchors ?? {}) as { first?: unknown };
  const places = Array.isArray(first)
    ? first.map((anchor) =>
        ['block', 'nth', 'offset', 'quote'].map((name) => Reflect.get(Object(anchor), name) as unknown),
      )
    : [];
  const { edits } = (change ?? {}) as { edits?: unknown };
  // New list items get random ids, which would make two identical proposals look different.
  return JSON.stringify([kind, text, edits, places]).replace(/"listItemId":"\w+"/g, '');
}

/**
 * Implements the MCP tools for agents. The tools read documents and add suggestions and comments to their
 * ledgers. None of them can decide a suggestion or save a document.
 */
export class ToolHandlers {
  readonly #outlines: Outlines;
  /**
   * The last document that was parsed, kept because an agent usually makes many calls about one document in a
   * row.
   */
  #last: DocumentVersion | undefined;

  constructor(
    readonly parts: ToolServices,
    shelf?: SharedTextCache,
  ) {
    this.#outlines = new Outlines(shelf);
  }

  async listDocuments({ user }: Agent, { from, find }: Input<'list_documents'>) {
    return pageOfDocuments(await this.parts.library.list(user), from, find);
  }

  async read(agent: Agent, { key, from, find, html }: Input<'read_document'>) {
    const { member, reading } = await this.#open(agent, key);
    await this.#outlines.keep(member, reading);
    const page = reading.page(from, find, html);
    const blocks = [...page.segments, ...page.images, ...page.tables];
    if (!showsHtmlAtOnce(reading.facts))
      await this.#outlines.noteHtml(
        member,
        blocks.flatMap((block) => block.html ?? []),
      );
    return page;
  }

  /**
   * Stores edits as suggestions. Edits written against an earlier version are carried over to the current one
   * if possible.
   */
  async suggest(agent: Agent, { key, version, answers, ...given }: Input<'suggest'>) {
    const { member, reading } = await this.#open(agent, key, 'suggest');
    if (!Object.values(given).some((list) => list?.length))
      throw refusal('give "segments", "insertions" or "operations"');
    let edits = given;
    if (version !== reading.version) {
      const oldOutline = await this.#outlines.find(member, version);
      if (!oldOutline) throw staleVersion('That is not the current version of the document.');
      edits = rebaseEdits(given, oldOutline, outlineOf(reading));
    }
    await this.#assertSeen(member, reading, edits.operations ?? []);
    const threads = await this.#threadsOf(member);
    const answered = answers && this.#headIn(threads, answers).id;
    const changes = await reading.question.changesOf(edits).catch(rethrowForAgent);
    if (reading.valueFormat) await assertBoxesStay(reading.source, edits).catch(rethrowForAgent);
    const unheld = reading.valueFormat ? ', apart from what Markdown cannot hold' : '';
    if (!changes.length) throw refusal(`the document is already as these edits would make it${unheld}`);
    if (changes.length > MOST_IN_A_POST)
      throw refusal(`that is over ${MOST_IN_A_POST} suggestions. Send fewer edits at a time`);
    const records = changes.map((change) => ({ ...recordOf(reading, change, {}), answers: answered }));
    const stored = await this.#add(agent, member, threads, records);
    return { suggestions: stored.map((record) => threads.viewOf(record)) };
  }

  async comment(agent: Agent, { key, text, segment, ...quote }: Input<'comment'>) {
    const { member, reading } = await this.#open(agent, key, 'comment');
    const change = placeChange(reading.capture.blocks, reading.rangesOf(quote, segment));
    const threads = await this.#threadsOf(member);
    const [stored] = await this.#add(agent, member, threads, [
      recordOf(reading, change, { comment: cleanText(text) }),
    ]);
    return { suggestion: threads.viewOf(stored!) };
  }

  async listSuggestions(agent: Agent, { key, status, from }: Input<'list_suggestions'>) {
    const { member, reading } = await this.#open(agent, key);
    await this.#outlines.keep(member, reading);
    const threads = await this.#threadsOf(member);
    const start = from ? threads.heads.indexOf(this.#headIn(threads, from)) : 0;
    const wanted = threads.heads.slice(start).filter((head) => status === 'all' || head.status === status);
    const views: ReturnType<Threads['viewOf']>[] = [];
    const { taken, next } = pageOf(
      wanted,
      (head) => (views.push(threads.viewOf(head, reading)), views.at(-1)),
    );
    return { version: reading.version, suggestions: views.slice(0, taken.length), next: next?.id };
  }

  /** Adds a reply to a thread. Repeating the call does not add the same reply twice. */
  async reply(agent: Agent, { key, id, text: given }: Input<'reply'>) {
    const { member } = await this.#authorise(agent, key, 'comment');
    const threads = await this.#threadsOf(member);
    const [head, text] = [this.#headIn(threads, id), cleanText(given)];
    const last = threads.repliesTo(head).at(-1);
    if (last?.text !== text || last.author !== agent.name) {
      const record = {
        id: newId(),
        kind: 'comment',
        status: 'pending',
        replyTo: head.id,
        original: '',
        text,
        reason: '',
        actionId: 'comment',
        warnings: [],
        createdAt: new Date().toISOString(),
        format: THREADS_FORMAT,
        change: { spans: [], edits: [], marks: [], warnings: [] },
        anchors: {},
        position: [],
      };
      threads.add((await this.#write(agent, member, [record]))[0]!);
    }
    return { suggestion: threads.viewOf(head) };
  }

  /**
   * Checks that the agent's user has at least the role `least`, and loads the document. Loading fails for a key
   * that is not among the served documents, which keeps agents out of that key's ledger too.
   */
  async #authorise({ user }: Agent, key: string, least: Role) {
    const member = await this.parts.reviews.enter(user, { key });
    const loaded = await liveTextOf(this.parts.live, this.parts.library, member);
    assertMay(member, least, least);
    return { member, ...loaded };
  }

  /** Does what `#authorise` does, and also parses the document. */
  async #open(agent: Agent, key: string, least: Role = 'read') {
    const { member, ...loaded } = await this.#authorise(agent, key, least);
    const last = this.#last;
    const isLast =
      last?.source === loaded.html &&
      last.version === loaded.version &&
      last.valueFormat === loaded.valueFormat;
    return { member, reading: isLast ? last : (this.#last = await DocumentVersion.of(loaded)) };
  }

  /** Throws if an operation's HTML would drop markup of a long document that the agent has not read. */
  async #assertSeen(member: Member, { facts }: DocumentVersion, operations: Operation[]): Promise<void> {
    if (showsHtmlAtOnce(facts) || !operations.some(({ type }) => type === 'set-html')) return;
    const isRead = await this.#outlines.htmlRead(member);
    const htmls = new Map([...facts.segments, ...(facts.images ?? [])].map(({ id, html }) => [id, html]));
    const html = (id: string) => {
      const own = htmls.get(id) ?? tableOf(id, facts)?.html;
      return !own || isRead(own);
    };
    const lost = findUnseenLoss(operations, facts, { html });
    if (lost)
      rethrowForAgent(
        invalidReply(`${lost.problem.replace('the model was', 'you were')}. Call read_document with "html"`),
      );
  }

  async #threadsOf(member: Member): Promise<Threads> {
    return new Threads(await this.parts.reviews.ledger.readAll(member));
  }

  #headIn(threads: Threads, id: string): LedgerRecord {
    const head = threads.headOf(id);
    if (head) return head;
    throw new RteError(
      'not-found',
      `This document has no suggestion or comment ${JSON.stringify(id)}. Take an id from list_suggestions.`,
    );
  }

  /**
   * Writes records to the ledger, skipping any that duplicate a pending one, so that an agent can safely repeat
   * a call.
   */
  async #add(
    agent: Agent,
    member: Member,
    threads: Threads,
    records: LedgerRecord[],
  ): Promise<LedgerRecord[]> {
    const pending = threads.heads.filter(({ status }) => status === 'pending');
    const pendingByKey = new Map(pending.map((record) => [duplicateKeyOf(record), record]));
    const fresh = records.filter((record) => !pendingByKey.has(duplicateKeyOf(record)));
    const written = new Map((await this.#write(agent, member, fresh)).map((record) => [record.id, record]));
    return records.map((record) => written.get(record.id) ?? pendingByKey.get(duplicateKeyOf(record))!);
  }

  async #write({ name }: Agent, member: Member, suggestions: LedgerRecord[]): Promise<LedgerRecord[]> {
    return (await this.parts.reviews.ledger.write(member, { suggestions }, name)).suggestions;
  }
}
