// What the benchmark does inside a page. `window.editor` is the CKEditor being measured, ours or the bare one.
const FEWEST_SUGGESTIONS = 1000;
let element;

export const painted = () =>
  new Promise((resolve) =>
    requestAnimationFrame(() => scheduler.postTask(resolve, { priority: 'user-blocking' })),
  );
export const rest = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Milliseconds until the result is on the screen. */
async function timed(work) {
  await rest(1000);
  const start = performance.now();
  await work();
  await painted();
  return performance.now() - start;
}

/** Of many suggestions, those on the screen are drawn a frame or two after the rest is done. */
async function drawn() {
  while (!element.shadowRoot.querySelector('[data-suggestion]')) await painted();
}

function expect(isTrue, what) {
  if (!isTrue) throw new Error(`The benchmark expected that ${what}.`);
}

/** In a form, bound by Vue's `v-model`, and with its queue stored. */
export async function startOurs(html, options = {}) {
  const { createApp, ref } = await import('/node_modules/vue/dist/vue.esm-browser.prod.js');
  const app = createApp({
    setup: () => ({ text: ref(html), options }),
    template: '<form><rte-editor name="body" v-model="text" v-bind="options" /></form>',
  });
  app.config.compilerOptions.isCustomElement = (tag) => tag.includes('-');
  app.mount(document.body.appendChild(document.createElement('div')));
  element = document.querySelector('rte-editor');
  await element.ready;
  window.editor = element.editor;
  const settings = ['heading', 'htmlSupport', 'list'].map((name) => [name, element.editor.config.get(name)]);
  return {
    plugins: Array.from(element.editor.plugins, ([plugin]) => plugin.pluginName),
    settings: Object.fromEntries(settings),
  };
}

/** Those of our plugins that are CKEditor's own, with the same settings. */
export async function startBare(html, { plugins, settings }) {
  const ckeditor = await import('/node_modules/ckeditor5/dist/browser/ckeditor5.js');
  const stock = Object.values(ckeditor).filter(
    (plugin) => plugin?.pluginName && plugins.includes(plugin.pluginName),
  );
  window.editor = await ckeditor.ClassicEditor.create({
    ...settings,
    attachTo: document.body.appendChild(document.createElement('div')),
    root: { initialData: html },
    licenseKey: 'GPL',
    plugins: stock,
    toolbar: [
      'undo',
      'redo',
      'heading',
      'bold',
      'italic',
      'link',
      'bulletedList',
      'numberedList',
      'blockQuote',
      'insertTable',
    ],
  });
}

/** A model that changes every twentieth word, and answers in segments or in plain text. */
function resolver(answersIn, onAnswer) {
  let count = 0;
  const reword = (text) =>
    text.replace(/&\w+;|\p{L}+/gu, (word) => (word[0] === '&' || ++count % 20 ? word : `${word}x`));
  return async ({ source, segments }) => {
    const response =
      answersIn === 'text'
        ? { result: reword(source) }
        : { segments: segments.map(({ id, text }) => ({ id, text: reword(text) })) };
    await rest(20);
    onAnswer?.(segments);
    return response;
  };
}

export async function review(answersIn = 'segments') {
  let firstAnswerAt;
  const sent = [];
  element.aiToolkitResolver = resolver(answersIn, (segments) => {
    firstAnswerAt ??= performance.now();
    sent.push(...segments);
  });
  await rest(1000);
  // The browser itself reports only tasks over 50 ms, so the gaps between short tasks are measured instead.
  let [longest, isOver] = [0, false];
  const watching = (async () => {
    for (let last = performance.now(); !isOver; last = performance.now()) {
      await scheduler.postTask(() => {}, { priority: 'user-blocking', delay: 1 });
      if (firstAnswerAt) longest = Math.max(longest, performance.now() - Math.max(last, firstAnswerAt));
    }
  })();
  const { length: count } = await element.aiToolkit.runQuickAction('rewrite', { scope: 'document' });
  const duration = performance.now() - firstAnswerAt;
  await element.aiToolkit.saveSuggestionLedger();
  await rest(1000);
  isOver = true;
  await watching;
  expect(
    count >= FEWEST_SUGGESTIONS,
    `there are ${FEWEST_SUGGESTIONS} suggestions, not ${count}. Use a longer document`,
  );
  return {
    count,
    longest,
    duration,
    characters: sent.reduce((sum, { id, text }) => sum + id.length + text.length, 0),
    json: JSON.stringify(sent).length,
    size: element.value.length,
  };
}

