import type { RteError } from '../../protocol/errors.js';
import { Collection, type RecordFormat } from '../../storage/collection.js';

interface StoredWord {
  word: string;
}

const FORMAT: RecordFormat<StoredWord> = {
  name: 'word',
  version: 1,
  isValid: (value): value is StoredWord => typeof (value as Partial<StoredWord> | null)?.word === 'string',
};

/** The storage key of the dictionary, which all documents share. No document can have an empty key. */
const KEY = '';

const idOf = (word: string) => word.normalize().toLowerCase().replaceAll('’', "'");

/** The words that the writer has said are right, in all documents of this browser and site. */
export class Dictionary {
  /** Never rejects: without storage, words are remembered for as long as the page lasts. */
  readonly loaded: Promise<void>;
  readonly #collection = new Collection(FORMAT, KEY);
  readonly #ids = new Set<string>();

  constructor(
    private readonly changed: () => void,
    private readonly report: (error: RteError) => void,
  ) {
    this.loaded = this.#load();
    this.#collection.watch((notice) => void this.#load(notice.changed));
  }

  has(word: string): boolean {
    return this.#ids.has(idOf(word));
  }

  add(word: string): void {
    this.#ids.add(idOf(word));
    this.changed();
    this.#collection.write([{ id: idOf(word), update: () => ({ word }) }]).catch(this.report);
  }

  close(): void {
    this.#collection.close();
  }

  async #load(ids?: string[]): Promise<void> {
    const { values } = await this.#collection.load(ids).catch(() => ({ values: [] }));
    for (const { word } of values) this.#ids.add(idOf(word));
    if (values.length) this.changed();
  }
}
