import fc from 'fast-check';

/** CKEditor's rendering of its model, which owes nothing to the source. */
export const shown = ({ editor: { data, model } }) =>
  data.processor.toData(data.toView(model.document.getRoot(), { skipListItemIds: true }));

const INLINE_TAGS =
  '(?:</?(?:a|b|i|s|u|em|strong|span|code|su[bp]|cite|mark|font|small|acronym|abbr)\\b[^>]*>)*';
const LINE_EDGE = '</?(?:p|h\\d|li|[ou]l|t[dh]|d[dt]|div|br|figcaption|summary|address)\\b[^>]*>';
const CONTENT = '(?:[^\\s<>;]|(?<!&nbsp);|<img[^>]*>)';
const EDGE_SPACE = new RegExp(
  `&nbsp;(?:(?<=${CONTENT}${INLINE_TAGS}&nbsp;)(?=${INLINE_TAGS}${LINE_EDGE})|(?<=${LINE_EDGE}${INLINE_TAGS}&nbsp;)(?=${INLINE_TAGS}(?!&nbsp;)(?:[^\\s<]|<img)))`,
  'g',
);

/** CKEditor's HTML with each single `&nbsp;` at the edge of a line as the plain space that it stands for. */
export const withPlainEdges = (html) => html.replace(EDGE_SPACE, ' ');

/**
 * Whether `html` loads in `element` as the rendering `expected`, apart from single spaces at the edges of lines. A few
 * things, such as a paragraph of one space, do not load as they were even from CKEditor's own HTML.
 */
export function loadsAs(element, html, expected) {
  // CKEditor renders an inline element's id again in each of its parts, where the value has it once.
  const loaded = (data) => {
    const seen = new Set();
    element.editor.setData(data);
    return shown(element).replace(/ id="[^"]*"/g, (id) => (seen.size < seen.add(id).size ? id : ''));
  };
  const actual = loaded(html);
  return actual === expected || loaded(withPlainEdges(actual)) === loaded(withPlainEdges(expected));
}

const INLINE = [
  (a, b) => `${a} ${b}`,
  (a, b) => `${a}&#32;caf&eacute;\n    ${b} &amp; &copy 1 < 2`,
  (a, b) => `<em>${a} x</em> <B>${b}</B>`,
  (a, b) => `<b>${a}</b><b>y</b> <del>${b} </del> z`,
  (a, b) => `<a title=t  href='/?a=1&b=2'>${a}<br/>${b}</a>`,
  (a, b) => `${a} <!-- note --> ${b}<span class="icon"></span>`,
  (a, b) => `<span style="padding:0;padding-top:2px">${a}</span>&nbsp;<img alt=""  src="data:,"> ${b}`,
];

const BLOCKS = [
  (a) => `<p>${a}</p>`,
  (a) => `<P CLASS='b  a' style="margin:0;margin-top:1px">\n  ${a}\n</P>`,
  (a) => `<!-- title {"level":2} -->\n<h2 id=t>${a}</h2>\n<!-- /title -->`,
  (a) => `<p style="font-weight:900">${a}</p>`,
  (a, b) => `<ul><!--x-->\n\t<li>${a}\n\t<li>${b}<ol type=a><li>deep</li></ol>\n<!--y--></ul>`,
  (a, b) => `<ol>\n<li>\n<p>${a}</p>\n</li>\n</ol><ol start="7" class="b"><li>${b}</li></ol>`,
  (a, b) => `<div class=box><div id="app"></div>\n  <p>${a}</p>\n  <!-- more -->\n  <p>${b}</p></div>`,
  (a, b) => `<blockquote><p>${a}</p><cite>${b}</cite></blockquote>`,
  (a, b) =>
    `<table border=0><tr><td>${a}<td></td></tr><tfoot><tr><td>f</td><td><p>${b}</p><p>g</p></td></tr></tfoot></table>`,
  (a) => `<figure class="pic"><img src="data:," alt=a /><figcaption>${a}</figcaption></figure>`,
  (a) => `<pre><code>let  <mark>a</mark>;\n\n  b &lt; c</code></pre>\n<p>${a}</p>`,
  (a) => `<hr/>${a}\nbare<hr/>`,
  (a) => `<!-- archives /--><ul class="icons"><!-- icon /--></ul><section>${a}</section>`,
];

