// Turns the HTML of a `set-html` operation into elements that fit a range of the document.

import { fingerprintOf } from '../../edits/compare/content.js';
import { modelNameOf } from '../../edits/document/general-html.js';
import { continuesItem, listIndentOf } from '../../edits/document/list-separator.js';
import { LIST_DEFAULTS, shortened } from '../../edits/document/markup.js';
import type { Attributes } from '../../edits/document/style.js';
import {
  type TreeElement,
  ancestryOf,
  childElements,
  pointBeside,
  rootOf,
} from '../../edits/document/tree.js';
import { type TreeWriter, removeElement } from '../../edits/document/tree-writer.js';
import { oncePer } from '../../edits/once-per.js';
import { cleanMarkup, elementsIn } from '../../html/clean-markup.js';
import { type ParseObserver, parseHtml } from '../../html/parse.js';
import { escapeLikeBrowser, writeHtml } from '../../html/serialise.js';
import { sortedValue } from '../../html/style.js';
import { type HtmlElement, type HtmlNode, isElement } from '../../html/tree.js';
import type { ReplyEdits } from '../reply-edits.js';
import { type Range, elementsOf } from './range.js';

const DEEPEST = 50;
/** A merged cell counts as all the cells that it covers. */
const MOST_ELEMENTS = 20_000;
/** For each tag that can be read only inside another, that other tag. */
const HOLDERS = new Map(
  Object.entries({
    li: 'ul',
    dt: 'dl',
    dd: 'dl',
    summary: 'details',
    figcaption: 'figure',
    legend: 'fieldset',
  }),
);
/** The attributes that all items of one list share. */
const OF_LIST = /^list(?:Type|Style|Start|Reversed)$|^html[OU]lAttributes$/;
const OF_ITEM = /^list|^html(?:[OU]l|Li)Attributes$/;

const attributesLike = (element: TreeElement, pattern: RegExp): Attributes =>
  Object.fromEntries([...element.getAttributes()].filter(([name]) => pattern.test(name)));

const documentOf = oncePer(({ asked, rich }: ReplyEdits) =>
  parseHtml(rich.toHtml(...childElements(rootOf(asked.layout.ancestries[0]![0]!)))),
);

/** An attribute as a model is shown it, and with the plain spaces that it would type for no-break ones. */
const asRetyped = (name: string, value: string) =>
  `${name}=${shortened(sortedValue(name, value)).replaceAll('\u00a0', ' ')}`;

const attributesIn = (nodes: HtmlNode[]) =>
  elementsIn(nodes).flatMap(({ attributes }) => Object.entries(attributes));

const spellingsIn = (nodes: HtmlNode[]) =>
  new Map(attributesIn(nodes).map(([name, value]) => [asRetyped(name, value), value]));

const spellingsOfDocument = oncePer((edits: ReplyEdits) => spellingsIn(documentOf(edits)));

/**
 * Gives each attribute that repeats one of the document its spelling there: the order of its classes, its no-break
 * spaces, or the long value that a stand-in was shown for. `own` is preferred to the rest of the document.
 */
function restoreSpellings(nodes: HtmlNode[], own: HtmlNode[], edits: ReplyEdits): void {
  const [nearby, exact] = [spellingsIn(own), new Set(attributesIn(own).map((each) => each.join('=')))];
  for (const { attributes } of elementsIn(nodes))
    for (const [name, value] of Object.entries(attributes)) {
      if (!/^kept:| /.test(value) || exact.has(`${name}=${value}`)) continue;
      const key = value.startsWith('kept:') ? `${name}=${value}` : asRetyped(name, value);
      attributes[name] = nearby.get(key) ?? spellingsOfDocument(edits).get(key) ?? value;
    }
}

const isMark = (name: string) => name.startsWith('data-rte-');
const isMarked = ({ attributes }: HtmlElement) => Object.keys(attributes).some(isMark);
const tagOf = ({ name, attributes }: HtmlElement) =>
  JSON.stringify([
    name,
    Object.entries(attributes)
      .filter(([key]) => !isMark(key))
      .map(([key, value]) => asRetyped(key, value))
      .sort(),
  ]);

