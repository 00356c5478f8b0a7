// Makes edits of structure at random places of a document, one at a time, and judges the value after each. The judges
// owe nothing to the merge: htmlparser2 finds the blocks in the source, the browser's XML parser checks XHTML, and
// WordPress's parser checks posts.
import { parseDocument } from 'htmlparser2';
import { loadsAs, shown, withPlainEdges } from './support.js';
import { faultsIn } from './wordpress/support.js';

const MARK = '\u2e18';
const BLOCK =
  /^(?:p|h\d|li|d[dt]|t[dh]|div|pre|blockquote|(?:fig)?caption|address|summary|section|center|body)$/;
/** What may change beside a block that enters or leaves a list or an item. */
const LIST_MARKUP = /\s|<\/?(?:[ou]l|li)\b[^>]*>|<!-- \/?wp:list[^]*?-->/gi;

const withoutSpace = (html) => html.replace(/\s|&nbsp;|&#160;/g, '');
/** The text as it is spelt, with its character references. */
const spelling = (html) =>
  withoutSpace(html.replace(/(\{%.*?%\})|<!--[^]*?-->|<\/?[a-z!](?:"[^"]*"|'[^']*'|[^>])*>/gi, '$1'));
const treeOf = (html) =>
  parseDocument(html, { withStartIndices: true, withEndIndices: true, recognizeSelfClosing: true });
const elementsIn = (node) =>
  (node.children ?? []).flatMap((child) => (child.attribs ? [child, ...elementsIn(child)] : []));
const idsIn = (html) => elementsIn(treeOf(html)).flatMap(({ attribs }) => attribs.id ?? []);
const surplus = (ids) => ids.length - new Set(ids).size;

function isWellFormed(html) {
  const declared = html.includes('&nbsp;') ? '<!DOCTYPE r [<!ENTITY nbsp "&#160;">]>' : '';
  const check = (text) =>
    !new DOMParser()
      .parseFromString(`${declared}<r>${text.replace(/<\?xml[^>]*>|<!DOCTYPE[^>]*>/g, '')}</r>`, 'text/xml')
      .querySelector('parsererror');
  return check(html) && check;
}

/** Whether a post loads with the same elements and text. Its blocks get classes only once they are written. */
function postLoadsAs(element, value, expected) {
  const outline = (html) =>
    withPlainEdges(html)
      .replace(/<(\w+)[^>]*>/g, '<$1>')
      .replace(/ ?(<\/?(?:p|br|h\d|li|div|figcaption|t[dh])>) ?/g, '$1')
      .replace(/<li><p>(.*?)<\/p><\/li>/g, '<li>$1</li>');
  element.editor.setData(value);
  return outline(shown(element)) === outline(expected);
}

const isText = (block) => !!block?.is('element') && [...block.getChildren()].some(({ data }) => data?.trim());
const isPlain = (block) => isText(block) && /^(?:paragraph|heading\d|htmlDivParagraph)$/.test(block.name);
const isFree = (block) => isPlain(block) && !block.hasAttribute('listItemId');
const command =
  (name, ...args) =>
  ({ editor }) =>
    editor.commands.get(name).isEnabled && (editor.execute(name, ...args), true);
const select =
  (block, from, to = from) =>
  (writer) =>
    writer.setSelection(
      writer.createRange(writer.createPositionAt(block, from), writer.createPositionAt(block, to)),
    );
const within = (block, random) => select(block, 1 + random(Math.max(1, block.maxOffset - 1)));
const atStart = (block) => select(block, 0);
const atEnd = (block) => select(block, 'end');
const over = (block, random) => {
  const from = random(block.maxOffset);
  return select(block, from, Math.min(block.maxOffset, from + 1 + random(30)));
};
const enter = ({ editor }) => (
  editor.editing.view.document.fire('enter', { preventDefault() {}, isSoft: false }),
  true
);
const change =
  (work) =>
  ({ editor }, block) => (editor.model.change((writer) => work(writer, block)), true);

/**
 * The edits. `fits` chooses the blocks, and `also` is a second block that is concerned. With `adds`, no character of
 * the source may go. With `removes`, none may come. With `relists`, the tags of the list around the blocks may change.
 */
export const EDITS = {
  'Enter within': { fits: isPlain, at: within, run: enter },
  'Enter at the start': { fits: isPlain, at: atStart, run: enter },
  'Enter at the end': { fits: isFree, at: atEnd, run: enter },
  'line break': { fits: isText, at: within, run: command('shiftEnter') },
  join: {
    fits: (block) => isPlain(block) && isPlain(block.nextSibling),
    also: (block) => block.nextSibling,
    at: atEnd,
    run: command('deleteForward'),
    relists: true,
  },
  bold: { fits: isText, at: over, run: command('bold') },
  italic: { fits: isText, at: over, run: command('italic') },
  link: { fits: isText, at: over, run: command('link', '/a?b=1&c=2') },
  centre: { fits: isPlain, at: within, run: command('alignment', { value: 'center' }) },
  heading: { fits: isPlain, at: within, run: command('heading', { value: 'heading4' }) },
  paragraph: {
    fits: (block) => isText(block) && /^heading/.test(block.name),
    at: within,
    run: command('paragraph'),
  },
  list: { fits: isFree, at: within, run: command('bulletedList'), relists: true },
  quote: {
    fits: (block) => isFree(block) && !block.findAncestor('blockQuote'),
    at: within,
    run: command('blockQuote'),
  },
  'out of the list': {
    fits: (block) =>
      isPlain(block) &&
      block.getAttribute('listIndent') === 0 &&
      !block.nextSibling?.getAttribute('listIndent') &&
      [block.previousSibling, block.nextSibling].every(
        (other) => other?.getAttribute('listItemId') !== block.getAttribute('listItemId'),
      ),
    at: within,
    run: command('outdentList'),
    relists: true,
  },
  'new item': { fits: (block) => isPlain(block) && block.hasAttribute('listItemId'), at: atEnd, run: enter },
  'new row': {
    fits: (block) => isText(block) && block.parent.name === 'tableCell',
    at: within,
    run: command('insertTableRowBelow'),
    adds: true,
  },
  move: {
    fits: (block) => isFree(block) && isFree(block.previousSibling),
    also: (block) => block.previousSibling,
    at: within,
    run: change((writer, block) => writer.move(writer.createRangeOn(block), block.previousSibling, 'before')),
    moves: true,
  },
  removal: {
    fits: (block) => isFree(block) && block.parent.childCount > 2,
    at: within,
    run: change((writer, block) => writer.remove(block)),
    removes: true,
  },
};

async function switchMode(element, mode) {
  element.editMode = mode;
  await element.updateComplete;
  await element.ready;
}

function undoAll({ editor }) {
  while (editor.commands.get('undo').isEnabled) editor.execute('undo');
}

/** The range of text that stands in no element: from one blank line, or one top-level block, to the next. */
function bareRangeAt(source, at) {
  const edges = [
    ...treeOf(source)
      .children.filter(({ name }) => BLOCK.test(name) || /^(?:[oud]l|table|figure|hr)$/.test(name))
      .map(({ startIndex, endIndex }) => [startIndex, endIndex + 1]),
    ...Array.from(source.matchAll(/\n\s*\n/g), ({ 0: { length }, index }) => [index, index + length]),
  ];
  return [
    Math.max(0, ...edges.map(([, to]) => to).filter((to) => to <= at)),
    Math.min(source.length, ...edges.map(([from]) => from).filter((from) => from > at)),
  ];
}

/** The range of the source that holds a block of the model. It is found by typing a mark into the block. */
function rangeOf(element, block, source, elements) {
  const { model } = element.editor;
  const text = [...block.getChildren()].find(({ data }) => data?.trim());
  const offset = text.startOffset + text.data.search(/\S/);
  model.change((writer) => writer.insertText(MARK, text.getAttributes(), block, offset));
  const at = element.value.indexOf(MARK);
  undoAll(element);
  if (at < 0) throw new Error('A typed character is missing from the value.');
  const found = elements.findLast(
    ({ name, startIndex, endIndex }) => BLOCK.test(name) && startIndex <= at && at <= endIndex,
  );
  const item = block.hasAttribute('listItemId') && found?.parent.name === 'li' ? found.parent : found;
  return item ? [item.startIndex, item.endIndex + 1] : bareRangeAt(source, at);
}

/** Whether `value` is `source` with one insertion. A cell that spans the new row counts one more. */
function keepsAll(source, value) {
  const [old, now] = [source, value].map((html) => html.replace(/(?<=rowspan=["']?)\d+/gi, ''));
  let head = 0;
  while (head < old.length && old[head] === now[head]) head++;
  return now.length >= old.length && now.endsWith(old.slice(head));
}

/** What is wrong with `value` as the result of an edit to the `ranges` of `source`, if anything. */
export function faultOf(source, value, ranges, edit) {
  const [from, to] = [Math.min(...ranges.flat()), Math.min(source.length, Math.max(...ranges.flat()))];
  let [head, tail] = [0, 0];
  const most = Math.min(source.length, value.length);
  while (head < most && source[head] === value[head]) head++;
  while (tail < most && source.at(-1 - tail) === value.at(-1 - tail)) tail++;
  if (edit.adds) return !keepsAll(source, value) && 'old characters changed';
  const bare = (html) => html.replace(LIST_MARKUP, '');
  const isRelisted =
    edit.relists &&
    bare(value).startsWith(bare(source.slice(0, from))) &&
    bare(value).endsWith(bare(source.slice(to)));
  // A pair of comments and an indent belong to the block that they enclose.
  const [start, end] = [
    from - /(?<=((?:\s*<!--[^<]*-->)*\s*))$/.exec(source.slice(Math.max(0, from - 999), from))[1].length,
    to + /^(?:\s*<!--[^]*?-->)*\s*/.exec(source.slice(to))[0].length,
  ];
  if (head < start && !isRelisted) return 'a change before the blocks';
  if (source.length - tail > end && !isRelisted) return 'a change after the blocks';
  if (edit.removes)
    return head + tail < value.length && !/<!--/.test(source.slice(from, to)) && 'new characters came';
  const sorted = (html) =>
    [...withoutSpace(html.slice(Math.max(0, head - 9), html.length - tail + 9))].sort().join('');
  if (edit.moves)
    return spelling(value).length !== spelling(source).length ||
      (/^<p\b/.test(source.slice(from)) && sorted(value) !== sorted(source))
      ? 'the moved block changed'
      : false;
  return spelling(value) !== spelling(source) && 'the text is spelt otherwise';
}

/**
 * Makes each kind of edit `rounds` times in `html`. Returns how often each was made, the values and the faults. `random(n)` is a
 * whole number below `n`. With a `second` editor, each value is also loaded and compared with what the first shows.
 * With `suggests`, each edit is made in suggest mode, and then accepted.
 */
export async function sweep(element, html, { rounds, random, second, suggests }) {
  const { model } = element.editor;
  element.editor.setData(html);
  const source = element.value;
  const isPost = element.editor.plugins.get('RteStoredHtml').formatOf(source) === 'wordpress';
  const hasBlocks = source.includes('<!-- wp:');
  const [elements, doubledIds, parsesAsXml] = [
    elementsIn(treeOf(source)),
    surplus(idsIn(source)),
    !isPost && /\/>/.test(source) && isWellFormed(source),
  ];
  const unsound = hasBlocks ? faultsIn(source).length : 0;
  const [made, faults, values] = [{}, [], []];
  for (const [name, edit] of Object.entries(EDITS)) {
    for (let round = 0; round < rounds; round++) {
      const blocks = [...model.createRangeIn(model.document.getRoot()).getItems()].filter(edit.fits);
      if (!blocks.length) break;
      const block = blocks[random(blocks.length)];
      const ranges = edit.adds
        ? []
        : [block, edit.also?.(block) ?? []].flat().map((each) => rangeOf(element, each, source, elements));
      if (suggests) await switchMode(element, 'suggest');
      model.change(edit.at(block, random));
      const hasRun = edit.run(element, block);
      if (suggests) {
        await switchMode(element, 'edit');
        element.review.acceptAll();
      }
      if (!hasRun) continue;
      const { value } = element;
      values.push(value);
      made[name] = (made[name] ?? 0) + 1;
      let fault = value !== source && faultOf(source, value, ranges, edit);
      if (surplus(idsIn(value)) > doubledIds) fault ||= 'a doubled id';
      if (parsesAsXml && !parsesAsXml(value)) fault ||= 'not well-formed';
      if (hasBlocks) fault ||= faultsIn(value).length > unsound && 'an unsound block';
      if (second && !(hasBlocks ? postLoadsAs : loadsAs)(second, value, shown(element)))
        fault ||= 'does not load as it is shown';
      undoAll(element);
      if (suggests) element.review.rejectAll();
      if (element.value !== source) {
        faults.push({ name, fault: 'undo does not give the source', source, value: element.value });
        element.editor.setData(html);
      }
      if (fault) faults.push({ name, fault, source, value });
    }
  }
  return { made, faults, values, isXml: !!parsesAsXml };
}

/** A fault in a few lines: the edit, and the part of the source that changed. */
export function describeFault({ name, fault, source, value }) {
  let [head, tail] = [0, 0];
  while (head < source.length && source[head] === value[head]) head++;
  while (head + tail < Math.min(source.length, value.length) && source.at(-1 - tail) === value.at(-1 - tail))
    tail++;
  const [old, now] = [source, value].map((html) => {
    const part = html.slice(Math.max(0, head - 100), html.length - tail + 100);
    return JSON.stringify(
      part.length > 700 ? `${part.slice(0, 400)} [${part.length - 700} more] ${part.slice(-300)}` : part,
    );
  });
  return `${name}: ${fault}\n  - ${old}\n  + ${now}`;
}
