import { z } from 'zod';
import { digestOf } from '../documents/documents.js';
import type { Member } from '../review/access.js';
import { type AwarenessEntry, awarenessEntry, malformed } from './wire.js';

const LONGEST_STATE = 4096;
const LONGEST_NAME = 200;
/** The most people whom one instance shows in one document. Further ones can still edit. */
const MOST_SHOWN = 500;
/**
 * A page counts its clock up from zero, and the server uses the time. Hocuspocus's provider sends back every state that
 * it receives, and a clock above this value marks such an echo.
 */
const SERVER_CLOCKS = 1e12;

const state = z.object({ rte: z.looseObject({ name: z.string().catch('') }).optional() }).nullable();

/** A person's place in the document's awareness. `json` is absent while the page shows nothing. */
interface Seat {
  /** The Yjs client id of the page. */
  id: number;
  /** A hash of the user's id. */
  user: string;
  /** When the page took the seat. */
  since: number;
  json?: string;
}

/** Returns the state that others are shown, with the name by which the server knows the user. */
function shownState(json: string, { signature }: Member): string | undefined {
  if (json.length > LONGEST_STATE) throw malformed(`a presence of more than ${LONGEST_STATE} characters`);
  try {
    const rte = state.parse(JSON.parse(json))?.rte;
    const name = (signature ?? rte?.name)?.slice(0, LONGEST_NAME);
    return rte && JSON.stringify({ rte: { ...rte, name } });
  } catch {
    throw malformed('a presence that cannot be read');
  }
}

/**
 * Who has a document open, on this instance and on the others. Yjs's `Awareness` lets any client write any state, so
 * here each connection has one seat, and the server sets the clocks. That also lets a page come back with its clock
 * at zero.
 */
export class RoomPresence {
  readonly #seats = new Map<object, Seat>();
  #elsewhere: Seat[] = [];
  /** The states that pages have been sent, by id. */
  #shown = new Map<number, string>();
  #clock = 0;

  /** Takes a page's own entry from its awareness update, and returns whether its state changed. */
  update(page: object, member: Member, entries: AwarenessEntry[]): boolean {
    const seat = this.#seats.get(page);
    const own = entries.findLast(({ id, clock }) => clock < SERVER_CLOCKS && (!seat || id === seat.id));
    if (!own) return false;
    const json = shownState(own.json, member);
    if (seat) return seat.json !== (seat.json = json);
    const user = digestOf(member.userId);
    const isTaken = this.#all().some((other) => other.id === own.id && other.user !== user);
    if (isTaken || this.#seats.size >= MOST_SHOWN) return false;
    this.#seats.set(page, { id: own.id, user, since: Date.now(), json });
    return true;
  }

  remove(page: object): void {
    this.#seats.delete(page);
  }

  idOf(page: object): number | undefined {
    return this.#seats.get(page)?.id;
  }

  /** This instance's seats, for the other instances. */
  get json(): string {
    return JSON.stringify([...this.#seats.values()]);
  }

  setElsewhere(instances: string[]): void {
    this.#elsewhere = instances.flatMap((json) => JSON.parse(json) as Seat[]);
  }

  /** Returns the encoded entries that have changed since the last call, by id. `all` adds the unchanged ones. */
  takeChanges(all: boolean): Map<number, Uint8Array> {
    const before = this.#shown;
    // A page that has connected again has two seats until its old connection is found dead. The later one counts.
    const latest = new Map(this.#all().map(({ id, json }) => [id, json]));
    this.#shown = new Map([...latest].filter((entry): entry is [number, string] => !!entry[1]));
    const changed = [...this.#shown].filter(([id, json]) => all || before.get(id) !== json);
    for (const id of before.keys()) if (!this.#shown.has(id)) changed.push([id, 'null']);
    return this.#encoded(changed);
  }

  /** Returns the encoded entries of everyone, for a page that has just arrived. */
  everyone(): Map<number, Uint8Array> {
    return this.#encoded([...this.#shown]);
  }

  #all(): Seat[] {
    return [...this.#elsewhere, ...this.#seats.values()].sort((one, other) => one.since - other.since);
  }

  #encoded(states: [id: number, json: string][]): Map<number, Uint8Array> {
    const clock = (this.#clock = Math.max(this.#clock + 1, Date.now()));
    return new Map(states.map(([id, json]) => [id, awarenessEntry({ id, clock, json })]));
  }
}
