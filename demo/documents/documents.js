import { connect, signIn } from '/connect.js';
import { download, fileOf, markdownFileOf } from '/files.js';

const byId = (id) => document.getElementById(id);
const make = (tag, fields) => Object.assign(document.createElement(tag), fields);
const { headers } = await signIn();
const NAME_KEY = 'rte-ai-editor-documents/name';
async function ask(path) {
  const response = await fetch(`/api/${path}`, { headers: headers?.() }).catch(() => {
    throw new Error('The server does not answer. Start it again, and then try once more.');
  });
  const answer = await response.json();
  if (response.ok) return answer;
  throw Object.assign(new Error(), answer.error);
}

function tell(problem) {
  byId('problem').hidden = !problem;
  byId('cause').textContent = problem?.message ?? '';
}

/** The default toolbar with the switch for suggest mode. Markdown's link definitions and footnotes need the source view. */
const toolbarFor = (isMarkdown) =>
  `askAi aiWrite aiChat aiReview comment | undo redo | bold italic link | bulletedList numberedList
  ${isMarkdown ? 'todoList' : ''} | heading editMode | ${isMarkdown ? 'blockQuote alert' : 'underline blockQuote'}
  insertTable insertImage | revisions ${isMarkdown ? 'sourceEditing' : ''}`;

function showList(documents) {
  for (const { key, title } of documents) {
    const link = make('a', { href: `?${new URLSearchParams({ key })}` });
    link.append(
      make('strong', { textContent: title }),
      make('small', { textContent: title === key ? '' : key }),
    );
    byId('documents').appendChild(make('li')).append(link);
  }
  byId('address').textContent = new URL('/api/mcp', location);
  byId('empty').hidden = documents.length > 0;
  byId('listing').hidden = false;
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
  byId('listing').hidden = true;
  byId('tools').hidden = false;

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
}

try {
  const key = new URLSearchParams(location.search).get('key');
  const { documents, scope } = await ask('documents');
  showList(documents);
  if (key) await showDocument(key, documents.find((each) => each.key === key)?.title ?? key, scope);
} catch (problem) {
  tell(problem);
}
