import type { Editor, ModelElement, ModelPosition } from 'ckeditor5';
import { summariesOfChange } from '../../edits/changes/diff-parts.js';
import { drawingsOf, highlights } from '../../edits/changes/drawings.js';
import { allNodes, isNewElement } from '../../edits/changes/nodes.js';
import type { Summary } from '../../edits/changes/summary.js';
import { asNamed, noteIdOf } from '../../edits/document/notes.js';
import type { Schema } from '../../edits/document/tree.js';
import type { Preview } from '../../edits/open-document.js';
import type { Translate } from '../../i18n/index.js';
import { hueOf } from '../../protocol/hue.js';
import { isLiveFinding } from '../../protocol/live.js';
import type { Suggestion } from '../../protocol/types.js';
import { LateFeatures } from '../late-features.js';
import { asModel, rangeIn } from '../model-tree.js';
import { NearView } from '../view/near-view.js';
import { Markers, type PlacedDrawing } from './markers.js';

/** Each marker slows every keystroke. With more suggestions than this, only those near the viewport are drawn. */
const MOST_DRAWN_ANYWHERE = 40;

const addsNote = ({ edits }: Preview['change']) =>
  edits.some(
    (edit) =>
      edit.type === 'put' &&
      allNodes(edit.nodes).some((node) => isNewElement(node) && noteIdOf(asNamed(node))),
  );

interface Known extends Preview {
  blocks: ModelElement[];
  /** The change that the suggestion's markers currently show. */
  drawn?: Preview['change'];
}

/** Keeps the list of pending suggestions, and decides which of them are drawn in the text. */
export class Previews {
  readonly #known = new Map<string, Known>();
  readonly #markers: Markers;
  readonly #view: NearView;
  #isWindowed = false;
  #kept: string | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly schema: Schema,
    t: Translate,
  ) {
    this.#markers = new Markers(editor, t);
    const all = () => [...this.#known.values()];
    this.#view = new NearView(
      editor,
      () => (this.#isWindowed ? all().flatMap(({ blocks }) => blocks) : []),
      (moved) => this.#draw(all().filter(({ blocks }) => blocks.some((block) => moved.has(block)))),
    );
  }

  suggestion(id: string): Suggestion | undefined {
    return this.#known.get(id)?.suggestion;
  }

  /** Whether this suggestion is the writer's own typing, which is applied in the open sandbox of suggest mode. */
  isTyped(id: string): boolean {
    return !!this.#known.get(id)?.drawings;
  }

  summariesOf(id: string): Summary[] {
    const known = this.#known.get(id);
    return known ? summariesOfChange(known.change) : [];
  }

  /** The start of each suggestion, in document order. */
  starts(): { id: string; start: ModelPosition }[] {
    return [...this.#known.keys()]
      .flatMap((id) => {
        const start = this.startOf(id);
        return start ? [{ id, start }] : [];
      })
      .sort((a, b) => Number(a.start.isAfter(b.start)) - Number(a.start.isBefore(b.start)));
  }

  startOf(id: string): ModelPosition | undefined {
    const known = this.#known.get(id);
    return known && (this.#markers.rangesOf(id)[0] ?? this.#drawingsOf(known)[0]?.range)?.start;
  }

  /** The drawn suggestion that touches a position. An edit wins over a comment around it. */
  at(position: ModelPosition): string | undefined {
    const touching = this.#markers
      .ids()
      .filter((id) =>
        this.#markers
          .rangesOf(id)
          .some(({ start, end }) => !position.isBefore(start) && !position.isAfter(end)),
      );
    return touching.find((id) => this.suggestion(id)?.kind === 'edit') ?? touching[0];
  }

  /** Keeps this suggestion drawn even while it is far from the viewport, until another suggestion is kept. */
  keep(id: string): void {
    if (id === this.#kept) return;
    const both = [this.#kept, id].flatMap((each) => this.#known.get(each ?? '') ?? []);
    this.#kept = id;
    this.#draw(both);
  }

  /** Draws the previews. With `isNow`, they are drawn as part of the model change that is in progress. */
  show(previews: Preview[], isNow = false): void {
    const shown = previews.map((preview) => {
      const { id } = preview.suggestion;
      const blocks =
        preview.drawings?.map(({ parent }) => parent) ??
        preview.ranges.flatMap((range) => range.locateLoosely()?.element ?? []);
      const known = { ...preview, blocks: blocks.map(asModel), drawn: this.#known.get(id)?.drawn };
      this.#known.set(id, known);
      return known;
    });
    // Accepting a footnote renumbers the others, so that code must be there by then.
    if (previews.some(({ change }) => addsNote(change)))
      void this.editor.plugins.get(LateFeatures).load('footnote');
    this.#isWindowed ||= this.#known.size > MOST_DRAWN_ANYWHERE;
    if (this.#isWindowed) this.#view.include(shown.flatMap(({ blocks }) => blocks));
    this.#draw(shown, isNow);
  }

  hide(ids: string[], isNow = false): void {
    for (const id of ids) this.#known.delete(id);
    this.#isWindowed &&= this.#known.size > 0;
    this.#markers.set(
      ids.filter((id) => this.#markers.has(id)).map((id) => [id, []]),
      isNow,
    );
  }

  #isWanted({ suggestion: { id }, blocks, drawings }: Known): boolean {
    return (
      !this.#isWindowed ||
      id === this.#kept ||
      blocks.some((block) => this.#view.isNear(block) ?? (!!drawings || this.#markers.has(id)))
    );
  }

  #drawingsOf(preview: Preview): PlacedDrawing[] {
    const hue = preview.suggestion.kind === 'edit' ? hueOf(preview.suggestion) : undefined;
    const drawings = isLiveFinding(preview) ? highlights(preview.ranges, 'flagged') : preview.drawings;
    return (drawings ?? drawingsOf(preview, this.schema)).map(({ parent, from, to, ...drawing }) => ({
      hue,
      ...drawing,
      range: rangeIn(this.editor.model, parent, from, to),
    }));
  }

  #draw(previews: Known[], isNow = false): void {
    const changes = previews.flatMap((known): [string, PlacedDrawing[]][] => {
      const { id } = known.suggestion;
      const drawings = this.#isWanted(known) ? this.#drawingsOf(known) : [];
      const ranges = this.#markers.rangesOf(id);
      const isCurrent =
        (known.drawn === known.change || !drawings.length) &&
        ranges.length === drawings.length &&
        drawings.every(({ range }, at) => range.isEqual(ranges[at]!));
      known.drawn = known.change;
      return isCurrent ? [] : [[id, drawings]];
    });
    this.#markers.set(changes, isNow);
  }
}
