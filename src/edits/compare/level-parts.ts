import type { Form, NewNode } from '../changes/content.js';
import type { Put } from '../changes/put.js';
import { drawingsOfForm, summariesOfForm } from '../changes/set.js';
import { hashOfContent } from '../changes/take.js';
import type { Block, BlockRange } from '../document/block.js';
import { runOfWords } from '../document/block-reader.js';
import { type TreeElement, ancestryOf, childElements, holdsText } from '../document/tree.js';
import { doomedIn, drawingsOfAdded, drawingsOfGone, pilcrowIn } from './block-drawings.js';
import { formChange, ownAttributes } from './content.js';
import type { Correspondence, Level } from './correspondence.js';
import type { Link } from './links.js';
import { ListItems, idOf } from './list-items.js';
import type { Original } from './original.js';
import { type Part, type Placer, wordsAround } from './parts.js';
import { formatting, replacement, struck } from './text-parts.js';

/** The offset at which a match's text ends: in the original block for `from`, and in the edited block for `at`. */
const endOf = ({ text }: Link, side: 'from' | 'at') => text![side] + text!.length;

/**
 * The group key for an element of a table's structure. Edits to the rows and cells of one table are only valid
 * together.
 */
function tableTies(element: TreeElement): string[] {
  const table = /^table/.test(element.name) && ancestryOf(element).find(({ name }) => name === 'table');
  return table ? [`table ${table.getPath().join()}`] : [];
}

/**
 * Produces the draft edits that turn the children of one original container into its current children. It walks
 * the matches in order, and whatever lies between two consecutive matches was edited.
 */
export class LevelParts {
  readonly parts: Part[] = [];
  readonly #hasNewItemIds: boolean;
  #listItems: ListItems | undefined;

  constructor(
    private readonly level: Level,
    private readonly known: Correspondence,
    private readonly original: Original,
  ) {
    const { links } = level;
    this.#hasNewItemIds = links.some(({ old, now }) => idOf(old) !== idOf(now));
    [...links, undefined].forEach((link, at) => {
      // Two consecutive matches share an original block if text was edited or split inside it, and share an
      // edited block if two blocks were joined. Otherwise they are in separate blocks on both sides.
      const last = links[at - 1];
      if (last && last.old === link?.old) this.#within(last, link);
      else if (last && last.now === link?.now) this.#join(last, link);
      else {
        if (last?.text) this.#replace(last, endOf(last, 'from'), Infinity, endOf(last, 'at'), Infinity);
        this.#gap(last, link);
        if (link) this.#reform(link);
        if (link?.text) this.#replace(link, 0, link.text.from, 0, link.text.at);
      }
      if (link?.text) this.#format(link);
    });
  }

  get #items(): ListItems {
    return (this.#listItems ??= new ListItems(this.level.links));
  }

