import type { TextShelf } from '../kept-texts.js';
import type { Member } from '../review/access.js';
import { documentOf } from '../review/records.js';
import { type Outline, outlineOf } from './outline.js';
import type { Reading } from './reading.js';

const LIFETIME = 3_600_000;
const MOST_CHARACTERS = 16_000_000;

const nameOf = (member: Member, version: string) => `outline:${documentOf(member)}:${version}`;

/** The versions that agents have read lately, so that their edits can follow a document that was saved meanwhile. */
export class Outlines {
  /** The least recently read first. */
  readonly #kept = new Map<string, string>();
  #size = 0;

  constructor(private readonly shelf: TextShelf | undefined) {}

  async keep(member: Member, reading: Reading): Promise<void> {
    const name = nameOf(member, reading.version);
    const json = this.#kept.get(name) ?? JSON.stringify(outlineOf(reading));
    if (!this.#kept.delete(name)) this.#size += name.length + json.length;
    this.#kept.set(name, json);
    for (const [oldest, { length }] of this.#kept) {
      if (this.#size <= MOST_CHARACTERS) break;
      this.#kept.delete(oldest);
      this.#size -= oldest.length + length;
    }
    // If this fails, another instance has the agent read again.
    await this.shelf?.put(name, json, LIFETIME).catch(() => {});
  }

  async find(member: Member, version: string): Promise<Outline | undefined> {
    const name = nameOf(member, version);
    const json = this.#kept.get(name) ?? (await this.shelf?.get(name).catch(() => undefined));
    return json ? (JSON.parse(json) as Outline) : undefined;
  }
}