/** Tags that a browser has to mend. */
const MALFORMED = [
  (a, b) => `<p><u>${a}</p><p>${b}</u> end</p>`,
  (a) => `<p>${a}<div>in</div></p>`,
  (a) => `<table>stray<tr><td>${a}</td></tr></table>`,
  (a) => `<p><b><i>over</b>lap</i> ${a}</span></p>`,
  (a) => `<div><p>${a}`,
];

/** Lists of blocks as sites store them. Each has words of its own, `w3a` to `w3d` in the fourth. */
export const messyBlocks = (isMalformed) =>
  fc
    .array(
      fc.tuple(
        fc.constantFrom(...BLOCKS, ...(isMalformed ? MALFORMED : [])),
        fc.constantFrom(...INLINE),
        fc.constantFrom(...INLINE),
      ),
      { minLength: 3, maxLength: 6 },
    )
    .map((blocks) =>
      blocks.map(([block, one, two], at) => block(one(`w${at}a`, `w${at}b`), two(`w${at}c`, `w${at}d`))),
    );

const COMMANDS = [
  ...`enter enter enter shiftEnter delete delete deleteForward bold italic bulletedList numberedList indentList
    outdentList blockQuote codeBlock horizontalLine insertTable insertTableRowBelow insertTableColumnLeft removeTableRow
    insertTable removeTableColumn mergeTableCellRight splitTableCellHorizontally setTableRowHeader setTableColumnHeader
    toggleTableCaption removeFormat undo undo redo`.split(/\s+/),
  ['insertText', { text: 'new ' }],
  ['insertText', { text: ' ' }],
  ['insertText', { text: 'amp;<i' }],
  ['heading', { value: 'heading3' }],
  ['alignment', { value: 'center' }],
  ['link', '/elsewhere'],
  ['listStart', { startIndex: 4 }],
  ['listStyle', { type: 'square' }],
  ['listReversed', { reversed: true }],
  ['paste', 'one <b>two</b>'],
  ['paste', '<h4>Pasted</h4><ul><li>item</li></ul>'],
  ['move'],
];
export const COMMAND_NAMES = COMMANDS.map((command) => [command].flat()[0]);

export const step = fc.record({
  command: fc.constantFrom(...COMMANDS),
  at: fc.nat(9999),
  edge: fc.constantFrom(undefined, undefined, 0, 'end'),
  length: fc.constantFrom(0, 0, 0, 3, 40),
});

/** Makes a selection and runs a command there. Returns its name if it could be run. */
export function run(element, { command, at, edge, length }) {
  const { editor } = element;
  const { model, commands } = editor;
  const root = model.document.getRoot();
  const places = [...model.createRangeIn(root).getPositions({ singleCharacters: true })].filter(
    (place) =>
      model.schema.checkChild(place, '$text') &&
      !/[\udc00-\udfff]/.test(place.textNode?.data[place.offset - place.textNode.startOffset]),
  );
  // CKEditor throws when a table is to replace a selection that starts in a caption.
  const [start, end] = [0, command === 'insertTable' ? 0 : length].map(
    (more) => places[Math.min((at % places.length) + more, places.length - 1)],
  );
  if (!start) return false;
  model.change((writer) =>
    edge === undefined
      ? writer.setSelection(writer.createRange(start, end))
      : writer.setSelection(start.parent, edge),
  );
  const [name, ...args] = [command].flat();
  if (name === 'select') return name;
  if (name === 'paste') return (element.pasteHTML(...args), name);
  if (name === 'move') {
    const block = root.getChild(start.path[0]);
    model.change((writer) => writer.move(writer.createRangeOn(block), root, at % 2 ? 0 : 'end'));
    return name;
  }
  const { isEnabled } = commands.get(name);
  editor.execute(name, ...args);
  return isEnabled && name;
}
