import { imagesIn } from '../../edits/document/images.js';
import { rootOf } from '../../edits/document/tree.js';
import { itemsOf } from '../../prompts/view-items.js';
import { RteError } from '../../protocol/errors.js';
import type { CellPlace } from '../../protocol/types.js';
import { digestOf } from '../documents/documents.js';
import type { SharedTextCache } from '../kept-texts.js';
import type { Member } from '../review/access.js';
import { documentOf } from '../review/records.js';
import type { DocumentVersion } from './reading.js';
import type { Input } from './tools.js';

/**
 * A fingerprint of one version of a document. For each thing that has an id, it has the id and up to three
 * hashes: of the item, of the item with its neighbours and, for a cell, of its whole table. It contains no text, so it
 * can be stored anywhere.
 */
export type Outline = [id: string, own: string, inContext: string, table?: string][];

type Edits = Pick<Input<'suggest'>, 'segments' | 'insertions' | 'operations'>;

/**
 * These operations affect a whole table, so they are carried over to a newer version only if the whole table is
 * unchanged.
 */
const ON_WHOLE_TABLE = ['insert-column', 'remove-column', 'order-rows', 'remove-blocks', 'set-html'];

const hash = (...parts: unknown[]) => digestOf(JSON.stringify(parts));

export function outlineOf({
  facts: { segments, images = [], tables = [], objects = [], wrappers = [] },
  capture,
}: DocumentVersion): Outline {
  const segmentHashes = segments.map((segment) =>
    hash({ ...segment, id: undefined, cell: segment.cell?.column }),
  );
  const hashOfId = new Map(segments.map(({ id }, at) => [id, segmentHashes[at]!]));
  const listed = itemsOf({ segments, images, objects });
  const places = new Map(listed.map(({ id }, at) => [id, at]));
  const inOrder = listed.map(({ id, html }) => hashOfId.get(id) ?? html);
  const contents = new Map<string, string>();
  const linesOf = ({ table, row, column }: CellPlace) => [
    `${table}`,
    `${table} ${row}`,
    ...(row === 1 ? [`${table} head ${column}`] : []),
  ];
  segments.forEach(({ cell }, at) => {
    for (const line of cell ? linesOf(cell) : [])
      contents.set(line, hash(contents.get(line), segmentHashes[at]));
  });
  // A cell's hash includes the text of its row and of its column's header, because its own text may be just a number
  // that occurs many times.
  const around = ({ table, row, column }: CellPlace) => [
    contents.get(`${table} ${row}`),
    contents.get(`${table} head ${column}`),
    tables[table - 1]?.columns,
  ];
  const tableHashes = tables.map(({ html }) => hash(html));
  const tableOf = (cell?: CellPlace) =>
    cell && hash(contents.get(`${cell.table}`), tables[cell.table - 1]?.rows, tableHashes[cell.table - 1]);
  const pictures = capture.elements[0] ? imagesIn(rootOf(capture.elements[0])) : [];
  const items = [
    ...segments.map(({ id, cell }, at) => ({
      id,
      own: cell ? hash(segmentHashes[at], around(cell)) : segmentHashes[at]!,
      cell,
    })),
    ...tables.flatMap(({ emptyCells }) =>
      emptyCells.map((cell) => ({ id: cell.id, own: hash(cell.column, around(cell)), cell })),
    ),
    ...images.map(({ id, alt, html }, at) => ({
      id,
      own: hash(alt, pictures[at]?.getAttribute('src'), html),
      cell: undefined,
    })),
    ...objects.flatMap(({ id, after, kind, html }) =>
      kind === 'table' ? [] : { id, own: hash(kind, html, hashOfId.get(after!)), cell: undefined },
    ),
    ...wrappers.map(({ id, tag, attributes, first, last }) => ({
      id,
      own: hash(tag, attributes, inOrder.slice(places.get(first), places.get(last)! + 1)),
      cell: undefined,
    })),
  ];
  return items.map(({ id, own, cell }, at) => [
    id,
    own,
    hash(items[at - 1]?.own, own, items[at + 1]?.own),
    tableOf(cell),
  ]);
}

export const staleVersion = (why: string) =>
  new RteError(
    'stale-version',
    `${why} Nothing was stored. Call read_document again, and use its version and ids.`,
  );

/**
 * Rewrites edits that were made for an earlier version so that they use the current version's ids. Throws unless every
 * id has exactly one match.
 */
