// Merges each note by itself, and keeps it with its mark. In one merge with the body, a note that either side added,
// removed or moved would shift the others to the wrong marks.

import { commonItems, gapsAround } from '../../edits/diff/matching.js';
import { readable } from '../../edits/document/block.js';
import type { Work } from '../../edits/work.js';
import { keyOf, piecesIn } from '../compare/lines.js';
import type { Block, Note, Table } from '../read/model.js';
import { isNote, notesMarkedIn } from '../read/notes.js';
import { type Version, isIn, versionOf } from '../read/versions.js';
import { range } from './alignment.js';
import { NOTE_START, outlineOf, proseOf } from './prose.js';
import { signsOf } from './signs.js';

/** A merged body, and the document's note for each of the file's whose mark both sides have kept. */
export interface MergedFlow {
  blocks: Block[];
  twins: Map<Note, Note>;
}

/** A note of one side. */
interface SideNote {
  table: Table;
  content: Block[];
  /** The outline of its content, joined. */
  key: string;
  /** The index of the exported note that it was made from, and whether it still has that one's content. */
  origin?: number;
  isUnchanged?: boolean;
}

/** A note's outline ends with those of its cell, its row and its table. */
const CLOSING = 3;

/** The outline of the body, and that of each note's content. */
export function splitOutline(outline: string[]): [body: string[], notes: string[][]] {
  const parts: string[][] = [[]];
  for (const entry of outline)
    if (entry === NOTE_START) parts.push([]);
    else parts.at(-1)!.push(entry);
  return [parts[0]!, parts.slice(1).map((note) => note.slice(0, -CLOSING))];
}

const isTableIn = (version: Version, { rows }: Table) => !!rows[0] && isIn(version, rows[0]);

/** The notes of one side, each with the exported note that has the same content, or else the same neighbours. */
function* notesIn(blocks: Block[], exported: string[]): Work<Map<Note, SideNote>> {
  const notes = new Map<Note, SideNote>();
  for (const table of blocks.filter(isNote)) {
    const content = table.rows[0]?.cells[0]?.blocks ?? [];
    // Word writes the note of a moved mark anew, as an insertion.
    const prose = yield* proseOf(signsOf(content), isTableIn('old', table) ? 'old' : 'new');
    notes.set(table.note, { table, content, key: outlineOf(prose).join('') });
  }
  const old = [...notes.values()].filter(({ table }) => isTableIn('old', table));
  const matches = commonItems(
    exported,
    old.map(({ key }) => key),
  );
  for (const [origin, at] of matches) Object.assign(old[at]!, { origin, isUnchanged: true });
  const gone = new Set(exported.keys());
  for (const [origin, at] of matches) if (isTableIn('new', old[at]!.table)) gone.delete(origin);
  const moved = new Map(Array.from(gone, (origin) => [exported[origin]!, origin]));
  for (const note of notes.values()) {
    const origin = note.isUnchanged ? undefined : moved.get(note.key);
    if (origin === undefined) continue;
    Object.assign(note, { origin, isUnchanged: true });
    moved.delete(note.key);
    gone.delete(origin);
  }
  for (const { oldFrom, oldTo, newFrom, newTo } of gapsAround(matches, exported.length, old.length)) {
    const origins = range(oldFrom, oldTo).filter((origin) => gone.has(origin));
    const changed = old.slice(newFrom, newTo).filter(({ isUnchanged }) => !isUnchanged);
    if (origins.length === changed.length) changed.forEach((note, at) => (note.origin = origins[at]));
  }
  return notes;
}

/**
 * The merged body, followed by the note of each of its marks. `merge` carries the colleague's edits over within one
 * note, and `leaveOut` gets the words of a new or changed note that has no mark any more.
 */
export function* withNotes(
  { blocks, twins }: MergedFlow,
  sides: { file: Block[]; base: Block[]; exported: string[][] },
  merge: (written: Block[], own: Block[], outline: string[]) => Work<Block[]>,
  leaveOut: (text: string) => void,
): Work<Block[]> {
  const keys = sides.exported.map((outline) => outline.join(''));
  const [written, own] = [yield* notesIn(sides.file, keys), yield* notesIn(sides.base, keys)];
  const staying = [...written].filter(([, { table }]) => isTableIn('new', table));
  const pairs = new Map(staying.flatMap(([note]) => (twins.has(note) ? [[note, twins.get(note)!]] : [])));
  const writtenFor = new Map(Array.from(pairs, ([note, twin]) => [twin, note]));
  // A mark that the colleague has moved is known only by its note.
  const unpaired = new Map(
    [...own].flatMap(([note, { origin }]) => (writtenFor.has(note) ? [] : [[origin, note]])),
  );
  for (const [note, { origin, isUnchanged }] of staying)
    if (!pairs.has(note) && isUnchanged && unpaired.has(origin)) pairs.set(note, unpaired.get(origin)!);

  for (const piece of piecesIn(blocks)) if (piece.note) piece.note = writtenFor.get(piece.note) ?? piece.note;
  const marked = new Set(notesMarkedIn(blocks));
  const tables: Table[] = [];
  for (const note of marked) {
    const [side, twin] = [written.get(note) ?? own.get(note), own.get(pairs.get(note)!)];
    if (!side) continue;
    const { table, content } = side;
    const { origin } = [side, twin].find((each) => each?.isUnchanged) ?? {
      origin: side.origin ?? twin?.origin,
    };
    if (!twin || origin === undefined) {
      tables.push(table);
      continue;
    }
    const merged = isTableIn('old', table)
      ? yield* merge(content, twin.content, sides.exported[origin]!)
      : twin.content;
    const [row] = table.rows;
    tables.push({ ...table, rows: [{ ...row!, cells: [{ ...row!.cells[0]!, blocks: merged }] }] });
  }

  const wordsOf = ({ content }: SideNote, version: Version = 'new') => keyOf(versionOf(content, version));
  const present = new Set(Array.from(own.values(), (note) => wordsOf(note)));
  for (const [note, side] of staying) {
    const isAsExported =
      side.isUnchanged && (!isTableIn('old', side.table) || wordsOf(side, 'old') === wordsOf(side));
    if (!marked.has(note) && !isAsExported && !present.has(wordsOf(side))) leaveOut(readable(wordsOf(side)));
  }
  return [...blocks, ...tables];
}
