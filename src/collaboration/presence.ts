// Who has the document open, and where their selections are. It travels as the field `rte` of Yjs's awareness.

import type { Awareness } from 'y-protocols/awareness';
import type { Peer, PeerSelection, TextPlace } from '../protocol/collaboration.js';
import { colorOfHue, hueOfName } from '../protocol/hue.js';

export interface OwnPresence {
  name: string;
  editMode: Peer['editMode'];
  selection?: PeerSelection;
}

export type PeerPresence = Peer & Pick<OwnPresence, 'selection'>;

const LONGEST_NAME = 100;

function isPlace(value: unknown): value is TextPlace {
  const { path, before, after } = Object(value) as TextPlace;
  const isContext = (text: unknown) => typeof text === 'string' && text.length <= 200;
  return (
    Array.isArray(path) &&
    path.length > 1 &&
    path.every(Number.isSafeInteger) &&
    [before, after].every(isContext)
  );
}

/** Another page's state, of which nothing is taken on trust. */
function peerOf(client: number, state: unknown): PeerPresence {
  const { name: given, editMode, selection } = Object(state) as Partial<Record<keyof OwnPresence, unknown>>;
  const name = typeof given === 'string' ? given.slice(0, LONGEST_NAME) : '';
  const { anchor, focus } = Object(selection) as Partial<PeerSelection>;
  return {
    id: String(client),
    name,
    color: colorOfHue(hueOfName(name)),
    editMode: editMode === 'edit' || editMode === 'suggest' ? editMode : 'comment',
    selection: isPlace(focus) ? { focus, anchor: isPlace(anchor) ? anchor : undefined } : undefined,
  };
}

export class Presence {
  #awareness: Awareness | undefined;
  #own: OwnPresence | undefined;

  constructor(private readonly changed: () => void) {}

  get peers(): PeerPresence[] {
    const awareness = this.#awareness;
    return [...(awareness?.getStates() ?? [])].flatMap(([client, { rte }]) =>
      rte && client !== awareness!.clientID ? peerOf(client, rte) : [],
    );
  }

  /** Moves to another awareness, as each new connection has. With `undefined`, this page leaves. */
  use(awareness: Awareness | undefined): void {
    if (awareness === this.#awareness) return;
    this.#awareness?.off('change', this.#heard);
    this.#awareness?.setLocalStateField('rte', null);
    this.#awareness = awareness;
    awareness?.on('change', this.#heard);
    awareness?.setLocalStateField('rte', this.#own);
    this.changed();
  }

  set(own: OwnPresence): void {
    if (JSON.stringify(own) === JSON.stringify(this.#own)) return;
    this.#own = own;
    this.#awareness?.setLocalStateField('rte', own);
  }

  readonly #heard = (_change: unknown, origin: unknown) => void (origin === 'local' || this.changed());
}