  #blockOf(old: TreeElement, from = 0, to = Infinity): [Block, BlockRange] {
    const block = this.original.indexOf(old);
    return [this.original.list.blocks[block]!, { block, from, to: Math.min(to, old.maxOffset) }];
  }

  #gapAt(offset: number): string {
    return this.known.gapAt(this.level.old, offset);
  }

  /** Drafts the replacement of a range of the original block with a range of the edited block, if they differ. */
  #replace({ old, now, oldIndex }: Link, from: number, to: number, nowFrom: number, nowTo: number): void {
    const [source, range] = this.#blockOf(old, from, to);
    const nowRange = { parent: now, from: nowFrom, to: Math.min(nowTo, now.maxOffset) };
    const part = replacement(source, [range, nowRange], (element, placer) => this.#nodeOf(element, placer));
    if (!part) return;
    // An edit at the edge of a block joins the edits in the neighbouring gap. So typing on into a new paragraph
    // is one suggestion, and so is a deletion across blocks.
    const sides = [...(from ? [] : [oldIndex]), ...(range.to === old.maxOffset ? [oldIndex + 1] : [])];
    this.parts.push({ ...part, leans: sides.map((offset) => this.#gapAt(offset)) });
  }

  /** Drafts the changes of formatting within a match's text. */
  #format({ old, now, oldIndex, text }: Link): void {
    const { from, at, length } = text!;
    const [source, range] = this.#blockOf(old, from, from + length);
    const tieAt = (side: number) => this.#gapAt(oldIndex + side);
    const nowRange = { parent: now, from: at, to: at + length, runs: this.original.runsOf(now) };
    this.parts.push(...formatting(source, range, nowRange, tieAt));
  }

  /**
   * Drafts the edits between two matches from the same original block. If they are now in different blocks, it
   * was split.
   */
  #within(last: Link, link: Link): void {
    const [from, to] = [endOf(last, 'from'), link.text!.from];
    if (last.now === link.now) return this.#replace(link, from, to, endOf(last, 'at'), link.text!.at);
    this.#replace(last, from, to, endOf(last, 'at'), Infinity);
    const [source, range] = this.#blockOf(link.old, to, to);
    const between = childElements(this.level.now).slice(last.nowIndex + 1, link.nowIndex);
    this.parts.push({
      words: [wordsAround(source, range)],
      ties: this.#tiesOf([link.now, ...between]),
      edit: (placer) => ({
        type: 'graft',
        ...placer.words(range),
        nodes: [],
        split: { between: between.map((now) => this.#nodeOf(now, placer)), rest: this.#restOf(link, placer) },
      }),
      drawings: [pilcrowIn(last.now), ...between.flatMap((now) => this.#drawingsOf(now))],
    });
    this.#replace(link, to, to, 0, link.text!.at);
  }

  /**
   * The form of the second half of a split block. A split copies the block's form, which another suggestion may
   * or may not have changed by then, so everything that differs in either half is stated explicitly.
   */
  #restOf({ old, now }: Link, placer: Placer): Form {
    const first = this.level.links.find((link) => link.old === old)!.now;
    const [own, ofFirst] = [ownAttributes(now), formChange(old, first)];
    const names = Object.keys({ ...formChange(old, now).attributes, ...ofFirst.attributes });
    const attributes = Object.fromEntries(names.map((name) => [name, own[name] ?? null]));
    const isRenamed = !!ofFirst.name || old.name !== now.name;
    return this.#inItem({ ...(isRenamed && { name: now.name }), attributes }, now, placer);
  }

  /**
   * Drafts the joining of two original blocks, with the deletion of all text and blocks between the two
   * matches.
   */
  #join(last: Link, link: Link): void {
    const olds = childElements(this.level.old).slice(last.oldIndex, link.oldIndex + 1);
    const [at, tie] = [endOf(last, 'at'), `join ${link.old.getPath().join()}`];
    const start = this.parts.length;
    const whole = (old: TreeElement) => this.#blockOf(old)[0].text;
    const gone = [
      whole(last.old).slice(endOf(last, 'from')),
      ...olds.slice(1, -1).map(whole),
      whole(link.old).slice(0, link.text!.from),
    ];
    this.#replace(last, endOf(last, 'from'), Infinity, at, link.text!.at);
    olds.slice(1).forEach((next, index) => {
      const [ends, starts] = [this.#blockOf(olds[index]!, olds[index]!.maxOffset), this.#blockOf(next, 0, 0)];
      this.parts.push({
        words: [wordsAround(...ends), wordsAround(...starts)],
        ties: [],
        edit(placer) {
          const [{ span }, { span: next }] = [placer.words(ends[1]), placer.words(starts[1])];
          return { type: 'join', span, ...(next !== span + 1 && { next }) };
        },
        drawings: [],
      });
      this.#clear(next, next === link.old ? link.text!.from : Infinity, []);
    });
    // All the deleted text is drawn as one ghost, because several ghosts at one position have no defined order.
    for (const part of this.parts.slice(start))
      Object.assign(part, { ties: [tie], drawings: part.drawings.filter(({ look }) => look !== 'removed') });
    this.parts[start]!.drawings.unshift(...struck(link.now, at, gone.join('¶')));
  }

  /** Drafts the deletion of a block's text from its start up to offset `to`. */
  #clear(old: TreeElement, to: number, ties: string[]): void {
    const [source, range] = this.#blockOf(old, 0, to);
    if (!range.to) return;
    const edit: Part['edit'] = (placer) => ({ type: 'splice', ...placer.words(range), runs: [] });
    this.parts.push({ words: [wordsAround(source, range)], ties, edit, drawings: [] });
  }

  /**
   * Drafts the removal and insertion of whole elements between two matches, or between a match and the
   * container's edge.
   */
  #gap(last: Link | undefined, link: Link | undefined): void {
    const { level, known, original } = this;
    const [oldStart, nowStart] = [(last?.oldIndex ?? -1) + 1, (last?.nowIndex ?? -1) + 1];
    if (
      oldStart === (link?.oldIndex ?? level.old.maxOffset) &&
      nowStart === (link?.nowIndex ?? level.now.maxOffset)
    )
      return;
    const olds = childElements(level.old).slice(oldStart, link?.oldIndex);
    const nows = childElements(level.now).slice(nowStart, link?.nowIndex);
    const ties = [this.#gapAt(oldStart), ...(level.old.name === 'tableCell' ? [] : tableTies(level.old))];
    for (const old of olds) {
      if (known.hasMoved(old)) continue;
      for (const block of doomedIn(old, known, original.schema)) this.#clear(block, Infinity, ties);
      const route = known.routeTo(old);
      this.parts.push({
        words: [],
        ties,
        edit: (placer) => ({ type: 'take', ...placer.address(route), hash: hashOfContent(old) }),
        drawings: drawingsOfGone(old, { parent: level.now, offset: nowStart }, known, original.schema),
      });
    }
    if (!nows.length) return;
    const [neighbour, side]: [TreeElement, Put['side']] = last
      ? [last.old, 'after']
      : link
        ? [link.old, 'before']
        : olds[0]
          ? [olds[0], 'start']
          : [level.old, 'inside'];
    const route = known.routeTo(neighbour);
    if (side === 'after' && !route.along) route.last = true;
    this.parts.push({
      words: [],
      ties: [...ties, ...this.#tiesOf(nows)],
      leans: nows.some((now) => now.hasAttribute('listItemId')) ? [`${ties[0]} list`] : [],
      edit: (placer) => ({
        type: 'put',
        ...placer.address(route),
        side,
        nodes: nows.map((now) => this.#nodeOf(now, placer)),
      }),
      drawings: nows.flatMap((now) => this.#drawingsOf(now)),
    });
  }

  /** Drafts a change of an element's name or attributes, such as a paragraph that became a heading. */
  #reform({ old, now, oldIndex }: Link): void {
    const isTouched = this.original.isTouched(now) || now !== this.original.liveOf(old);
    const staysInItem = !this.#hasNewItemIds || this.#items.stays(old, now);
    if (!isTouched && staysInItem) return;
    const form = formChange(old, now);
    if (staysInItem) delete form.attributes.listItemId;
    if (!form.name && !Object.keys(form.attributes).length && staysInItem) return;
    const route = this.known.routeTo(old);
    const said = summariesOfForm(form)[0]?.key;
    const gaps = [this.#gapAt(oldIndex), this.#gapAt(oldIndex + 1)];
    const isSilent = !form.name && Object.keys(form.attributes).every((name) => name === 'listItemId');
    this.parts.push({
      words: [],
      ties: [
        // Adjacent blocks that get the same kind of change form one suggestion, as one command probably changed
        // them.
        ...gaps.map((gap) => `${gap} ${said}`),
        // The editor repairs a list after every step, so changes to adjacent list items cannot be accepted
        // separately.
        ...(Object.keys(form.attributes).some((name) => name.startsWith('list'))
          ? gaps.map((gap) => `${gap} list`)
          : []),
        ...((route.along ?? route.down) ? [gaps[0]!] : []),
        ...tableTies(old),
        ...(staysInItem ? [] : this.#tiesOf([now], false)),
      ],
      // A new item id or indent may be a side effect: an item is outdented automatically when its parent is
      // deleted. So such an edit joins any edits in the gaps beside it.
      leans: isSilent || typeof form.attributes.listIndent === 'number' ? gaps : [],
      edit: (placer) => ({
        type: 'set',
        ...placer.address(route),
        form: staysInItem ? form : this.#inItem(form, now, placer),
      }),
      drawings: drawingsOfForm(now, form, this.original.schema),
    });
  }

  #drawingsOf(now: TreeElement) {
    return drawingsOfAdded(now, this.known, this.original.schema);
  }

  /**
   * The group keys that new elements need: the gaps that their content has moved out of, and any gap that the
   * route to their list item crosses.
   */
  #tiesOf(nows: TreeElement[], isDeep = true): string[] {
    const { known } = this;
    return nows.flatMap((now) => {
      const source = isDeep && known.sourceOf(now);
      const gone = source && known.goneAround(source);
      if (gone) return [known.gapAt(gone.parent!, gone.startOffset)];
      const item = now.parent === this.level.now && now.hasAttribute('listItemId') && this.#items.itemOf(now);
      const route = typeof item === 'object' && known.routeTo(item);
      return [
        ...(route && (route.along ?? route.down) ? [this.#gapAt(item.startOffset)] : []),
        ...(isDeep && !holdsText(now, this.original.schema) ? this.#tiesOf(childElements(now)) : []),
      ];
    });
  }

  /**
   * Adds to a form the list item that the element belongs to, as the address of an original block in that item
   * if there is one.
   */
  #inItem<Given extends Form>(form: Given, now: TreeElement, placer: Placer): Given {
    const item = now.parent === this.level.now && now.hasAttribute('listItemId') && this.#items.itemOf(now);
    if (!item) return form;
    if (typeof item === 'string') return { ...form, attributes: { ...form.attributes, listItemId: item } };
    // This made-up id is the fallback, for when the addressed block is no longer in a list as the edit is
    // applied.
    const attributes = {
      ...form.attributes,
      listItemId: `i${this.original.indexOf(item)}-${item.startOffset}`,
    };
    return { ...form, attributes, item: placer.address(this.known.routeTo(item)) };
  }

  /** Serialises a new element for storing in an edit. An element that has only moved is stored as its address. */
  #nodeOf(now: TreeElement, placer: Placer): NewNode {
    const source = this.known.sourceOf(now);
    if (source) return { same: placer.address(this.known.routeTo(source)) };
    const children = Array.from(
      now.getChildren(),
      (child) => runOfWords(child) ?? this.#nodeOf(child as TreeElement, placer),
    );
    const isText = holdsText(now, this.original.schema);
    const attributes = structuredClone(ownAttributes(now));
    return this.#inItem({ name: now.name, attributes, children, ...(isText && { isText }) }, now, placer);
  }
}
