// What `review` keeps between runs: its suggestions in the ledger, and notes of its own beside that.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import { type Settings, dataDirOf } from '../cli/settings.js';
import { storeOf } from '../cli/team.js';
import type { Member } from '../review/access.js';
import { Ledger } from '../review/ledger.js';
import { type LedgerRecord, documentOf } from '../review/records.js';
import type { Store } from '../stores/store.js';
import { type Found, isWithin } from './files.js';

const MOST_NOTES = 10_000;
const FOLDER = 'folder';

/** The notes about one document. A note in an unknown format counts as none, which only costs a check again. */
const NOTES = {
  /** The blocks that one check has been through. */
  checked: z.object({
    /** The version of the file, once all of its blocks are done. */
    file: z.string().optional(),
    blocks: z.array(z.string()),
  }),
  /** The suggestions that style guides have made, with the text that each had then. */
  styled: z.object({ made: z.array(z.object({ id: z.string(), text: z.string(), guide: z.string() })) }),
};
/** `ledger` names the ledger that the note is about. If that was deleted, the note no longer holds. */
const envelope = z.object({ version: z.literal(1), ledger: z.string().optional() });
const folderNote = z.object({ version: z.literal(1), folder: z.string() });

export type Note<Kind extends keyof typeof NOTES> = z.output<(typeof NOTES)[Kind]>;

/** Notes are kept as the records of a document whose name no key can give. */
const nameOf = (...parts: string[]) =>
  createHash('sha256')
    .update(JSON.stringify([...parts, 'checked']))
    .digest('hex');

export class ReviewStorage {
  /** Absent if nothing is to be stored and nothing has been, so that such a run creates no data directory. */
  readonly #store: Store | undefined;
  readonly #ledger: Ledger | undefined;

  constructor(
    settings: Settings,
    private readonly isReadOnly: boolean,
  ) {
    const isNeeded = !isReadOnly || settings.redisUrl || existsSync(dataDirOf(settings));
    this.#store = isNeeded ? storeOf(settings) : undefined;
    this.#ledger = this.#store && new Ledger(this.#store, settings.limits);
  }

  async records(member: Member): Promise<LedgerRecord[]> {
    return (await this.#ledger?.readAll(member)) ?? [];
  }

  async write(member: Member, records: object[]): Promise<void> {
    if (!this.isReadOnly) await this.#ledger!.writeAll(member, records);
  }

  async note<Kind extends keyof typeof NOTES>(
    member: Member,
    kind: Kind,
    id: string,
  ): Promise<Note<Kind> | undefined> {
    const stored = await this.#find(nameOf(member.tenantId, member.key), id);
    const { success, data } = envelope.safeParse(stored);
    if (!success || (data.ledger && data.ledger !== (await this.#ledgerOf(member)))) return undefined;
    return NOTES[kind].safeParse(stored).data as Note<Kind> | undefined;
  }

  async saveNote(member: Member, id: string, note: Note<keyof typeof NOTES>): Promise<void> {
    await this.#save(nameOf(member.tenantId, member.key), id, {
      ledger: await this.#ledgerOf(member),
      ...note,
    });
  }

  /** The folder from which the last run took its keys. */
  async folder(): Promise<string | undefined> {
    return folderNote.safeParse(await this.#find(nameOf(), FOLDER)).data?.folder;
  }

  async saveFolder(folder: string): Promise<void> {
    if ((await this.folder()) !== folder) await this.#save(nameOf(), FOLDER, { folder });
  }

  async close(): Promise<void> {
    await this.#store?.close();
  }

  async #ledgerOf(member: Member): Promise<string | undefined> {
    return (await this.#store?.changes(documentOf(member), undefined, 1))?.epoch;
  }

  async #find(document: string, id: string): Promise<unknown> {
    const [json] = (await this.#store?.find(document, [id])) ?? [];
    return json && JSON.parse(json);
  }

  async #save(document: string, id: string, note: object): Promise<void> {
    const write = { id, base: 1, revision: 1, writeId: '', json: JSON.stringify({ version: 1, ...note }) };
    if (!this.isReadOnly) await this.#store!.write(document, [write], MOST_NOTES);
  }
}

function lastFolderOf(settings: Settings): Promise<string | undefined> {
  const storage = new ReviewStorage(settings, true);
  return storage.folder().finally(() => storage.close());
}

/**
 * The folder of the site, from which the files' keys start. A run on a part of a site must find the folder that the
 * whole was reviewed in. It would otherwise start a second ledger, or take one `index.html` for another.
 */
export async function siteFolderOf(found: Found, settings: Settings): Promise<string> {
  if (settings.documents) return settings.documents;
  if (!settings.dataDir && !settings.redisUrl) {
    for (let folder = found.folder, last; folder !== last; [last, folder] = [folder, dirname(folder)])
      if (await lastFolderOf({ ...settings, documents: folder }).catch(() => '')) return folder;
    return found.folder;
  }
  const last = await lastFolderOf(settings);
  if (last && isWithin(last, found.folder)) return last;
  if (found.isWholeFolder) return found.folder;
  throw new RteError(
    'invalid-command',
    'The ledger is kept outside the documents, so name the folder that they belong to: --documents DIR.',
  );
}
