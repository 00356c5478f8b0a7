// Makes random edits in a Markdown document, with the editor's own commands, and reports what goes wrong.
import { blocksOf, disagreementIn } from './judge.js';

const TYPED =
  String.raw`word|two words |*|**|_|a_b|${'`'}|[|](x)|<b>|&amp;|\|# |- |1. |> |---|===|~~|!|(|:|  |"é"|日本|$x$|{{ y }}`
    .split('|')
    .concat('|', '\\', ' ');

function textBlocksIn({ model }) {
  const items = [...model.createRangeIn(model.document.getRoot()).getItems()];
  return items.filter((item) => item.is('element') && model.schema.checkChild(item, '$text'));
}

const inCell = ({ model }) => model.document.selection.focus.findAncestor('tableCell');
const run = (name, options) => (editor) =>
  editor.commands.get(name).isEnabled && editor.execute(name, options);
const outsideCells = (edit) => (editor, pick) => inCell(editor) || edit(editor, pick);

/** Each edit, with how far its selection reaches: not at all, within a block, or into the next block. */
const EDITS = {
  type: [0, (editor, pick) => editor.execute('insertText', { text: pick(TYPED) })],
  typeMore: [
    0,
    (editor, pick) => editor.execute('insertText', { text: pick(TYPED) + pick(TYPED) + pick(TYPED) }),
  ],
  replace: [1, (editor, pick) => editor.execute('insertText', { text: pick(TYPED) })],
  cut: [1, run('delete')],
  join: [2, run('delete')],
  backspace: [0, run('delete')],
  enter: [0, outsideCells(run('enter'))],
  lineBreak: [0, run('shiftEnter')],
  link: [
    1,
    (editor, pick) =>
      editor.model.document.selection.isCollapsed || run('link', pick(['/a', '/b c', '/(d']))(editor),
  ],
  ...Object.fromEntries(
    ['bold', 'italic', 'code', 'strikethrough', 'unlink'].map((name) => [name, [1, run(name)]]),
  ),
  heading: [
    0,
    outsideCells((editor, pick) =>
      run('heading', { value: pick(['paragraph', 'heading1', 'heading2', 'heading3']) })(editor),
    ),
  ],
  ...Object.fromEntries(
    'bulletedList numberedList indentList outdentList blockQuote codeBlock horizontalLine insertTable'
      .split(' ')
      .map((name) => [name, [0, outsideCells(run(name))]]),
  ),
  ...Object.fromEntries(
    'insertTableRowBelow insertTableColumnLeft insertTableColumnRight removeTableRow removeTableColumn'
      .split(' ')
      .map((name) => [name, [0, run(name)]]),
  ),
};

/** Makes one random edit, and returns its name. */
export function editAtRandom(editor, random) {
  const pick = (list) => list[random(list.length)];
  const name = pick(Object.keys(EDITS));
  const [reach, edit] = EDITS[name];
  const blocks = textBlocksIn(editor).filter((block) => !/Table./.test(name) || block.findAncestor('table'));
  const at = random(blocks.length);
  if (!blocks[at]) return 'nothing';
  const positionIn = (block) => {
    const offset = pick([0, block.maxOffset, ...[0, 0, 0].map(() => random(block.maxOffset))]);
    const text = editor.model.createPositionAt(block, offset).textNode;
    // No key can put the caret inside an emoji.
    const isInside = text && /[\udc00-\udfff\p{M}\u200d]/u.test(text.data[offset - text.startOffset]);
    return editor.model.createPositionAt(block, isInside ? text.startOffset : offset);
  };
  editor.model.change((writer) => {
    const start = positionIn(blocks[at]);
    const ends = [start, reach ? positionIn(blocks[at + reach - 1] ?? blocks[at]) : start];
    writer.setSelection(writer.createRange(...(ends[1].isBefore(start) ? ends.reverse() : ends)));
  });
  edit(editor, pick);
  return name;
}

function undoAll(editor) {
  while (editor.commands.get('undo').isEnabled) editor.execute('undo');
}

/** Replaces a random word, and returns a fault unless just that word has changed in the source. */
function changeWord(element, source, random) {
  const { model } = element.editor;
  const words = [...model.createRangeIn(model.document.getRoot()).getItems()].flatMap((item) => {
    // The text of a link to an address is that address, so it cannot change alone.
    const isText = item.is('$textProxy') && !item.getAttribute('linkHref')?.includes(item.data);
    return isText
      ? [...item.data.matchAll(/(?<![^\s("])[a-zA-Z]+(?![^\s.,)"])/g)].map((match) => [item, match])
      : [];
  });
  if (!words.length) return undefined;
  const [item, { 0: word, index }] = words[random(words.length)];
  model.change((writer) => {
    const start = writer.createPositionAt(item.parent, item.startOffset + index);
    model.insertContent(
      writer.createText('Zq', item.getAttributes()),
      writer.createRange(start, start.getShiftedBy(word.length)),
    );
  });
  const restored = element.value.replace('Zq', word);
  // A link that is its own label gets that label written out.
  const withoutLabels = (text) => text.replace(/\]\[[^\]]*\]/g, ']');
  const isRight =
    restored === source ||
    (item.hasAttribute('linkHref') && withoutLabels(restored) === withoutLabels(source));
  return isRight && element.value !== source ? undefined : { fault: 'word', word, value: element.value };
}

/** Loads a source, and tries `rounds` changes of a word and as many series of up to four edits. Returns the faults. */
export function sweep(element, given, { rounds, random, second }) {
  const { editor } = element;
  element.value = '';
  element.value = given;
  const source = element.value;
  const faults = source === given ? [] : [{ fault: 'load', value: source }];
  const loaded = editor.getData();
  const checkUndo = (edits) => {
    undoAll(editor);
    if (element.value === source) return;
    // CKEditor's own undo does not always restore the content, which is no matter of the source.
    if (editor.getData() === loaded) faults.push({ fault: 'undo', edits, value: element.value });
    element.value = source;
  };
  // The parser knows no boxes, tasks or footnotes, so it judges only a document without those.
  // Any other is loaded in the editor `second`.
  const isJudged = !/data-(?:markdown|task|alert|footnote)/.test(loaded);
  const misreading = isJudged && disagreementIn(element);
  if (misreading)
    return { faults: [...faults, { fault: 'misread', ...misreading, value: source }], isJudged };
  const blocks = isJudged ? blocksOf(source) : [];
  for (let round = 0; round < rounds; round++) {
    faults.push(...[changeWord(element, source, random) ?? []].flat());
    checkUndo(['word']);
    const edits = [];
    for (let left = 1 + (round % 4); left--;) {
      edits.push(editAtRandom(editor, random));
      const { value } = element;
      const disagreement = disagreementIn(element, isJudged ? undefined : second);
      // An edit touches at most two blocks, and may take a third into its list or its quote.
      const lost =
        value && !source.startsWith('\ufeff') ? blocks.filter((block) => !value.includes(block)) : [];
      if (disagreement) faults.push({ fault: 'reading', edits, ...disagreement, value });
      else if (
        lost.length >
        edits.length + edits.filter((name) => /join|backspace|List|Quote/.test(name)).length * 2
      )
        faults.push({ fault: 'bytes', edits, value });
      else continue;
      break;
    }
    checkUndo(edits);
  }
  return { faults, isJudged };
}
