import type { Change } from '../../edits/changes/change.js';
import { placeChange } from '../../replies/block-changes.js';
import { cleanText } from '../../replies/clean-text.js';
import { RteError } from '../../protocol/errors.js';
import { newId } from '../../protocol/ids.js';
import { type Origin, newEntry } from '../../review/queue/entry.js';
import { SUGGESTION_FORMAT } from '../../review/storage/format.js';
import type { Library } from '../documents/documents.js';
import type { TextShelf } from '../kept-texts.js';
import type { Logger } from '../log.js';
import { type Member, type Role, type User, assertMay } from '../review/access.js';
import { type LedgerRecord, MOST_IN_A_POST, THREADS_FORMAT } from '../review/records.js';
import type { Reviews } from '../review/reviews.js';
import { carriedOver, outlineOf, staleVersion } from './outline.js';
import { Outlines } from './outlines.js';
import { PAGE_CHARACTERS, Reading } from './reading.js';
import { Threads } from './threads.js';
import type { Input } from './tools.js';

export interface DeskParts {
  library: Library;
  reviews: Reviews;
  logger: Logger;
}

/** An MCP client, and the user for whom it acts. */
export interface Agent {
  user: User;
  name: string;
}

const refusal = (problem: string) => new RteError('invalid-request', `Nothing was stored: ${problem}.`);

/** The engine speaks to a writer of a model's reply. Here the model itself is listening. */
function inAgentsTerms(thrown: unknown): never {
  if (!(thrown instanceof RteError) || thrown.code !== 'invalid-reply') throw thrown;
  const problem = thrown.message
    .replace(/^[^:]*: |\. Try again\.$/g, '')
    .replace('that was not sent', 'that this version does not have');
  throw new RteError(
    'invalid-edit',
    `Nothing was stored, because of this call's edits: ${problem}. Mend that, and send them all again.`,
  );
}

function recordOf(reading: Reading, change: Change, origin: Omit<Origin, 'actionId'>): LedgerRecord {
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

/** The same for two records that do the same thing at the same place. */
function gistOf({ kind, text, change, anchors }: LedgerRecord): string {
  const { first } = (anchors ?? {}) as { first?: unknown };
  const places = Array.isArray(first)
    ? first.map((anchor) =>
        ['block', 'nth', 'offset', 'quote'].map((name) => Reflect.get(Object(anchor), name) as unknown),
      )
    : [];
  const { edits } = (change ?? {}) as { edits?: unknown };
  // A new list item gets another id each time.
  return JSON.stringify([kind, text, edits, places]).replace(/"listItemId":"\w+"/g, '');
}

/** What the tools do. They read documents and add to ledgers, and can neither decide nor save. */
export class Desk {
  readonly #outlines: Outlines;
  /** An agent asks about one document many times in a row. */
  #last: { html: string; reading: Reading } | undefined;

  constructor(
    readonly parts: DeskParts,
    shelf?: TextShelf,
  ) {
    this.#outlines = new Outlines(shelf);
  }

  async read(agent: Agent, { key, from, find }: Input<'read_document'>) {
    const { member, reading } = await this.#open(agent, key);
    await this.#outlines.keep(member, reading);
    return reading.page(from, find);
  }

  async suggest(agent: Agent, { key, version, answers, ...given }: Input<'suggest'>) {
    const { member, reading } = await this.#open(agent, key, 'suggest');
    if (!Object.values(given).some((list) => list?.length))
      throw refusal('give "segments", "insertions" or "operations"');
    let edits = given;
    if (version !== reading.version) {
      const then = await this.#outlines.find(member, version);
      if (!then) throw staleVersion('That is not the current version of the document.');
      edits = carriedOver(given, then, outlineOf(reading));
    }
    const threads = await this.#threadsOf(member);
    const answered = answers && this.#headIn(threads, answers).id;
    const changes = await reading.document.propose(edits).catch(inAgentsTerms);
    if (!changes.length) throw refusal('the document is already as these edits would make it');
    if (changes.length > MOST_IN_A_POST)
      throw refusal(`that is over ${MOST_IN_A_POST} suggestions. Send fewer edits at a time`);
    const records = changes.map(({ change }) => ({ ...recordOf(reading, change, {}), answers: answered }));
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
    const suggestions = [];
    for (let size = 0; size < PAGE_CHARACTERS && suggestions.length < wanted.length;) {
      suggestions.push(threads.viewOf(wanted[suggestions.length]!, reading));
      size += JSON.stringify(suggestions.at(-1)).length;
    }
    return { version: reading.version, suggestions, next: wanted[suggestions.length]?.id };
  }

  async reply(agent: Agent, { key, id, text: given }: Input<'reply'>) {
    const { member } = await this.#enter(agent, key, 'comment');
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

  /** The ledger of a key that `documents` does not have is none of an agent's business. */
  async #enter({ user }: Agent, key: string, least: Role) {
    const member = await this.parts.reviews.enter(user, { key });
    const loaded = await this.parts.library.load(member);
    assertMay(member, least, least);
    return { member, ...loaded };
  }

  async #open(agent: Agent, key: string, least: Role = 'read') {
    const { member, html, version } = await this.#enter(agent, key, least);
    if (this.#last?.html !== html || this.#last.reading.version !== version)
      this.#last = { html, reading: new Reading(html, version) };
    return { member, reading: this.#last.reading };
  }

  async #threadsOf(member: Member): Promise<Threads> {
    const records = new Map<string, LedgerRecord>();
    for (let since = '', more = true; more;) {
      const page = await this.parts.reviews.ledger.read(member, { since, threads: '1' });
      for (const record of page.suggestions) records.set(record.id, record);
      [since, more] = [page.cursor, !!page.more];
    }
    return new Threads([...records.values()]);
  }

  #headIn(threads: Threads, id: string): LedgerRecord {
    const head = threads.headOf(id);
    if (head) return head;
    throw new RteError(
      'not-found',
      `This document has no suggestion or comment ${JSON.stringify(id)}. Take an id from list_suggestions.`,
    );
  }

  /** What is pending already is not stored twice, so a call may be repeated. */
  async #add(
    agent: Agent,
    member: Member,
    threads: Threads,
    records: LedgerRecord[],
  ): Promise<LedgerRecord[]> {
    const pending = threads.heads.filter(({ status }) => status === 'pending');
    const twins = new Map(pending.map((record) => [gistOf(record), record]));
    const fresh = records.filter((record) => !twins.has(gistOf(record)));
    const written = new Map((await this.#write(agent, member, fresh)).map((record) => [record.id, record]));
    return records.map((record) => written.get(record.id) ?? twins.get(gistOf(record))!);
  }

  async #write({ name }: Agent, member: Member, suggestions: LedgerRecord[]): Promise<LedgerRecord[]> {
    return (await this.parts.reviews.ledger.write(member, { suggestions }, name)).suggestions;
  }
}
