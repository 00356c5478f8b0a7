import { type RteError, asRteError } from '../../protocol/errors.js';
import type { Attachment } from '../../protocol/types.js';
import type { AttachedFile } from './read-file.js';

/** The files that go with each message of the open conversation, until they are removed. They are never stored. */
export class Attachments {
  files: AttachedFile[] = [];
  /** Why the files that the writer last chose were not taken. */
  refusals: RteError[] = [];
  /** How many choices are still being read. */
  #reading = 0;
  /** Counts conversations, so that a slow file does not land in the next one. */
  #era = 0;

  constructor(private readonly changed: () => void) {}

  get isReading(): boolean {
    return this.#reading > 0;
  }

  /** As a request has them. */
  get fields(): { attachments?: Attachment[] } {
    const attachments = this.files.map(({ name, type, text, data }) => ({
      name,
      type,
      ...(data ? { data } : { text }),
    }));
    return attachments.length ? { attachments } : {};
  }

  /** Takes all of them, or rejects and takes none. A file of the same name and content is taken once. */
  async add(files: File[]): Promise<void> {
    const era = this.#era;
    this.#reading++;
    this.changed();
    try {
      const [{ readFile }, { assertRoom }] = await Promise.all([
        import('./read-file.js'),
        import('../../protocol/attachments.js'),
      ]);
      const read = [];
      for (const file of files) read.push(await readFile(file));
      const all = [...this.files, ...read].filter(
        (file, at, all) => all.findIndex((other) => isSame(file, other)) === at,
      );
      assertRoom(all);
      if (era === this.#era) this.files = all;
    } finally {
      this.#reading--;
      this.changed();
    }
  }

  /** For the writer's own choice: takes those that it can, and says why not the others. */
  async offer(files: File[]): Promise<void> {
    const era = this.#era;
    this.refusals = [];
    for (const file of files) {
      if (era !== this.#era) return;
      await this.add([file]).catch((thrown) => {
        this.refusals = [
          ...this.refusals,
          asRteError(thrown, 'load-failed', `“${file.name}” could not be read`),
        ];
      });
    }
    this.changed();
  }

  remove(file: AttachedFile): void {
    this.files = this.files.filter((other) => other !== file);
    this.changed();
  }

  dismiss(): void {
    this.refusals = [];
    this.changed();
  }

  clear(): void {
    this.#era++;
    [this.files, this.refusals] = [[], []];
  }
}

const isSame = (a: Attachment, b: Attachment) => a.name === b.name && a.text === b.text && a.data === b.data;
