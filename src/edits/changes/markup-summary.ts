// Names the classes, styles and attributes that a change sets or removes. A preview shows only words, so without these
// sentences a person could accept markup that they never saw.

import { OF_NUMBERING, REFERENCE } from '../../html/numbering-attributes.js';
import { writeHtml } from '../../html/serialise.js';
import type { HtmlElement } from '../../html/tree.js';
import { type NoteLinkPlace, OBJECT, type Run, sliceRuns, textOf } from '../document/block.js';
import { isInlineEquation, withEquations } from '../document/equations.js';
import { type GeneralHtmlValue, tagOf } from '../document/general-html.js';
import { STRAY_HEADER } from '../document/grid.js';
import { LIST_DEFAULTS } from '../document/markup.js';
import { MARKUP, NOTE_LINK, asNamed, isSection, noteIdOf, targetOfMark } from '../document/notes.js';
import { type Attributes, FLAGS, attributesOf } from '../document/style.js';
import type { Change } from './change.js';
import type { NewElement, NewNode } from './content.js';
import type { Edit } from './kinds.js';
import {
  isMarkdownBox,
  isTaskState,
  summariesOfSource,
  summariesOfTask,
  summaryOfSwap,
} from './markdown-summary.js';
import { allNodes, isNewElement, runsOfNodes } from './nodes.js';
import type { Span } from './span.js';
import { type Summary, say } from './summary.js';

/** The attributes that a preview or a warning shows, and those that only the editor uses. */
const SHOWN = new RegExp(
  `^(?:${FLAGS.join('|')}|linkHref|list(?:Type|Indent|ItemId)|mathml|headingRows|tableCellType|levels|entries)$`,
);
/** The attributes for which a `format` or a `set` edit has a sentence of its own. */
const SAID = /^(?:fontColor|fontBackgroundColor|htmlMark|alignment|alt)$/;
const CSS_NAMES: Record<string, string> = {
  fontColor: 'color',
  fontBackgroundColor: 'background-color',
  alignment: 'text-align',
  blockIndent: 'margin-inline-start',
  resizedWidth: 'width',
  resizedHeight: 'height',
  listStyle: 'list-style-type',
};
const HTML_NAMES: Record<string, string> = { listStart: 'start', listReversed: 'reversed' };

/** Matches the markup of a number. A `set` edit has a sentence for it, and a new block is numbered like its neighbours. */
const OF_NUMBER = new RegExp(
  `^(?:(?:${OF_NUMBERING.join('|')})=|display: list-item$|list-style-position: inside$|list-style-type: '.{0,24}'$)`,
);
const OF_REFERENCE = new RegExp(`^${REFERENCE}=|^id="_Ref\\d+"$`);

const pair = (name: string, value: unknown) =>
  `${name}="${String(value).replace(/^(data:[^,]*,)[^]*/, '$1…')}"`;

/** Writes one attribute of the tree as the HTML or CSS that it stands for. */
function markupOf(name: string, value: unknown): string[] {
  if (value === null || value === '' || SHOWN.test(name)) return [];
  if (name === STRAY_HEADER) return ['<th>'];
  if (typeof value !== 'object') {
    const text = `${value as string}`;
    if (LIST_DEFAULTS[name] === text || text === 'plaintext') return [];
    return [
      Object.hasOwn(CSS_NAMES, name) ? `${CSS_NAMES[name]}: ${text}` : pair(HTML_NAMES[name] ?? name, text),
    ];
  }
  // The headless document keeps an embed as its parsed element.
  if (name === 'source' && 'children' in value) return [writeHtml([value as HtmlElement])];
  const { classes, styles, attributes, ...others } = value as GeneralHtmlValue;
  const tag = name === 'htmlA' ? undefined : tagOf(name);
  return [
    ...(tag && tag !== 'span' ? [`<${tag}>`] : []),
    ...Object.values(classes ?? []).map((each) => pair('class', each)),
    ...Object.entries(styles ?? {}).map(([property, css]) => `${property}: ${css}`),
    // The editor's own marks only repeat a block of the document.
    ...Object.entries({ ...attributes, ...others }).flatMap(([key, each]) =>
      key.startsWith('data-rte-') || isTaskState(name, key, each) ? [] : pair(key, each),
    ),
  ];
}

