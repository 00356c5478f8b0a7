import type { TextShelf } from '../kept-texts.js';
import type { Member } from '../review/access.js';
import { documentOf } from '../review/records.js';
import { type Outline, outlineOf } from './outline.js';
import type { Reading } from './reading.js';

const LIFETIME = 3_600_000;
const MOST_CHARACTERS = 16_000_000;

const nameOf = (member: Member, version: string) => `outline:${documentOf(member)}:${version}`;

/**
 * Caches the outline of each version that an agent has read recently, so that the agent's edits can still be placed
 * after the document is saved again.
 */
export class Outlines {
  /** The JSON of each outline, with the least recently read first. */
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
    // A failure is ignored, because an instance that lacks the outline tells the agent to read the document again.
    await this.shelf?.put(name, json, LIFETIME).catch(() => {});
  }

  async find(member: Member, version: string): Promise<Outline | undefined> {
    const name = nameOf(member, version);
    const json = this.#kept.get(name) ?? (await this.shelf?.get(name).catch(() => undefined));
    return json ? (JSON.parse(json) as Outline) : undefined;
  }
}
