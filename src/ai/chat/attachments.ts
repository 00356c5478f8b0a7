import { type RteError, asRteError } from '../../protocol/errors.js';
import type { Attachment } from '../../protocol/types.js';
import type { AttachedFile } from './read-file.js';

/** The files that go with each message of the open conversation, until they are removed. They are never stored. */
export class Attachments {
  files: AttachedFile[] = [];
  /** An error for each file of the writer's last choice that could not be attached. */
  refusals: RteError[] = [];
  /** The number of calls that are still reading their files. */
  #reading = 0;
  /**
   * Increases with each new conversation, so that a file that is slow to read is not attached to the next conversation.
   */
  #era = 0;

  constructor(private readonly changed: () => void) {}

  get isReading(): boolean {
    return this.#reading > 0;
  }

  /** The attachments, as fields of a request. */
  get fields(): { attachments?: Attachment[] } {
    const attachments = this.files.map(({ name, type, text, data }) => ({
      name,
      type,
      ...(data ? { data } : { text }),
    }));
    return attachments.length ? { attachments } : {};
  }

  /**
   * Attaches all the files, or rejects and attaches none. A file with the same name and content as an attached file is
   * skipped.
   */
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

  /** Attaches those of the writer's files that can be read, and lists the errors of the others in `refusals`. */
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