/**
 * The editor marks the tags of a WordPress block that it only keeps, such as a group. WordPress stores that block's
 * settings apart from its tags, so a reply can repeat such a tag, and cannot change it. Returns false if it does.
 */
function restoreMarks(nodes: HtmlNode[], own: HtmlNode[], edits: ReplyEdits): boolean {
  const marked = elementsIn(own).filter(isMarked);
  const blockClassOf = ({ attributes }: HtmlElement) => /\bwp-block-[\w-]+/.exec(attributes.class ?? '')?.[0];
  return elementsIn(nodes).every((element) => {
    const kind = blockClassOf(element);
    if (!isMarked(element) && !(kind && marked.some((each) => blockClassOf(each) === kind))) return true;
    const alike = [...marked, ...elementsIn(documentOf(edits)).filter(isMarked)].filter(
      (each) => tagOf(each) === tagOf(element),
    );
    const isExact = ({ attributes }: HtmlElement) =>
      Object.keys(attributes).every((name) => !isMark(name) || attributes[name] === element.attributes[name]);
    const original = alike.find(isExact) ?? alike[0];
    if (original) element.attributes = { ...original.attributes };
    return !!original;
  });
}

/** Gives new list items the depth of the range, and the attributes of its list if they continue that. */
function fitIntoList(elements: TreeElement[], range: Range, isBare: boolean, writer: TreeWriter): void {
  const { item, parent, from, to } = range;
  if (!item) return;
  const [depth, old] = [listIndentOf(item), elementsOf(range)];
  const [before, after] = [from - 1, to].map((offset) => childElements(parent)[offset]);
  const isPart = isBare || [before, after].some((each) => each && listIndentOf(each) >= depth);
  const isFurther = old[0] === item && continuesItem(item);
  for (const element of elements) {
    const own = listIndentOf(element);
    if (own < 0) {
      if (isFurther) writer.setAttributes(element, attributesLike(item, OF_ITEM));
      continue;
    }
    const continues =
      !own && isPart && (isBare || element.getAttribute('listType') === item.getAttribute('listType'));
    const stated = Object.entries(attributesLike(element, OF_LIST)).filter(
      ([name, value]) => LIST_DEFAULTS[name] !== String(value),
    );
    const shared = continues && {
      ...attributesLike(item, OF_LIST),
      ...(!isBare && Object.fromEntries(stated)),
    };
    writer.setAttributes(element, { ...shared, listIndent: own + depth });
  }
  // A further block of the last item follows the range, and must stay in that item.
  const last =
    after && listIndentOf(after) === depth && continuesItem(after) && old.length > 0 && !isFurther
      ? elements.findLast((each) => listIndentOf(each) === depth)?.getAttribute('listItemId')
      : undefined;
  for (const element of last ? elements : [])
    if (element.getAttribute('listItemId') === last)
      writer.setAttributes(element, { listItemId: after!.getAttribute('listItemId') });
}

/** The blocks that do not load again exactly as they are, by the fingerprint of what they load as. */
function unstableIn(loaded: TreeElement[], live: TreeElement[], found = new Map<string, TreeElement>()) {
  if (loaded.length !== live.length) return found;
  loaded.forEach((element, at) => {
    if (fingerprintOf(element) === fingerprintOf(live[at]!)) return;
    found.set(fingerprintOf(element), live[at]!);
    unstableIn(childElements(element), childElements(live[at]!), found);
  });
  return found;
}

/** Where the reply repeats such a block, takes the block itself, so that loading it again is not suggested as a change. */
function keepUnstable(parent: TreeElement, unstable: Map<string, TreeElement>, writer: TreeWriter): void {
  for (const element of childElements(parent)) {
    const live = unstable.get(fingerprintOf(element));
    if (!live) keepUnstable(element, unstable, writer);
    else {
      const copy = writer.clone(live);
      writer.setAttributes(copy, attributesLike(element, /^list(?:ItemId|Indent)$/));
      writer.insert([copy], pointBeside(element, 'after'));
      removeElement(writer, element);
    }
  }
}