/** Turns on what helps at the caret, with a model that always has words to add and finds a mistake in one of them. */
export async function turnOnWriting() {
  const terms = Array.from({ length: 200 }, (_, nth) => ({ use: `term${nth}`, avoid: [`word${nth}`] }));
  const aiToolkitResolver = async ({ mode, segments }) => {
    await rest(20);
    const mended = segments.map(({ id, text }) => ({ id, text: text.replace(/\b(few|New)\b/g, '$1er') }));
    return mode === 'complete' ? ' and so on' : { segments: mended };
  };
  Object.assign(element, { aiToolkitResolver, liveCheck: true, autocomplete: true, styleGuide: { terms } });
  await element.ready;
}

export function expectWriting() {
  const { length } = element.aiToolkit.getSuggestions();
  expect(length >= 50 && element.shadowRoot.querySelector('.rte-flagged'), 'there are 50 underlines');
  expect(element.shadowRoot.querySelector('[data-rte-completion]'), 'there is grey text');
}

export async function openDrawer() {
  element.aiToolkit.openReviewPanel();
  const drawer = () => element.shadowRoot.querySelector('ai-review-drawer')?.shadowRoot;
  while (!drawer()?.querySelector('.card')) await painted();
}

export const keystrokes = [];
addEventListener(
  'keydown',
  ({ timeStamp }) => keystrokes.push(painted().then(() => performance.now() - timeStamp)),
  true,
);

/** At the end of a paragraph in the middle of the document. */
export async function placeCaret() {
  const { model, editing } = window.editor;
  const root = model.document.getRoot();
  const isLong = ({ name, maxOffset }) => name === 'paragraph' && maxOffset > 200;
  // A document within one wrapper has none at the top.
  const paragraphs = [root.getChildren(), model.createRangeIn(root).getItems()]
    .map((nodes) => [...nodes].filter(isLong))
    .find(({ length }) => length);
  model.change((writer) => writer.setSelection(paragraphs[paragraphs.length >> 1], 'end'));
  editing.view.focus();
  editing.view.scrollToTheSelection();
  await rest(1000);
}

/** The first read after each keystroke. It is made before the element hears of the change, and reads for itself. */
export async function readValue() {
  const before = element.value;
  const times = [];
  const timeOf = (read) => {
    const start = performance.now();
    read();
    return performance.now() - start;
  };
  for (let nth = 0; nth < 50; nth++) {
    element.editor.model.document.once('change:data', () => times.push(timeOf(() => element.value)));
    element.editor.execute('insertText', { text: 'Ω' });
    await painted();
  }
  // What `getData()` does for a document without comments. With them it is slower, which would flatter us.
  const { data, model } = element.editor;
  const getData = () =>
    data.processor.toData(data.toView(model.document.getRoot(), { skipListItemIds: true }));
  const added = 'Ω'.repeat(times.length);
  // At the end of a link, the new letters get tags of their own.
  const textOf = (html) => html.replace(/<[^>]*>/g, '');
  expect(textOf(element.value) !== textOf(before), 'the value has the keystrokes');
  expect(textOf(element.value).replace(added, '') === textOf(before), 'the rest is as it was');
  return { value: times, getData: [1, 2, 3].map(() => timeOf(getData)) };
}

let splits = 0;

