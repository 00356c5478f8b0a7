import { type Anchor, type Loss, anchorAt, findAnchor } from '../../edits/anchors.js';
import type { BlockRange } from '../../edits/block.js';
import type { Capture, LiveDocument } from '../../edits/live-document.js';
import { release } from '../../edits/rebase.js';
import { Survey } from '../../edits/survey.js';
import { type Entry, obstacleTo, placedOf } from './entry.js';

function withSurvey<Result>(live: LiveDocument, work: (survey: Survey, capture: Capture) => Result): Result {
  const capture = live.capture();
  try {
    return work(new Survey(capture.blocks), capture);
  } finally {
    release(capture);
  }
}

/** Notes where the entries that fit the document are now. Returns those whose anchors changed. */
export function takeAnchors(entries: Entry[], live: LiveDocument): Entry[] {
  const fitting = entries.filter((entry) => !obstacleTo(entry, live));
  if (!fitting.length) return [];
  return withSurvey(live, (survey, { keys }) => {
    const places = new Map(keys.map((key, block) => [key, block]));
    return fitting.filter((entry) => {
      const known = entry.anchors.latest ?? entry.anchors.first;
      const { holds } = placedOf(entry)!;
      const locations = holds.map((hold) => hold.locateLoosely());
      if (!locations.every((location) => location && places.has(location.key))) return false;
      const anchors = locations.map((location, span) =>
        anchorAt(survey, { ...location!, block: places.get(location!.key)! }, known?.[span]),
      );
      if (JSON.stringify(anchors) === JSON.stringify(known)) return false;
      entry.anchors = known ? { ...entry.anchors, latest: anchors } : { first: anchors };
      entry.position = live.positionOf(holds[0]!) ?? entry.position;
      return true;
    });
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
  withSurvey(live, (survey, { holds }) => {
    for (const entry of entries) {
      const found = find(survey, entry);
      if (typeof found !== 'string') {
        letGo(entry);
        entry.holds = found.map(({ block, from, to }) => holds[block]!.slice(from, to));
      } else if (!placedOf(entry)) entry.holds = found;
    }
  });
}

/** Remembers the text of a document, to tell later which lost entries are worth another search. */
export class Arrivals {
  #known = new Set<string>();

  /** Those of `lost` whose quote is in a block that is new since the last call. */
  among(lost: Entry[], live: LiveDocument): Entry[] {
    if (!lost.length) return [];
    const texts = withSurvey(live, (survey) => survey.texts);
    const arrived = texts.filter((text) => !this.#known.has(text)).join('\n');
    this.#known = new Set(texts);
    return lost.filter(({ anchors }) => anchors.first?.some(({ quote }) => arrived.includes(quote)));
  }
}
