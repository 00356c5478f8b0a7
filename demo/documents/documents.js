import { connect } from '/connect.js';
import { download, fileOf, markdownFileOf } from '/files.js';
import { showList } from './list.js';
import { NAME_KEY, addressOf, ask, byId, headers, make, tell } from './page.js';

/** The default toolbar with suggest mode and the items for reports. Markdown's link definitions and footnotes need the source view. */
const toolbarFor = (isMarkdown) =>
  `askAi aiWrite aiChat aiReview comment | undo redo | bold italic link | bulletedList numberedList
  ${isMarkdown ? 'todoList' : ''} | heading editMode | ${isMarkdown ? 'blockQuote alert' : 'underline blockQuote'}
  insertTable insertImage | revisions ${isMarkdown ? 'sourceEditing' : ''} | footnote equation
  ${isMarkdown ? '' : 'numberedHeadings clauses crossReference contents'}`;

/** Resolves once the server has this page's edits and decisions, so that the counts of the next page are right. */
async function stored(editor) {
  await editor.review.saveSuggestionLedger();
  while (editor.connection === 'saving')
    await new Promise((resolve) => editor.addEventListener('rte-connection', resolve, { once: true }));
}

async function goToNext(editor, key) {
  byId('next').ariaBusy = 'true';
  try {
    await stored(editor);
    const { documents } = await ask('documents/work');
    const here = documents.findIndex((each) => each.key === key);
    const others = [...documents.slice(here + 1), ...documents.slice(0, Math.max(0, here))];
    const next = others.find(({ suggestions }) => suggestions);
    if (next) location.href = addressOf(next);
    else byId('nothing-next').textContent = 'No other file has suggestions.';
  } catch (problem) {
    tell(problem);
  } finally {
    byId('next').ariaBusy = null;
  }
}

async function showDocument(key, title, scope) {
  const load = () => ask(`document?${new URLSearchParams({ key, page: true })}`);
  const { html, markdown, page, you } = await load();
  const isMarkdown = markdown !== undefined;
  // Another folder may be served at this address tomorrow, with files of the same names.
  const prefix = new URLSearchParams({ prefix: `${scope}/` });
  // So that pictures with a relative address are found.
  document.head.append(
    make('base', { href: `/documents/images/${key.split('/').map(encodeURIComponent).join('/')}` }),
  );
  await customElements.whenDefined('rte-editor');
  const editor = make('rte-editor', {
    id: 'editor',
    label: title,
    ...(isMarkdown && { valueFormat: 'markdown' }),
    toolbar: toolbarFor(isMarkdown),
    value: markdown ?? html,
    userName: you.name ?? localStorage.getItem(NAME_KEY) ?? '',
    revisionHistory: true,
    aiToolkitHeaders: headers,
    aiToolkitPersistenceKey: `${scope}/${key}`,
    collaborationUrl: `/api/ai/collaboration?${prefix}`,
    aiToolkitSuggestionLedgerUrl: `/api/ai/ledger?${prefix}`,
    aiToolkitReviewLogUrl: `/api/ai/review-log?${prefix}`,
  });
  editor.addEventListener('rte-error', ({ detail }) => {
    if (detail.error.code !== 'script-removed') return;
    tell(
      new Error(
        'The editor has removed script from this text. If it came from the file, an edit removes it there too.',
      ),
    );
  });
  document.querySelector('main').append(editor);
  connect(editor);
  document.title = `${title} · rte-ai-editor`;
  byId('title').textContent = title;
  byId('about').textContent = key;
  byId('tools').hidden = false;

  byId('next').onclick = () => goToNext(editor, key);

  byId('naming').hidden = !!you.name;
  byId('name').value = editor.userName;
  byId('name').onchange = ({ target }) =>
    localStorage.setItem(NAME_KEY, (editor.userName = target.value.trim()));

  // Only someone who may edit is given the rest of the file, with its script.
  byId('download').hidden = !page;
  byId('download').onclick = async () => {
    // The rest of the file may have changed since the page loaded. If the file is gone, that earlier one serves.
    const current = await load().catch(() => ({ page }));
    const file = await (isMarkdown ? markdownFileOf : fileOf)(current.page ?? page, editor.value);
    download(file, key.split('/').at(-1));
  };
  // The server saves by itself, and the browser's own Save would store this page and not the document.
  addEventListener('keydown', (event) => {
    if (event.key.toLowerCase() === 's' && (event.ctrlKey || event.metaKey)) event.preventDefault();
  });
  byId('loading').hidden = true;

  if (!new URLSearchParams(location.search).has('review')) return;
  await editor.ready;
  editor.review.openReviewPanel();
}

try {
  const key = new URLSearchParams(location.search).get('key');
  if (key) {
    const { documents, scope } = await ask('documents');
    await showDocument(key, documents.find((each) => each.key === key)?.title ?? key, scope);
  } else await showList();
} catch (problem) {
  tell(problem);
  // A file that is gone leaves the list as the way on.
  if (problem.code && !byId('editor')) await showList().catch(() => {});
} finally {
  byId('loading').hidden = true;
}
