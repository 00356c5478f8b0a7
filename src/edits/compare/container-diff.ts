import type { Form, NewNode } from '../changes/content.js';
import type { Put } from '../changes/put.js';
import { drawingsOfForm, summariesOfForm } from '../changes/set.js';
import { hashOfContent, hashOfShape } from '../changes/take.js';
import type { Block, BlockRange } from '../document/block.js';
import { runOfWords } from '../document/block-reader.js';
import { holdsBlockMarkup } from '../document/general-html.js';
import { LIST_SEPARATOR } from '../document/list-separator.js';
import { noteIdOf } from '../document/notes.js';
import { type TreeElement, ancestryOf, childElements, holdsText, siblingOf } from '../document/tree.js';
import { deletedBlocksIn, drawingsOfAdded, drawingsOfRemoved, pilcrowIn } from './block-drawings.js';
import { formChange, contentAttributes } from './content.js';
import type { ContainerPair, Correspondence, Route } from './correspondence.js';
import type { Match } from './matches.js';
import { ListItems, idOf } from './list-items.js';
import { type WholeNote, noteKeysIn, noteKeysOf, splitNotes } from './notes.js';
import type { Original } from './original.js';
import { type DraftEdit, type SpanResolver, wordsAround } from './draft-edits.js';
import { draftFormatting, draftReplacement, struckDrawing } from './text-edits.js';

/** The offset at which a match's text ends: in the original block for `from`, and in the edited block for `at`. */
const endOf = ({ text }: Match, side: 'from' | 'at') => text![side] + text!.length;

/**
 * The group key for an element of a table's structure. Edits to the rows and cells of one table are only valid
 * together.
 */
function tableGroupKeys(element: TreeElement): string[] {
  const table = /^table/.test(element.name) && ancestryOf(element).find(({ name }) => name === 'table');
  return table ? [`table ${table.getPath().join()}`] : [];
}

/**
 * Produces the draft edits that turn the children of one original container into its current children. It walks
 * the matches in order, and whatever lies between two consecutive matches was edited.
 */
export class ContainerDiff {
  readonly drafts: DraftEdit[] = [];
  readonly #hasNewItemIds: boolean;
  #listItems: ListItems | undefined;

  constructor(
    private readonly container: ContainerPair,
    private readonly correspondence: Correspondence,
    private readonly original: Original,
  ) {
    const { matches } = container;
    this.#hasNewItemIds = matches.some(({ old, now }) => idOf(old) !== idOf(now));
    [...matches, undefined].forEach((match, at) => {
      // Two consecutive matches share an original block if text was edited or split inside it, and share an
      // edited block if two blocks were joined. Otherwise they are in separate blocks on both sides.
      const last = matches[at - 1];
      if (last && last.old === match?.old) this.#diffWithinBlock(last, match);
      else if (last && last.now === match?.now) this.#join(last, match);
      else {
        if (last?.text) this.#replace(last, endOf(last, 'from'), Infinity, endOf(last, 'at'), Infinity);
        if (!container.isMove) this.#diffGap(last, match);
        if (match) this.#changeForm(match);
        if (match?.text) this.#replace(match, 0, match.text.from, 0, match.text.at);
      }
      if (match?.text) this.#format(match);
    });
    // The edits within a moved block are accepted together with its move.
    const gone = container.isMove && correspondence.removedAncestorOf(matches[0]!.old)!;
    if (gone)
      for (const { groupKeys } of this.drafts)
        groupKeys.push(correspondence.gapKeyAt(gone.parent!, gone.startOffset));
  }

  get #items(): ListItems {
    return (this.#listItems ??= new ListItems(this.container.matches));
  }

