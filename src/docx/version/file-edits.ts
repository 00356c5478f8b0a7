// Lists what the colleague did to the exported text, tracked or not.

import type { Work } from '../../edits/work.js';
import { placesOf } from './alignment.js';
import { type PlacedToken, type Prose, proseOf } from './prose.js';
import type { Sign } from './signs.js';

/** A stretch of the exported text, and what the file has for it. */
export interface FileEdit {
  /** The indexes of its first exported token, and of the one after its last. They are equal for an insertion. */
  from: number;
  to: number;
  signs: Sign[];
  /** The file's tokens there before its tracked changes, and with them. */
  old: PlacedToken[];
  next: PlacedToken[];
  /** The index of the first token of `next`, or else of the one after the edit, in the whole text with the changes. */
  nextAt: number;
}

export interface FileEdits {
  edits: FileEdit[];
  /** For each exported token that no edit touches: the file's token, and its signs with the anchors before it. */
  kept: Map<number, { token: PlacedToken; signs: Sign[] }>;
  /** For each exported token with a tracked deletion, the first sign that is deleted. */
  deletions: Map<number, Sign>;
  /** For each token of the file before its tracked changes, its index in the exported text. */
  origins: Map<number, number>;
  /** The file's text with its tracked changes. */
  accepted: Prose<PlacedToken>;
}

const isTracked = ({ of }: Sign) => !!(of.inserted ?? of.deleted);

export function* fileEditsOf(exported: Prose, file: Prose<PlacedToken>, signs: Sign[]): Work<FileEdits> {
  const origins = new Map(Array.from(yield* placesOf(exported, file, false), (at, origin) => [at, origin]));
  const accepted = yield* proseOf(signs, 'new');
  const [edits, kept] = [[] as FileEdit[], new Map() as FileEdits['kept']];
  const deletions: FileEdits['deletions'] = new Map();
  let open: FileEdit | undefined;
  // How far the exported tokens, the signs and the accepted tokens have been dealt with.
  let [done, end, nextAt] = [0, 0, 0];
  const edit = () => (open ??= { from: done, to: done, signs: [], old: [], next: [], nextAt });
  const take = (to: number) => {
    const own = edit();
    while (end < to) own.signs.push(signs[end++]!);
    while ((accepted.tokens[nextAt]?.from ?? to) < to) own.next.push(accepted.tokens[nextAt++]!);
  };
  const close = (to: number) => {
    if (open ?? to > done) edits.push(Object.assign(edit(), { to }));
    open = undefined;
  };
  const takeInserted = (to: number) => {
    if (signs.slice(end, to).some(({ of }) => of.inserted)) take(to);
  };
  for (const [at, token] of file.tokens.entries()) {
    takeInserted(token.from);
    while ((accepted.tokens[nextAt]?.from ?? Infinity) < token.from) nextAt++;
    const [origin, twin] = [origins.get(at), accepted.tokens[nextAt]];
    // A word that has grown by an insertion at its edge is changed too. A space beside new words is not.
    const isWhole = token.kind !== 'word' || (twin?.from === token.from && twin.to === token.to);
    if (origin === undefined || !isWhole || signs.slice(token.from, token.to).some(isTracked)) {
      take(token.to);
      edit().old.push(token);
      const deleted = signs.slice(token.from, token.to).find(({ of }) => of.deleted);
      if (deleted && origin !== undefined) deletions.set(origin, deleted);
      continue;
    }
    close(origin);
    const anchors = signs.slice(end, token.from).filter((sign) => sign.kind === 'text' && !sign.char);
    kept.set(origin, { token, signs: [...anchors, ...signs.slice(token.from, token.to)] });
    [done, end] = [origin + 1, token.to];
    if (twin?.from === token.from) nextAt++;
  }
  takeInserted(signs.length);
  close(exported.tokens.length);
  return { edits, kept, deletions, origins, accepted };
}