const markupIn = (attributes: Attributes, skip?: RegExp) =>
  Object.entries(attributes).flatMap(([name, value]) => (skip?.test(name) ? [] : markupOf(name, value)));

const markupInRuns = (runs: Run[]) =>
  runs.flatMap(({ style }) => (style ? markupIn(attributesOf(style)) : []));

/** The attributes of a Markdown box that `summariesOfSource` stands for, and that of a footnote's link. */
const OF_BOX = new RegExp(`^(?:kind|source|${MARKUP})$`);

/** What every footnote has, and the sentence for its mark stands for. */
const OF_NOTE =
  /^(?:id=|data-footnotes?=|role="doc-(?:end|foot)notes?"|class="(?:foot|end)notes"|list-style-type)/;

function markupInElement(node: NewElement): string[] {
  const markup = markupIn(
    node.attributes,
    isMarkdownBox(node.name) || node.name === NOTE_LINK ? OF_BOX : undefined,
  );
  return (noteIdOf(asNamed(node)) ?? isSection(asNamed(node)))
    ? markup.filter((each) => !OF_NOTE.test(each))
    : markup;
}

const markupInNodes = (nodes: NewNode[]) =>
  allNodes(nodes).flatMap((node) =>
    isNewElement(node) ? markupInElement(node) : 'text' in node ? markupInRuns([node]) : [],
  );

/** The markup that an edit writes, and the markup that it overwrites. */
function markupOfEdit(edit: Edit, spans: Span[]): [written: string[], overwritten: string[]] {
  const nearby = () => spans.flatMap(({ runs }) => markupInRuns(runs));
  // New words usually take the formatting of those that they replace, which is no news.
  const fresh = (markup: string[]) =>
    markup.length ? markup.filter((each) => !nearby().includes(each)) : markup;
  switch (edit.type) {
    case 'splice':
      return [fresh(markupInRuns(edit.runs)), []];
    case 'insert':
      return [
        edit.blocks.flatMap(({ html = '' }) =>
          Array.from(html.matchAll(/<img [^>]*?\bsrc="([^"]*)"/g), ([, src]) => pair('src', src)),
        ),
        [],
      ];
    case 'put':
      return [markupInNodes(edit.nodes), []];
    case 'graft': {
      const { between = [], rest } = edit.split ?? {};
      return [
        fresh([...markupInNodes([...edit.nodes, ...between]), ...markupIn(rest?.attributes ?? {})]),
        [],
      ];
    }
    case 'set': {
      const skip = isMarkdownBox(edit.name) ? OF_BOX : SAID;
      return [markupIn(edit.form.attributes, skip), markupIn(edit.was ?? {}, skip)];
    }
    case 'format': {
      const old = sliceRuns(spans[edit.span]!.runs, edit.from, edit.to).flatMap(({ style }) =>
        Object.entries(attributesOf(style)).flatMap(([name, value]) =>
          name in edit.attributes && !SAID.test(name) ? markupOf(name, value) : [],
        ),
      );
      return [markupIn(edit.attributes, SAID), old];
    }
    default:
      return [[], []];
  }
}

/** The sentences for the tasks and the Markdown boxes that an edit changes or adds. */
function summariesOfMarkdown(edit: Edit, spans: Span[]): Summary[] {
  const swap = edit.type === 'graft' && summaryOfSwap(edit, spans[edit.span]!);
  if (swap) return [swap];
  const of = (name: string | undefined, attributes: Attributes, was?: Attributes) => [
    ...(isMarkdownBox(name) ? summariesOfSource(attributes, was) : []),
    ...summariesOfTask(attributes, was),
  ];
  if (edit.type === 'set') return of(edit.name, edit.form.attributes, edit.was);
  if (edit.type !== 'put' && edit.type !== 'graft') return [];
  const { between = [], rest } = (edit.type === 'graft' && edit.split) || {};
  const elements = allNodes([...edit.nodes, ...between])
    .filter(isNewElement)
    .filter((node) => !targetOfMark(asNamed(node)))
    .filter(({ name, attributes }) => !isInlineEquation(name, attributes.kind));
  return [...elements, ...(rest ? [rest] : [])].flatMap(({ name, attributes }) => of(name, attributes));
}