export class BlockHtml {
  /** The outermost elements of the HTML, as it was given. */
  readonly outline: HtmlElement[];
  readonly #nodes: HtmlNode[];

  constructor(
    html: string,
    private readonly edits: ReplyEdits,
    private readonly problem: (text: string) => Error,
  ) {
    let cells = 0;
    const observer: ParseObserver = {
      onDepth(depth) {
        if (depth > DEEPEST) throw problem(`nests over ${DEEPEST} elements deep`);
      },
      onElement(_name, { colspan, rowspan }) {
        cells += Math.max(1, Number(colspan) || 1) * Math.max(1, Number(rowspan) || 1);
        if (cells > MOST_ELEMENTS)
          throw problem(`has over ${MOST_ELEMENTS.toLocaleString('en')} elements and cells`);
      },
    };
    this.#nodes = parseHtml(html, { observer });
    this.outline = this.#nodes.filter(isElement);
  }

  /** Returns the new elements, the sanitised HTML that they were loaded from, and what the sanitiser left out. */
  readFor(range: Range): { elements: TreeElement[]; cleaned: HtmlNode[]; leftOut: string[] } {
    const { edits, problem } = this;
    const { rich } = edits;
    const old = elementsOf(range);
    const own = old.length ? parseHtml(rich.toHtml(...old)) : [];
    restoreSpellings(this.#nodes, own, edits);
    if (!restoreMarks(this.#nodes, own, edits))
      throw problem('changes the settings of a WordPress block, which only WordPress’s own editor can do');
    const { nodes, leftOut } = cleanMarkup(this.#nodes, {
      own,
      document: () => documentOf(edits),
      mayLoad: (address) => rich.mayLoad(address),
    });
    const countSources = (all: HtmlNode[]) =>
      elementsIn(all).filter(({ attributes }) => attributes.src).length;
    if (countSources(nodes) < Math.min(countSources(own), countSources(this.#nodes)))
      throw problem('replaces a picture or an embed with one from an address that the writer did not give');

    const elements = rich.draft((writer) => {
      const holder = this.#load(nodes, range, writer);
      const unstable = old.length > 0 && unstableIn(childElements(this.#load(own, range, writer)), old);
      if (unstable && unstable.size) keepUnstable(holder, unstable, writer);
      return childElements(holder).map((element) => writer.clone(element));
    });
    if (!elements.length)
      throw problem(`has nothing that is allowed${leftOut.length ? `, only ${leftOut.join(', ')}` : ''}`);
    const stray = elements.find(({ name }) => !edits.asked.schema.allowsChild(range.parent, name));
    if (stray) throw problem(`has a block (${stray.name}) that cannot stand at that place`);
    return { elements, cleaned: nodes, leftOut };
  }

  /** Loads HTML as the children of a new root. */
  #load(nodes: HtmlNode[], range: Range, writer: TreeWriter): TreeElement {
    const tag = nodes
      .filter(isElement)
      .map(({ name }) => HOLDERS.get(name))
      .find(Boolean);
    const html = writeHtml(tag ? [{ name: tag, attributes: {}, children: nodes }] : nodes, escapeLikeBrowser);
    const loaded = writer.parse(html);
    const isInside =
      tag &&
      tag !== 'ul' &&
      ancestryOf(range.parent)
        .slice(0, 2)
        .some(({ name }) => name === modelNameOf(tag));
    const isListAgain = range.parent.name === 'htmlDl' && loaded.every(({ name }) => name === 'htmlDl');
    const elements = isInside || isListAgain ? loaded.flatMap(childElements) : loaded;
    const holder = writer.create('$root');
    writer.insert(
      elements.map((element) => writer.clone(element)),
      { parent: holder, offset: 0 },
    );
    fitIntoList(childElements(holder), range, tag === 'ul', writer);
    return holder;
  }
}
