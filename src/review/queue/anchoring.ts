import { type Anchor, type Loss, anchorAt, findAnchor } from '../../edits/anchors/anchors.js';
import type { BlockRange } from '../../edits/document/block.js';
import type { LiveDocument, Reading } from '../../edits/document/tracked-range.js';
import { release } from '../../edits/changes/fit.js';
import { Survey } from '../../edits/anchors/document-index.js';
import { type Entry, obstacleTo, placedOf } from './entry.js';

interface Surveyed {
  survey: Survey;
  places: Map<object, number>;
  /** The holds whose anchors are already true of this reading. */
  anchored: WeakSet<object>;
}

const surveys = new WeakMap<Reading, Surveyed>();

function surveyOf(live: LiveDocument): Surveyed {
  const reading = live.read();
  if (!surveys.has(reading)) {
    const places = new Map(reading.keys.map((key, block) => [key, block]));
    surveys.set(reading, { survey: new Survey(reading.blocks), places, anchored: new WeakSet() });
  }
  return surveys.get(reading)!;
}

/** Notes where the entries that fit the document are now. Returns those whose anchors changed. */
export function takeAnchors(entries: Entry[], live: LiveDocument): Entry[] {
  if (!entries.some(placedOf)) return [];
  const { survey, places, anchored } = surveyOf(live);
  return entries.filter((entry) => {
    const { holds } = entry;
    if (typeof holds === 'string' || anchored.has(holds) || obstacleTo(entry, live)) return false;
    const known = entry.anchors.latest ?? entry.anchors.first;
    const locations = holds.map((hold) => hold.locateLoosely());
    if (!locations.every((location) => location && places.has(location.key))) return false;
    anchored.add(holds);
    const anchors = locations.map((location, span) =>
      anchorAt(survey, { ...location!, block: places.get(location!.key)! }, known?.[span]),
    );
    if (known && JSON.stringify(anchors) === JSON.stringify(known)) return false;
    entry.anchors = known ? { ...entry.anchors, latest: anchors } : { first: anchors };
    entry.position = live.positionOf(holds[0]!) ?? entry.position;
    return true;
  });
}

function findAll(survey: Survey, anchors: Anchor[]): BlockRange[] | Loss {
  const found = anchors.map((anchor) => findAnchor(survey, anchor));
  const loss = found.find((range) => typeof range === 'string');
  if (loss) return loss;
  const ranges = found as BlockRange[];
  // The blocks of one change belong together: parted or reordered, they no longer say what it was about.
  const keepsOrder = ranges.every((range, at) => !at || range.block > ranges[at - 1]!.block);
  return keepsOrder ? ranges : 'changed';
}

function find(survey: Survey, { anchors: { first, latest } }: Entry): BlockRange[] | Loss {
  const recent = latest && findAll(survey, latest);
  if (recent && recent !== 'missing' && recent !== 'changed') return recent;
  return first ? findAll(survey, first) : 'missing';
}

export function letGo(entry: Entry, loss: Loss = 'missing'): void {
  release(placedOf(entry) ?? { holds: [] });
  entry.holds = loss;
}

/** Looks for the entries in the document. One that is not found keeps the holds it has, since undo may bring it back. */
export function attach(entries: Entry[], live: LiveDocument): void {
  if (!entries.length) return;
  const { survey } = surveyOf(live);
  const { holds } = live.capture();
  for (const entry of entries) {
    const found = find(survey, entry);
    if (typeof found !== 'string') {
      letGo(entry);
      entry.holds = found.map(({ block, from, to }) => holds[block]!.slice(from, to));
    } else if (!placedOf(entry)) entry.holds = found;
  }
  release({ holds });
}

/** Remembers the text of a document, to tell later which lost entries are worth another search. */
export class Arrivals {
  #known = new Set<string>();

  /** Those of `lost` whose quote is in a block that is new since the last call. */
  among(lost: Entry[], live: LiveDocument): Entry[] {
    if (!lost.length) return [];
    const { texts } = surveyOf(live).survey;
    const arrived = texts.filter((text) => !this.#known.has(text)).join('\n');
    this.#known = new Set(texts);
    return lost.filter(({ anchors }) => anchors.first?.some(({ quote }) => arrived.includes(quote)));
  }
}