/** Enter within another paragraph each time, until the new value has been read. Drawing is left out. */
export async function splitParagraph() {
  const { model } = element.editor;
  const paragraphs = [...model.createRangeIn(model.document.getRoot()).getItems()].filter(
    ({ name, maxOffset }) => name === 'paragraph' && maxOffset > 200,
  );
  model.change((writer) => writer.setSelection(paragraphs[(++splits * 7) % paragraphs.length], 100));
  const before = element.value;
  await rest(300);
  const start = performance.now();
  element.editor.execute('enter');
  const { value } = element;
  const time = performance.now() - start;
  const added = value.length - before.length;
  expect(added > 0 && added < 1000, 'Enter adds only a few tags');
  return time;
}

/** Giving a running editor the document, and reading it back. */
export async function loadValue(html) {
  element.value = '';
  const time = await timed(() => (element.value = html));
  expect(element.value === html, 'the value is what was given');
  return time;
}

/** Pastes HTML into the empty editor, and returns its value and the editor's HTML for that. */
export function convert(html) {
  element.pasteHTML(html);
  const { value } = element;
  element.value = '';
  element.value = value;
  return { value, html: element.editor.getData({ skipListItemIds: true }) };
}

/** Takes in the document with one word changed, which is the first long word after `share` of its characters. */
export async function mergeOneWord(share) {
  const { value } = element;
  const word = /(?<=>[^<>]{0,200} )[a-z]{5,}(?= )/g;
  word.lastIndex = Math.floor(value.length * share);
  const { index } = word.exec(value);
  const next = `${value.slice(0, index)}other${value.slice(word.lastIndex)}`;
  const time = await timed(() => element.mergeValue(next));
  expect(element.value === next, 'the value is the other version');
  return time;
}

/** The top-level blocks of some HTML, each between two comments as a block editor stores it. */
export function withComments(html) {
  const { content } = Object.assign(document.createElement('template'), { innerHTML: html });
  return Array.from(
    content.children,
    ({ outerHTML }) => `<!-- block -->\n${outerHTML}\n<!-- /block -->`,
  ).join('\n\n');
}

/** The least that a form field needs: CKEditor loads the document, and writes it once. */
export const setAndGetData = (html) =>
  timed(() => {
    window.editor.setData(html);
    window.editor.getData();
  });

export const setData = (html) => timed(() => window.editor.setData(html));

export async function acceptUndoRedo() {
  const { aiToolkit, editor, value: before } = element;
  const { length } = aiToolkit.getSuggestions();
  const accept = await timed(() => aiToolkit.acceptAll());
  const after = element.value;
  expect(after !== before && aiToolkit.getSuggestions('accepted').length === length, 'all are accepted');
  const undo = await timed(() => {
    editor.execute('undo');
    return drawn();
  });
  expect(element.value === before && aiToolkit.getSuggestions().length === length, 'undo restores all');
  const redo = await timed(() => editor.execute('redo'));
  expect(element.value === after, 'redo applies all');
  return { accept, undo, redo };
}

/** From naming the stored queue until all of it is in the text. */
export async function loadStored(key, count) {
  const time = await timed(() => {
    element.aiToolkitPersistenceKey = key;
    return element.aiToolkit.loadSuggestionLedger().then(drawn);
  });
  expect(element.aiToolkit.getSuggestions().length === count, 'all stored suggestions are found');
  return time;
}

/** Types a word into so many paragraphs, spread over the document. */
export async function editHereAndThere(count) {
  const { model } = window.editor;
  const blocks = [...model.createRangeIn(model.document.getRoot()).getItems()].filter(
    ({ name, maxOffset }) => name === 'paragraph' && maxOffset > 20,
  );
  for (let nth = 0; nth < count; nth++) {
    model.change((writer) => writer.setSelection(blocks[Math.floor((nth * blocks.length) / count)], 0));
    window.editor.execute('insertText', { text: 'New ' });
  }
  await rest(1000);
}