  #blockOf(old: TreeElement, from = 0, to = Infinity): [Block, BlockRange] {
    const block = this.original.indexOf(old);
    return [this.original.list.blocks[block]!, { block, from, to: Math.min(to, old.maxOffset) }];
  }

  #gapKeyAt(offset: number): string {
    return this.correspondence.gapKeyAt(this.container.old, offset);
  }

  /** Drafts the replacement of a range of the original block with a range of the edited block, if they differ. */
  #replace({ old, now, oldIndex }: Match, from: number, to: number, nowFrom: number, nowTo: number): void {
    const [source, range] = this.#blockOf(old, from, to);
    const nowRange = { parent: now, from: nowFrom, to: Math.min(nowTo, now.maxOffset) };
    const draft = draftReplacement(source, [range, nowRange], (element, resolver) =>
      this.#nodeOf(element, resolver),
    );
    if (!draft) return;
    draft.groupKeys.push(...noteKeysIn(old, from, to), ...noteKeysIn(now, nowFrom, nowTo));
    if (this.original.isByContent) return void this.drafts.push(draft);
    // An edit at the edge of a block joins the edits in the neighbouring gap. So typing on into a new paragraph
    // is one suggestion, and so is a deletion across blocks.
    const sides = [...(from ? [] : [oldIndex]), ...(range.to === old.maxOffset ? [oldIndex + 1] : [])];
    this.drafts.push({ ...draft, attachTo: sides.map((offset) => this.#gapKeyAt(offset)) });
  }

  /** Drafts the changes of formatting within a match's text. */
  #format({ old, now, oldIndex, text }: Match): void {
    const { from, at, length } = text!;
    const [source, range] = this.#blockOf(old, from, from + length);
    const groupKeyAt = (side: number) => this.#gapKeyAt(oldIndex + side);
    const nowRange = { parent: now, from: at, to: at + length, runs: this.original.runsOf(now) };
    this.drafts.push(...draftFormatting(source, range, nowRange, groupKeyAt));
  }

  /**
   * Drafts the edits between two matches from the same original block. If they are now in different blocks, it
   * was split.
   */
  #diffWithinBlock(last: Match, match: Match): void {
    const [from, to] = [endOf(last, 'from'), match.text!.from];
    if (last.now === match.now) return this.#replace(match, from, to, endOf(last, 'at'), match.text!.at);
    this.#replace(last, from, to, endOf(last, 'at'), Infinity);
    const [source, range] = this.#blockOf(match.old, to, to);
    const between = childElements(this.container.now).slice(last.nowIndex + 1, match.nowIndex);
    this.drafts.push({
      words: [wordsAround(source, range)],
      groupKeys: [...this.#groupKeysOf([match.now, ...between]), ...noteKeysOf(between)],
      edit: (resolver) => ({
        type: 'graft',
        ...resolver.words(range),
        nodes: [],
        split: {
          between: between.map((now) => this.#nodeOf(now, resolver)),
          rest: this.#restOf(match, resolver),
        },
      }),
      drawings: [pilcrowIn(last.now), ...between.flatMap((now) => this.#drawingsOf(now))],
    });
    this.#replace(match, to, to, 0, match.text!.at);
  }

  /**
   * The form of the second half of a split block. A split copies the block's form, which another suggestion may
   * or may not have changed by then, so everything that differs in either half is stated explicitly.
   */
  #restOf({ old, now }: Match, resolver: SpanResolver): Form {
    const first = this.container.matches.find((match) => match.old === old)!.now;
    const [current, ofFirst] = [contentAttributes(now), formChange(old, first)];
    const names = Object.keys({ ...formChange(old, now).attributes, ...ofFirst.attributes });
    const attributes = Object.fromEntries(names.map((name) => [name, current[name] ?? null]));
    const isRenamed = !!ofFirst.name || old.name !== now.name;
    return this.#inItem({ ...(isRenamed && { name: now.name }), attributes }, now, resolver);
  }

  /**
   * Drafts the joining of two original blocks, with the deletion of all text and blocks between the two
   * matches.
   */
  #join(last: Match, match: Match): void {
    const oldChildren = childElements(this.container.old).slice(last.oldIndex, match.oldIndex + 1);
    const [at, groupKey] = [endOf(last, 'at'), `join ${match.old.getPath().join()}`];
    const start = this.drafts.length;
    const whole = (old: TreeElement) => this.#blockOf(old)[0].text;
    const gone = [
      whole(last.old).slice(endOf(last, 'from')),
      ...oldChildren.slice(1, -1).map(whole),
      whole(match.old).slice(0, match.text!.from),
    ];
    this.#replace(last, endOf(last, 'from'), Infinity, at, match.text!.at);
    oldChildren.slice(1).forEach((next, index) => {
      const [ends, starts] = [
        this.#blockOf(oldChildren[index]!, oldChildren[index]!.maxOffset),
        this.#blockOf(next, 0, 0),
      ];
      this.drafts.push({
        words: [wordsAround(...ends), wordsAround(...starts)],
        groupKeys: [],
        edit(resolver) {
          const [{ span }, { span: next }] = [resolver.words(ends[1]), resolver.words(starts[1])];
          return { type: 'join', span, ...(next !== span + 1 && { next }) };
        },
        drawings: [],
      });
      this.#deleteText(next, next === match.old ? match.text!.from : Infinity, []);
    });
    // All the deleted text is drawn as one ghost, because several ghosts at one position have no defined order.
    for (const draft of this.drafts.slice(start))
      Object.assign(draft, {
        groupKeys: [groupKey, ...draft.groupKeys],
        drawings: draft.drawings.filter(({ look }) => look !== 'removed'),
      });
    this.drafts[start]!.drawings.unshift(...struckDrawing(match.now, at, gone.join('¶')));
  }

  /** Drafts the deletion of a block's text from its start up to offset `to`. */
  #deleteText(old: TreeElement, to: number, groupKeys: string[]): void {
    const [source, range] = this.#blockOf(old, 0, to);
    if (!range.to) return;
    const edit: DraftEdit['edit'] = (resolver) => ({ type: 'splice', ...resolver.words(range), runs: [] });
    const keys = [...groupKeys, ...noteKeysIn(old, 0, to)];
    this.drafts.push({ words: [wordsAround(source, range)], groupKeys: keys, edit, drawings: [] });
  }

  /**
   * Drafts the removal and insertion of whole elements between two matches, or between a match and the
   * container's edge.
   */
  #diffGap(last: Match | undefined, match: Match | undefined): void {
    const { container, correspondence, original } = this;
    const [oldStart, nowStart] = [(last?.oldIndex ?? -1) + 1, (last?.nowIndex ?? -1) + 1];
    if (
      oldStart === (match?.oldIndex ?? container.old.maxOffset) &&
      nowStart === (match?.nowIndex ?? container.now.maxOffset)
    )
      return;
    const oldChildren = childElements(container.old).slice(oldStart, match?.oldIndex);
    const added = childElements(container.now).slice(nowStart, match?.nowIndex);
    const [[, oldNotes], [newChildren, newNotes]] = [this.#splitNotes(oldChildren), this.#splitNotes(added)];
    const groupKeys = [
      this.#gapKeyAt(oldStart),
      ...(container.old.name === 'tableCell' ? [] : tableGroupKeys(container.old)),
    ];
    // What divides two lists comes and goes with the changes to the items beside it.
    if ([...oldChildren, ...newChildren].some(({ name }) => name === LIST_SEPARATOR))
      groupKeys.push(`${groupKeys[0]} list`);
    for (const old of oldChildren) {
      if (correspondence.hasMoved(old)) continue;
      const note = oldNotes.find(({ blocks }) => blocks.includes(old));
      const keys = note ? [note.key] : [...groupKeys, ...noteKeysOf([old])];
      for (const block of deletedBlocksIn(old, correspondence, original.schema))
        this.#deleteText(block, Infinity, keys);
      const route = correspondence.routeTo(old);
      const isUnwrapped =
        old.childCount > 0 &&
        !holdsText(old, original.schema) &&
        childElements(old).every((child) => correspondence.hasMoved(child));
      this.drafts.push({
        words: [],
        groupKeys: keys,
        edit: (resolver) => ({
          type: 'take',
          ...resolver.address(route),
          hash: hashOfContent(old),
          ...(isUnwrapped && { shape: hashOfShape(old) }),
        }),
        drawings: drawingsOfRemoved(
          old,
          { parent: container.now, offset: nowStart },
          correspondence,
          original.schema,
        ),
      });
    }
    if (!added.length) return;
    const [neighbour, side]: [TreeElement, Put['side']] = last
      ? [last.old, 'after']
      : match
        ? [match.old, 'before']
        : oldChildren[0]
          ? [oldChildren[0], 'start']
          : [container.old, 'inside'];
    const route = correspondence.routeTo(neighbour);
    if (side === 'after' && !route.along) route.last = true;
    for (const note of newNotes) {
      // A way that leads past the section's rule is lost once another note stands there.
      if (route.along && match?.text && noteIdOf(match.old))
        this.#putNote(note, correspondence.routeTo(match.old), 'before');
      else this.#putNote(note, route, side);
    }
    if (!newChildren.length) return;
    this.drafts.push({
      words: [],
      groupKeys: [...groupKeys, ...this.#groupKeysOf(newChildren), ...noteKeysOf(newChildren)],
      attachTo: newChildren.some((now) => now.hasAttribute('listItemId')) ? [`${groupKeys[0]} list`] : [],
      edit: (resolver) => ({
        type: 'put',
        ...resolver.address(route),
        side,
        nodes: newChildren.map((now) => this.#nodeOf(now, resolver)),
      }),
      drawings: newChildren.flatMap((now) => this.#drawingsOf(now)),
    });
  }

  /**
   * Typed notes are suggested one by one, since the editor puts them in order when they are accepted. Another version
   * must come out exactly as it is, so its notes stay with the blocks beside them.
   */
  #splitNotes(siblings: TreeElement[]): ReturnType<typeof splitNotes> {
    const isMoved = (block: TreeElement) =>
      this.correspondence.hasMoved(block) || !!this.correspondence.sourceOf(block);
    if (this.original.isByContent || siblings.some(isMoved)) return [siblings, []];
    return splitNotes(siblings, (id) => this.container.matches.some(({ old }) => noteIdOf(old) === id));
  }

  #putNote({ key, blocks, section }: WholeNote, route: Route, side: Put['side']): void {
    const nodesOf = (resolver: SpanResolver): NewNode[] => {
      const nodes = [...(section?.opening ?? []), ...blocks].map((now) => this.#nodeOf(now, resolver));
      if (!section) return nodes;
      return [
        {
          name: section.element.name,
          attributes: structuredClone(contentAttributes(section.element)),
          children: nodes,
        },
      ];
    };
    this.drafts.push({
      words: [],
      groupKeys: [key, ...noteKeysOf(blocks)],
      edit: (resolver) => ({ type: 'put', ...resolver.address(route), side, nodes: nodesOf(resolver) }),
      drawings: blocks.flatMap((now) => this.#drawingsOf(now)),
    });
  }

  /** Drafts a change of an element's name or attributes, such as a paragraph that became a heading. */
  #changeForm({ old, now, oldIndex }: Match): void {
    const isTouched = this.original.isTouched(now) || now !== this.original.liveOf(old);
    const staysInItem = !this.#hasNewItemIds || this.#items.stays(old, now);
    if (!isTouched && staysInItem) return;
    const form = formChange(old, now);
    if (staysInItem) delete form.attributes.listItemId;
    if (!form.name && !Object.keys(form.attributes).length && staysInItem) return;
    const route = this.correspondence.routeTo(old);
    const summaryKey = summariesOfForm(form)[0]?.key;
    const gaps = [this.#gapKeyAt(oldIndex), this.#gapKeyAt(oldIndex + 1)];
    const was = [...old.getAttributes()].filter(([name]) => name in form.attributes && name !== 'listItemId');
    const changesOnlyItemId =
      !form.name && Object.keys(form.attributes).every((name) => name === 'listItemId');
    this.drafts.push({
      words: [],
      groupKeys: [
        // Adjacent blocks that get the same kind of change form one suggestion, as one command probably changed
        // them.
        ...gaps.map((gap) => `${gap} ${summaryKey}`),
        // The editor repairs a list after every step, so changes to adjacent list items cannot be accepted
        // separately.
        ...(Object.keys(form.attributes).some((name) => name.startsWith('list'))
          ? gaps.map((gap) => `${gap} list`)
          : []),
        ...((route.along ?? route.down) ? [gaps[0]!] : []),
        ...tableGroupKeys(old),
        ...(staysInItem ? [] : this.#groupKeysOf([now], false)),
      ],
      // A new item id or indent may be a side effect: an item is outdented automatically when its parent is
      // deleted. So such an edit joins any edits in the gaps beside it.
      attachTo: changesOnlyItemId || typeof form.attributes.listIndent === 'number' ? gaps : [],
      edit: (resolver) => ({
        type: 'set',
        ...resolver.address(route),
        form: staysInItem ? form : this.#inItem(form, now, resolver),
        ...((was.length > 0 || Object.keys(form.attributes).some(holdsBlockMarkup)) && {
          was: structuredClone(Object.fromEntries(was)),
        }),
      }),
      drawings: drawingsOfForm(now, form, this.original.schema),
    });
  }

  #drawingsOf(now: TreeElement) {
    return drawingsOfAdded(now, this.correspondence, this.original.schema);
  }

  /**
   * The group keys that new elements need: the gaps that their content has moved out of, and any gap that the
   * route to their list item crosses.
   */
  #groupKeysOf(newChildren: TreeElement[], isDeep = true): string[] {
    const { correspondence } = this;
    return newChildren.flatMap((now) => {
      const source = isDeep && correspondence.sourceOf(now);
      const gone = source && correspondence.removedAncestorOf(source);
      if (gone) return [correspondence.gapKeyAt(gone.parent!, gone.startOffset)];
      const item =
        now.parent === this.container.now && now.hasAttribute('listItemId') && this.#items.itemOf(now);
      const route = typeof item === 'object' && correspondence.routeTo(item);
      return [
        ...(route && (route.along ?? route.down) ? [this.#gapKeyAt(item.startOffset)] : []),
        ...(isDeep && !holdsText(now, this.original.schema) ? this.#groupKeysOf(childElements(now)) : []),
      ];
    });
  }

  /**
   * Adds to a form the list item that the element belongs to, as the address of an original block in that item
   * if there is one.
   */
  #inItem<Given extends Form>(form: Given, now: TreeElement, resolver: SpanResolver): Given {
    const item =
      now.parent === this.container.now && now.hasAttribute('listItemId') && this.#items.itemOf(now);
    if (!item) return form;
    if (typeof item === 'string') return { ...form, attributes: { ...form.attributes, listItemId: item } };
    // This made-up id is the fallback, for when the addressed block is no longer in a list as the edit is
    // applied.
    const attributes = {
      ...form.attributes,
      listItemId: `i${this.original.indexOf(item)}-${item.startOffset}`,
    };
    return { ...form, attributes, item: resolver.address(this.correspondence.routeTo(item)) };
  }

  /** Serialises a new element for storing in an edit. An element that has only moved is stored as its address. */
  #nodeOf(now: TreeElement, resolver: SpanResolver): NewNode {
    const source = this.correspondence.sourceOf(now);
    if (source) {
      const previous = this.original.isByContent && siblingOf(now, 'before');
      const adjoins = previous && this.correspondence.sourceOf(previous) === source.previousSibling;
      return {
        same: { ...resolver.address(this.correspondence.routeTo(source)), ...(adjoins && { adjoins }) },
      };
    }
    const children = Array.from(
      now.getChildren(),
      (child) => runOfWords(child) ?? this.#nodeOf(child as TreeElement, resolver),
    );
    const isText = holdsText(now, this.original.schema);
    const attributes = structuredClone(contentAttributes(now));
    return this.#inItem({ name: now.name, attributes, children, ...(isText && { isText }) }, now, resolver);
  }
}
