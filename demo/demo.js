import { Autosave } from './autosave.js';
import { connect, hasHarper } from './connect.js';
import { download, fileOf, markdownFileOf } from './files.js';
import { Host } from './together.js';
import { drawToolData } from './tool-table.js';
import { offerTour, showDifference } from './tour.js';

const STATES = { saved: 'Saved in this browser', saving: 'Saving…', failed: 'Not saved' };
/** What "Save as HTML" writes around a document that did not come from an HTML file. */
const NEW_PAGE = { before: '<!doctype html>\n<meta charset="utf-8">\n', after: '\n' };
/** The edit mode outlasts a reload, so that words meant as a suggestion do not edit the document. */
const MODE_KEY = 'rte-ai-editor-demo/mode';
/** The prefix of a mark for each document whose edits were discarded. Its stored review is about text that is gone. */
const OUTDATED_KEY = 'rte-ai-editor-demo/outdated/';

const byId = (id) => document.getElementById(id);
const editor = byId('editor');

function showProblem(message = '') {
  byId('cause').textContent = message;
  byId('problem').hidden = !message;
}
byId('dismiss').onclick = () => (showProblem(), editor.focus());

// After a click on one of the page's buttons, the writer's next keys belong in the text. On a phone that would raise the
// keyboard.
for (const button of document.querySelectorAll('button'))
  button.addEventListener('click', ({ pointerType }) => pointerType === 'mouse' && editor.focus());

await customElements.whenDefined('rte-editor');
const sample = { key: 'demo/Sample', name: 'Sample', given: editor.defaultValue };
const TOOLBARS = {
  HTML: editor.toolbar,
  // Markdown's link definitions and new footnotes can only be written in the source view.
  Markdown: `${editor.toolbar.replace('numberedList', '$& todoList').replace('blockQuote', '$& alert')} sourceEditing`,
};
const autosave = new Autosave(editor);
const baseName = () => autosave.opened.name.replace(/\.\w+$/, '');

autosave.addEventListener('problem', ({ detail }) => showProblem(detail));
autosave.addEventListener('change', () => {
  const { opened, state } = autosave;
  byId('state').textContent = `${opened?.name ?? sample.name} · ${STATES[state]}`;
  const format = opened?.valueFormat ? 'Markdown' : 'HTML';
  byId('download').textContent = `Save as ${format}`;
  editor.toolbar = TOOLBARS[format];
  if (opened && state !== 'saving') void showDifference(opened.given, editor.value, format);
});
await autosave.start(sample);
const host = new Host(editor);
byId('second').href = host.address;
// The page starts with the editor locked, so that nobody types into the sample before their own document is back.
Object.assign(editor, { readonly: false, draft: true, editMode: sessionStorage.getItem(MODE_KEY) ?? 'edit' });
addEventListener('pagehide', () => sessionStorage.setItem(MODE_KEY, editor.editMode));

/** Empties a review that is marked as outdated, because its accepted suggestions would come back as pending. */
async function clearOutdatedReview(key) {
  if (!localStorage.getItem(OUTDATED_KEY + key)) return;
  localStorage.removeItem(OUTDATED_KEY + key);
  await editor.ready;
  // If another tab's edits of the document were taken over, the review belongs to those.
  if (editor.value === autosave.opened.given) await editor.aiToolkit.clearSuggestions();
}

/** Resolves to false if the writer prefers to keep the open document. */
async function replaceWith(opened, fill) {
  await editor.ready;
  const hasRemarks = editor.aiToolkit
    .getSuggestions()
    .some(
      ({ origin, author, replies }) => (origin === 'person' && author === editor.userName) || replies.length,
    );
  const unsaved = autosave.hasOwnChanges ? 'changes' : hasRemarks && 'comments and suggestions';
  if (unsaved && !confirm(`Replace the document? Your ${unsaved} have not been saved to a file.`))
    return false;
  showProblem();
  const { key, given } = autosave.opened;
  const isOutdated = key === opened.key || editor.value !== given;
  await host.whileAlone(async () => {
    await autosave.replace(opened, () => {
      // The editor ignores a value that it already has, and would keep its notices about the earlier document.
      if (key === opened.key) editor.value = '';
      return fill();
    });
    if (isOutdated) localStorage.setItem(OUTDATED_KEY + key, 'true');
    await clearOutdatedReview(opened.key);
  });
  return true;
}

