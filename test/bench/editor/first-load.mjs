// Cold loads of a small document and of the long one, with a toolbar like our default one.
import { BUNDLE } from '../page.mjs';
import { inTurns, median, medianOf } from './samples.mjs';

const TEXT = '<h2>Roof garden</h2><p>Water the <strong>beans</strong> early.</p>';
const STOCK_PLUGINS =
  'Essentials Autoformat Paragraph Heading Bold Italic Underline Link List BlockQuote Table TableToolbar Image ImageInsert ImageToolbar PasteFromOffice';
const STOCK_TOOLBAR =
  'undo redo heading bold italic underline link bulletedList numberedList blockQuote insertTable insertImage';

/** For about so many milliseconds, a new window keeps the cores busy with its own address bar. */
const NEW_WINDOW = 1200;

/** The presets of Chrome's developer tools: bytes a second, and milliseconds a request. */
const LINKS = {
  'fast 4G': { downloadThroughput: 1_012_500, uploadThroughput: 168_750, latency: 165 },
  'slow 4G': { downloadThroughput: 180_000, uploadThroughput: 84_375, latency: 562.5 },
};

/** Hidden, or the browser would spend half a second on laying it out before either editor's script runs. */
const field = (html) =>
  `<textarea id="text" hidden>${html.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</textarea>`;
const stockWith = (
  content,
) => `<link rel="stylesheet" href="/node_modules/ckeditor5/dist/browser/ckeditor5.css">
    <script defer src="/node_modules/ckeditor5/dist/browser/ckeditor5.umd.js"></script>${content}
    <script type="module">CKEDITOR.ClassicEditor.create({ attachTo: text, licenseKey: 'GPL',
      plugins: '${STOCK_PLUGINS}'.split(' ').map((name) => CKEDITOR[name]), toolbar: '${STOCK_TOOLBAR}'.split(' ') })</script>`;

export const loadPages = (html) => ({
  '/load/ours': `${BUNDLE}<rte-editor>${TEXT}</rte-editor>`,
  '/load/named': `${BUNDLE}<rte-editor>${TEXT}</rte-editor>
    <script>document.querySelector('rte-editor').plugins = ['Highlight']</script>`,
  '/load/CKEditor': stockWith(`<div id="text">${TEXT}</div>`),
  '/load/ours-long': `${BUNDLE}<rte-editor>${field(html)}</rte-editor>`,
  '/load/CKEditor-long': stockWith(field(html)),
  '/load/TinyMCE': `<script defer src="/node_modules/tinymce/tinymce.min.js"></script>
    <script defer src="/node_modules/@tinymce/tinymce-webcomponent/dist/tinymce-webcomponent.js"></script>
    <script>var settings = { license_key: 'gpl' }</script>
    <tinymce-editor config="settings" plugins="link lists table image">${TEXT.replaceAll('<', '&lt;')}</tinymce-editor>`,
});

/** In the page: the first frame in which the text is shown in something editable. */
function watchForEditable() {
  if (parent !== window) return;
  const isEditable = (root) =>
    [...(root?.querySelectorAll('*') ?? [])].some(
      (element) =>
        (element.isContentEditable && element.textContent.includes('beans') && element.checkVisibility()) ||
        isEditable(element.shadowRoot ?? element.contentDocument),
    );
  window.editableAt = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`${location.pathname} did not become editable.`)), 30_000);
    const look = () => (isEditable(document) ? resolve(performance.now()) : requestAnimationFrame(look));
    look();
  });
}

/** In the page: the end of the first frame in which the document's paragraphs fill the screen. */
function watchForReadable() {
  const fillsScreen = (root) =>
    [...(root?.querySelectorAll('p') ?? [])].some(
      (paragraph) => paragraph.getBoundingClientRect().bottom > innerHeight,
    );
  window.readableAt = new Promise((resolve) => {
    const look = () =>
      [document, document.querySelector('rte-editor')?.shadowRoot].some(fillsScreen)
        ? scheduler.postTask(() => resolve(performance.now()), { priority: 'user-blocking' })
        : requestAnimationFrame(look);
    look();
  });
}

/** In the page: times, and the kilobytes that had arrived by then. */
async function readLoad() {
  const kilobytesBy = (time) =>
    [window, ...(window.tinymce ? [window.tinymce.activeEditor.getWin()] : [])]
      .flatMap((frame) => frame.performance.getEntriesByType('resource'))
      .filter(({ responseEnd }) => responseEnd <= time)
      .reduce((sum, { encodedBodySize }) => sum + encodedBodySize / 1000, 0);
  const editable = await window.editableAt;
  await document.querySelector('rte-editor')?.ready;
  const ready = performance.now();
  return { editable, ready, size: kilobytesBy(editable), wholeSize: kilobytesBy(ready) };
}

export async function load({ newPage, site }) {
  const rows = [];
  for (const [link, conditions] of Object.entries(LINKS)) {
    const visit =
      (name, watch = watchForEditable, read = readLoad) =>
      async () => {
        const page = await newPage();
        const session = await page.context().newCDPSession(page);
        await session.send('Network.enable');
        await session.send('Network.emulateNetworkConditions', { offline: false, ...conditions });
        await page.addInitScript(watch);
        await page.waitForTimeout(NEW_WINDOW);
        await page.goto(`${site}/load/${name}`);
        return page.evaluate(read).finally(() => page.close());
      };
    const { ours, ...peers } = await inTurns(5, {
      ours: visit('ours'),
      CKEditor: visit('CKEditor'),
      TinyMCE: visit('TinyMCE'),
    });
    const beside = (peer, field) => [medianOf(ours, field), medianOf(peers[peer], field)];
    if (!rows.length) {
      const [ownSize, stockSize] = beside('CKEditor', 'wholeSize');
      const firstScreen = (name) => visit(name, watchForReadable, () => window.readableAt);
      const long = await inTurns(5, { ours: firstScreen('ours-long'), stock: firstScreen('CKEditor-long') });
      rows.push(
        ['kB until editable, beside CKEditor', ...beside('CKEditor', 'size'), 0.85],
        ['kB until editable, beside TinyMCE', ...beside('TinyMCE', 'size')],
        ['kB until AI is ready too, beside CKEditor', ownSize, stockSize, 1.06],
        ['the same with a named plugin', (await visit('named')()).wholeSize, stockSize, 1.15],
        [`ms until the long text can be read on ${link}`, median(long.ours), median(long.stock), 0.3],
      );
    }
    for (const peer of Object.keys(peers))
      rows.push([`ms until editable on ${link}, beside ${peer}`, ...beside(peer, 'editable'), 1.1]);
    rows.push([`ms until AI is ready too on ${link}`, medianOf(ours, 'ready')]);
  }
  return rows;
}
