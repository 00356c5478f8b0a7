import { connect, signIn } from '/connect.js';
import { download, fileOf } from '/files.js';

const byId = (id) => document.getElementById(id);
const make = (tag, fields) => Object.assign(document.createElement(tag), fields);
const { headers } = await signIn();
/** How often a visible page looks whether its file has changed, in milliseconds. */
const LOOK_EVERY = 3000;
const SETTLES_IN = 250;

async function ask(path, body) {
  const response = await fetch(`/api/${path}`, {
    headers: { ...headers?.(), ...(body && { 'Content-Type': 'application/json' }) },
    ...(body && { method: 'POST', body: JSON.stringify(body) }),
  }).catch(() => {
    throw new Error('The server does not answer. Start it again, and then try once more.');
  });
  const answer = await response.json();
  if (response.ok) return answer;
  throw Object.assign(new Error(), answer.error);
}

function tell(problem) {
  byId('problem').hidden = !problem;
  byId('cause').textContent = problem?.message ?? '';
  byId('ways-out').hidden = !problem?.code || byId('tools').hidden;
}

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
  const load = (known = '') => ask(`document?${new URLSearchParams({ key, page: true, known })}`);
  let { html, version, page, you } = await load();
  const maySave = you.role === 'decide';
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
    value: html,
    userName: you.name ?? '',
    draft: true,
    revisionHistory: true,
    aiToolkitHeaders: headers,
    aiToolkitPersistenceKey: `${scope}/${key}`,
    aiToolkitSuggestionLedgerUrl: `/api/ai/ledger?${prefix}`,
    aiToolkitReviewLogUrl: `/api/ai/review-log?${prefix}`,
  });
  editor.addEventListener('rte-error', ({ detail }) => {
    if (detail.error.code !== 'script-removed') return;
    tell(
      new Error(
        'The editor has removed script from this text. If it came from the file, saving removes it there too.',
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
  byId('save').hidden = !maySave;
  await editor.ready;

  const isUnsaved = () => maySave && editor.value !== html;
  function showState() {
    const state = !maySave ? `You may ${you.role}, but not save` : isUnsaved() ? 'Unsaved changes' : 'Saved';
    if (byId('state').textContent !== state) byId('state').textContent = state;
    byId('save').classList.toggle('due', isUnsaved());
  }

  /** Merges in what has changed on disk, and returns the suggestions that its conflicts became. */
  async function catchUp({ isSaving = false } = {}) {
    const current = await load(version);
    // Many programs empty a file before they write it. So a version counts only once it has lasted a moment, and an
    // empty one only when the writer saves.
    if (current.version === version || (!isSaving && !current.html.trim())) return [];
    await new Promise((resolve) => setTimeout(resolve, SETTLES_IN));
    if ((await load(current.version)).version !== current.version) return [];
    const { conflicts } = await editor.mergeValue(current.html, { base: html, author: 'The file on disk' });
    ({ html, version, page } = current);
    if (conflicts.length)
      tell(
        new Error(
          'The file was changed elsewhere, in words that you changed too. Yours are in the text, and the others are suggestions. Look at them, and then save.',
        ),
      );
    return conflicts;
  }

  async function save(triesLeft = 3) {
    if (!isUnsaved()) return;
    const { value } = editor;
    try {
      ({ version } = await ask('document', { key, html: value, version }));
    } catch (problem) {
      if (problem.code !== 'document-changed' || !triesLeft) throw problem;
      // After a conflict the file stays as it is, until the writer has seen it and saves again.
      if (!(await catchUp({ isSaving: true })).length) await save(triesLeft - 1);
      return;
    }
    html = value;
    tell();
    if (!isUnsaved()) await editor.clearDraft();
  }

  // One at a time, since each save builds on the version that the last one made.
  let running = Promise.resolve();
  const inTurn = (work) => () =>
    (running = running
      .then(() => work())
      .catch(tell)
      .then(showState));
  byId('save').onclick = inTurn(save);
  // A look that fails is not reported, since it is soon repeated. Saving reports the cause.
  const look = inTurn(() => document.hidden || catchUp().catch(() => {}));
  const keepLooking = () => setTimeout(() => look().then(keepLooking), LOOK_EVERY);
  keepLooking();
  addEventListener('focus', look);
  byId('download').onclick = () => download(fileOf(page, editor.value), key.split('/').at(-1));
  editor.addEventListener('input', showState);
  addEventListener('beforeunload', (event) => isUnsaved() && event.preventDefault());
  addEventListener('keydown', (event) => {
    if (
      event.key.toLowerCase() !== 's' ||
      !(event.ctrlKey || event.metaKey) ||
      event.shiftKey ||
      event.altKey
    )
      return;
    event.preventDefault();
    byId('save').click();
  });
  showState();
}

try {
  const key = new URLSearchParams(location.search).get('key');
  const { documents, scope } = await ask('documents');
  showList(documents);
  if (key) await showDocument(key, documents.find((each) => each.key === key)?.title ?? key, scope);
} catch (problem) {
  tell(problem);
}