/** The marks and backlinks of footnotes in the text that an edit deletes. */
export function noteLinksRemovedBy(edit: Edit, spans: Span[]): NoteLinkPlace[] {
  const { noteLinks = [] } = spans[edit.span]!;
  if (edit.type !== 'splice' && edit.type !== 'graft') return edit.type === 'remove' ? noteLinks : [];
  return noteLinks.filter(([at]) => edit.from <= at && at < edit.to);
}

/** Whether an edit deletes an inline image or embed, which has no words that a card could strike out. */
function removesObject(edit: Edit, spans: Span[]): boolean {
  const countIn = (text: string) => text.split(OBJECT).length - 1;
  const { runs, equations } = spans[edit.span]!;
  const objectsIn = (from = 0, to?: number) =>
    countIn(withEquations(textOf(runs).slice(from, to), equations, from));
  const links = noteLinksRemovedBy(edit, spans).length;
  if (edit.type === 'remove') return objectsIn() > links;
  if (edit.type !== 'splice' && edit.type !== 'graft') return false;
  if (edit.type === 'graft' && summaryOfSwap(edit, spans[edit.span]!)) return false;
  const added = edit.type === 'splice' ? edit.runs : runsOfNodes(edit.nodes.filter((node) => 'text' in node));
  return objectsIn(edit.from, edit.to) > countIn(textOf(added)) + links;
}

/** Lists markup, with all classes as one attribute. */
function listed(markup: Set<string>): string {
  const classes = [...markup].flatMap((each) => /^class="([^]*)"$/.exec(each)?.[1] ?? []);
  const others = [...markup].filter((each) => !each.startsWith('class="'));
  return [...(classes.length ? [pair('class', classes.join(' '))] : []), ...others].join(', ');
}

export function summariesOfMarkup({ edits, spans }: Change): Summary[] {
  const [added, removed] = [new Set<string>(), new Set<string>()];
  let refers = false;
  for (const edit of edits) {
    const [written, overwritten] = markupOfEdit(edit, spans);
    const note = (markup: string, list: Set<string>) => {
      // A new block may have a target's id, and is no cross-reference for that.
      if (OF_REFERENCE.test(markup) && list === added)
        refers ||= edit.type === 'set' || !markup.startsWith('id=');
      else if (!OF_NUMBER.test(markup)) list.add(markup);
    };
    for (const markup of written) if (!overwritten.includes(markup)) note(markup, added);
    for (const markup of overwritten) if (!written.includes(markup)) note(markup, removed);
  }
  const movesObjects = edits.some((edit) => edit.type === 'splice' && textOf(edit.runs).includes(OBJECT));
  const removesLine = edits.some(({ type, span }) => type === 'remove' && !spans[span]!.runs.length);
  return [
    ...(removesLine ? [say('removeLine', 'Remove an empty line')] : []),
    ...(!movesObjects && edits.some((edit) => removesObject(edit, spans))
      ? [say('removeObject', 'Remove an image or embed')]
      : []),
    ...(!movesObjects &&
    edits.some((edit) => noteLinksRemovedBy(edit, spans).some(([, kind]) => kind === 'mark'))
      ? [say('removeMark', 'Remove a footnote’s mark')]
      : []),
    ...edits.flatMap((edit) => summariesOfMarkdown(edit, spans)),
    ...(refers ? [say('addReference', 'Add a cross-reference')] : []),
    ...(added.size ? [say('setMarkup', 'Set {markup}', { markup: listed(added) })] : []),
    ...(removed.size ? [say('removeMarkup', 'Remove {markup}', { markup: listed(removed) })] : []),
  ];
}