/** Throws if the editor refuses the value, which it otherwise reports only as an event. */
function setValue(value) {
  let refusal;
  const note = ({ detail }) => detail.error.code.startsWith('value-') && (refusal = detail.error);
  editor.addEventListener('rte-error', note);
  editor.value = value;
  editor.removeEventListener('rte-error', note);
  if (refusal) throw refusal;
}

async function openText(file) {
  const { hashOf, isMarkdown, pageOf, readDocument, readText } = await import('/dist/demo/read-document.js');
  const [{ name }, bytes] = [file, new Uint8Array(await file.arrayBuffer())];
  readText(name, bytes);
  const { value, ...rest } = isMarkdown(name)
    ? { ...(await import('/dist/demo/markdown-file.js')).splitMarkdown(bytes), valueFormat: 'markdown' }
    : { value: readDocument(name, bytes), page: pageOf(name, bytes) };
  // Another file of the same name gets another key, and a file that was left unedited finds its comments again.
  const key = `demo/${name}/${hashOf(value)}`;
  await replaceWith({ key, name, ...rest }, () => setValue(value));
}

// To review a Word file in place of opening it, the writer drops it on the text.
async function openWord(file) {
  // The file brings its own tracked changes and comments, so it starts with an empty queue each time.
  await replaceWith({ key: `demo/${file.name}/${Date.now()}`, name: file.name }, async () => {
    Object.assign(editor, { editMode: 'edit', value: '' });
    const { warnings } = await editor.importDocx(file);
    showProblem(warnings.map(({ message }) => message).join(' '));
  });
}

byId('word').onclick = () => {
  const warnings = new Set();
  const onWarning = ({ message }) => showProblem([...warnings.add(message)].join(' '));
  showProblem();
  editor
    .exportDocx({ review: true, fileName: baseName(), onWarning })
    .catch(({ message }) => showProblem(message));
};

byId('open').onclick = () => byId('file').click();
async function openFile(file) {
  try {
    await (/\.do[ct][xm]?$/i.test(file.name) ? openWord(file) : openText(file));
  } catch (error) {
    showProblem(error.message);
  }
}
byId('file').onchange = async ({ target }) => {
  if (target.files.length) await openFile(target.files[0]);
  target.value = '';
};

// A Markdown file that is dropped on the text is opened. One that is dropped on the chat is an attachment.
editor.addEventListener(
  'drop',
  (event) => {
    const [file] = event.dataTransfer.files;
    const isOnText = event.composedPath().some((node) => node.classList?.contains('ck-content'));
    if (!file || !isOnText || !/\.(md|markdown|mdown|mdx)$/i.test(file.name)) return;
    event.preventDefault();
    event.stopPropagation();
    // CKEditor shows where the file would land until it hears that the drag is over.
    event
      .composedPath()[0]
      .dispatchEvent(new DragEvent('dragleave', { bubbles: true, dataTransfer: event.dataTransfer }));
    void openFile(file);
  },
  { capture: true },
);

byId('sample').onclick = async () => {
  const isReplaced = await replaceWith(sample, () => setValue(sample.given));
  if (isReplaced && editor.value === sample.given) await editor.aiToolkit.clearSuggestions();
};

byId('download').onclick = async () => {
  const [{ name, page = NEW_PAGE, valueFormat }, { value }] = [autosave.opened, editor];
  if (valueFormat) download(await markdownFileOf(page, value), name);
  else download(fileOf(page, value), /\.x?html?$/i.test(name) ? name : `${baseName()}.html`);
  void autosave.downloaded(value);
};

function showScheme(isDark) {
  byId('scheme').ariaPressed = isDark;
  document.documentElement.dataset.colorScheme = isDark ? 'dark' : 'light';
}

// In the address, so that it survives a reload.
if (/^#(dark|light)$/.test(location.hash)) showScheme(location.hash === '#dark');
else byId('scheme').ariaPressed = matchMedia('(prefers-color-scheme: dark)').matches;
byId('scheme').onclick = ({ target }) => {
  showScheme(target.ariaPressed !== 'true');
  history.replaceState(null, '', `#${document.documentElement.dataset.colorScheme}`);
};

byId('resolver').textContent = await connect(editor);
byId('no-harper').hidden = await hasHarper();
await editor.ready;
editor.aiToolkit.chat.registerToolDataCallback(drawToolData);
offerTour(editor, showProblem);
