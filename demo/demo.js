import { connect, hasHarper } from './connect.js';
import { drawToolData } from './tool-table.js';
import { offerTour, showDifference } from './tour.js';

const SAMPLE = 'Sample';
const SAVED = 'rte-ai-editor-demo';
const byId = (id) => document.getElementById(id);
const editor = byId('editor');

function showProblem(message = '') {
  byId('problem').textContent = message;
  byId('problem').hidden = !message;
}

// The editor stores the suggestions; the document is the page's to store. This page keeps it in the browser.
function save() {
  try {
    localStorage.setItem(
      SAVED,
      JSON.stringify({
        name: editor.aiToolkitLabel,
        key: editor.aiToolkitPersistenceKey,
        value: editor.value,
        isEdited,
      }),
    );
  } catch {
    showProblem('This document cannot be kept in the browser. Use “Save as HTML” before you leave.');
  }
}

function load() {
  try {
    return JSON.parse(localStorage.getItem(SAVED));
  } catch {
    return null;
  }
}

/** The HTML that the editor was last given. */
let given = '';

/** Returns false if the editor refused the HTML. */
function show(name, value, key = `demo/${name}`) {
  const before = {
    aiToolkitLabel: editor.aiToolkitLabel,
    aiToolkitPersistenceKey: editor.aiToolkitPersistenceKey,
  };
  showProblem();
  Object.assign(editor, { aiToolkitLabel: name, aiToolkitPersistenceKey: key, value });
  const isRefused = !byId('problem').hidden;
  if (isRefused) Object.assign(editor, before);
  else void showDifference((given = value), value);
  return !isRefused;
}

let isEdited = false;
const mayReplace = () =>
  !isEdited || confirm('Replace the document? Your changes have not been saved to a file.');

function replaceWith(name, value) {
  if (!mayReplace() || !show(name, value)) return false;
  isEdited = false;
  save();
  return true;
}

await customElements.whenDefined('rte-editor');
editor.addEventListener(
  'rte-error',
  ({ detail }) => detail.error.code.startsWith('value-') && showProblem(detail.error.message),
);
const saved = load();
isEdited = saved?.isEdited ?? false;
show(saved?.name ?? SAMPLE, saved?.value ?? editor.defaultValue, saved?.key);

let saving;
editor.addEventListener('input', () => {
  isEdited = true;
  clearTimeout(saving);
  saving = setTimeout(() => {
    save();
    void showDifference(given, editor.value);
  }, 300);
});
addEventListener('pagehide', () => isEdited && save());

async function openText(file) {
  const { readDocument } = await import('/dist/demo/read-document.js');
  replaceWith(file.name, readDocument(file.name, new Uint8Array(await file.arrayBuffer())));
}

// To review a file in place of opening it, drop it on the text.
async function openWord(file) {
  if (!mayReplace()) return;
  showProblem();
  const { warnings } = await editor.importDocx(file);
  editor.aiToolkitLabel = file.name;
  showProblem(warnings.map(({ message }) => message).join(' '));
  save();
}

byId('word').onclick = () => {
  const fileName = editor.aiToolkitLabel.replace(/\.\w+$/, '');
  showProblem();
  editor
    .exportDocx({ review: true, fileName, onWarning: ({ message }) => showProblem(message) })
    .catch(({ message }) => showProblem(message));
};

byId('open').onclick = () => byId('file').click();
byId('file').onchange = async ({ target }) => {
  const [file] = target.files;
  try {
    if (file) await (/\.do[ct][xm]?$/i.test(file.name) ? openWord(file) : openText(file));
  } catch (error) {
    showProblem(error.message);
  }
  target.value = '';
};

byId('sample').onclick = async () => {
  if (replaceWith(SAMPLE, editor.defaultValue)) await editor.aiToolkit.clearSuggestions();
};

byId('download').onclick = () => {
  const page = `<!doctype html>\n<meta charset="utf-8">\n${editor.value}\n`;
  const href = URL.createObjectURL(new Blob([page], { type: 'text/html' }));
  const download = `${editor.aiToolkitLabel.replace(/\.\w+$/, '')}.html`;
  Object.assign(document.createElement('a'), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  isEdited = false;
  save();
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