export function rebaseEdits(edits: Edits, then: Outline, now: Outline): Edits {
  const byHash = (outline: Outline) => {
    const found = new Map<string, Outline[number] | undefined>();
    for (const thing of outline)
      for (const sign of [thing[1], thing[2]]) found.set(sign, found.has(sign) ? undefined : thing);
    return found;
  };
  const [onlyThen, onlyNow, known] = [
    byHash(then),
    byHash(now),
    new Map(then.map((thing) => [thing[0], thing])),
  ];
  const idNow = (id: string, needsTable: boolean) => {
    const [, own = '', inContext = '', table] = known.get(id) ?? [];
    const match = [own, inContext].map((sign) => onlyThen.get(sign) && onlyNow.get(sign)).find(Boolean);
    if (match && (!needsTable || (match[3] ?? '') === (table ?? ''))) return match[0];
    throw staleVersion(`The document has changed since you read it, and "${id}" is no longer as it was.`);
  };
  const carried = <Edit extends Record<string, unknown>>(edit: Edit): Edit => {
    const mapped = (id: unknown) => idNow(id as string, ON_WHOLE_TABLE.includes(edit.type as string));
    const names = ['id', 'segment', 'segments', 'after', 'before', 'image'].filter(
      (name) => edit[name] !== undefined,
    );
    const entries = names.map((name) => [
      name,
      Array.isArray(edit[name]) ? edit[name].map(mapped) : mapped(edit[name]),
    ]);
    return { ...edit, ...Object.fromEntries(entries) } as Edit;
  };
  return {
    segments: edits.segments?.map(carried),
    insertions: edits.insertions?.map(carried),
    operations: edits.operations?.map(carried),
  };
}

const LIFETIME = 3_600_000;
const MOST_CHARACTERS = 16_000_000;

/** How many blocks' HTML is remembered as read, for one user and document. */
const MOST_READ = 5000;

const nameOfRead = (member: Member) => `html:${documentOf(member)}:${hash(member.userId)}`;
const nameOf = (member: Member, version: string) => `outline:${documentOf(member)}:${version}`;

/**
 * Caches the outline of each version that an agent has read recently, so that the agent's edits can still be placed
 * after the document is saved again, and hashes of the HTML that it has read.
 */
export class Outlines {
  /** The JSON of each outline, with the least recently read first. */
  readonly #kept = new Map<string, string>();
  #size = 0;

  constructor(private readonly sharedCache: SharedTextCache | undefined) {}

  async keep(member: Member, reading: DocumentVersion): Promise<void> {
    const name = nameOf(member, reading.version);
    await this.#put(name, this.#kept.get(name) ?? JSON.stringify(outlineOf(reading)));
  }

  async find(member: Member, version: string): Promise<Outline | undefined> {
    return (await this.#get(nameOf(member, version))) as Outline | undefined;
  }

  /** Notes that a user's agent has read this HTML. */
  async noteHtml(member: Member, htmls: string[]): Promise<void> {
    if (!htmls.length) return;
    const read = new Set([...(await this.#hashesRead(member)), ...htmls.map((html) => hash(html))]);
    await this.#put(nameOfRead(member), JSON.stringify([...read].slice(-MOST_READ)));
  }

  /** Returns a test of whether the user's agent has read some HTML. */
  async htmlRead(member: Member): Promise<(html: string) => boolean> {
    const read = new Set(await this.#hashesRead(member));
    return (html) => read.has(hash(html));
  }

  async #hashesRead(member: Member): Promise<string[]> {
    const name = nameOfRead(member);
    // Another instance may have served the latest page, so the shared cache is asked too.
    const shared = await this.sharedCache?.get(name).catch(() => undefined);
    return [shared, this.#kept.get(name)].flatMap((json) => (json ? (JSON.parse(json) as string[]) : []));
  }

  async #put(name: string, json: string): Promise<void> {
    this.#size += json.length - (this.#kept.get(name)?.length ?? -name.length);
    this.#kept.delete(name);
    this.#kept.set(name, json);
    for (const [oldest, { length }] of this.#kept) {
      if (this.#size <= MOST_CHARACTERS) break;
      this.#kept.delete(oldest);
      this.#size -= oldest.length + length;
    }
    // A failure is ignored, because an instance that lacks the outline tells the agent to read the document again.
    await this.sharedCache?.put(name, json, LIFETIME).catch(() => {});
  }

  async #get(name: string): Promise<unknown> {
    const json = this.#kept.get(name) ?? (await this.sharedCache?.get(name).catch(() => undefined));
    return json ? JSON.parse(json) : undefined;
  }
}
