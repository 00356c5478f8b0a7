// The changes that are suggested in several places. Each is decided for all of them at once, after a look at them.
import { NAME_KEY, addressOf, ask, byId, counted, make, tell } from './page.js';

const SHOWN_AT_FIRST = 5;
/** Few enough that the progress moves, and that the server answers others in between. */
const DOCUMENTS_PER_CALL = 5;
const MOST_PER_DOCUMENT = 500;

const MEMORY_KEY = 'rte-ai-editor-documents/changes';

/** The open change and the unticked places. They outlast a reload, and a look at a file, or the next click would take the exceptions too. */
const memory = { open: '', showsAll: false, unticked: {}, ...JSON.parse(sessionStorage.getItem(MEMORY_KEY)) };

function remember(fields) {
  sessionStorage.setItem(MEMORY_KEY, JSON.stringify(Object.assign(memory, fields)));
}

// A decision goes to the server a few files at a time, so leaving would stop it halfway.
addEventListener('beforeunload', (event) => byId('changes').ariaBusy && event.preventDefault());

const wordsOf = ({ original, text }) => [
  ...(original ? [make('del', {}, original)] : []),
  ...(text ? [make('ins', {}, text)] : []),
];

const nameOf = ({ original, text }) =>
  original && text ? `“${original}” → “${text}”` : text ? `Add “${text}”` : `Delete “${original}”`;

/** The ticked places as the server takes them. A document with very many is named more than once. */
function ticked(documents) {
  return documents.flatMap(({ key, places }) => {
    const all = places.filter(({ box }) => box.checked).map(({ id, version }) => ({ id, version }));
    return Array.from({ length: Math.ceil(all.length / MOST_PER_DOCUMENT) }, (_, nth) => ({
      key,
      suggestions: all.slice(nth * MOST_PER_DOCUMENT, (nth + 1) * MOST_PER_DOCUMENT),
    }));
  });
}

const countOf = (documents) => documents.reduce((sum, { suggestions }) => sum + suggestions.length, 0);

/** Resolves to a report of what was decided, and of what was not. */
async function decide(change, documents, status, showProgress) {
  const by = localStorage.getItem(NAME_KEY) || undefined;
  const answers = [];
  try {
    for (let at = 0; at < documents.length; at += DOCUMENTS_PER_CALL) {
      showProgress(`${at} of ${counted(documents.length, 'file')} done…`);
      const some = documents.slice(at, at + DOCUMENTS_PER_CALL);
      answers.push(...(await ask('documents/decisions', { status, by, documents: some })).documents);
    }
  } catch (problem) {
    tell(problem);
  }
  const decided = answers.filter((answer) => answer.decided.length);
  const count = decided.reduce((sum, answer) => sum + answer.decided.length, 0);
  const files = new Set(decided.map(({ key }) => key)).size;
  const left = answers.flatMap(({ key, decided: ids, error }, at) => {
    const missed = documents[at].suggestions.length - ids.length;
    if (error) return `${key}: ${error.message}`;
    return missed
      ? `${key}: skipped ${counted(missed, 'place')}, where someone has decided or changed the text meanwhile.`
      : [];
  });
  return [
    `${nameOf(change)}: ${status} in ${counted(count, 'place')}${files ? `, in ${counted(files, 'file')}` : ''}.`,
    ...left,
  ].join('\n');
}

function fieldsOf(change, document) {
  const { key, mayDecide, places } = document;
  const unticked = new Set(memory.unticked[change.id]);
  const lines = places.map((place) => {
    place.box = make('input', {
      type: 'checkbox',
      checked: mayDecide && !unticked.has(place.id),
      disabled: !mayDecide,
    });
    const warnings = place.warnings.map(({ message }) => make('small', {}, ` ${message}`));
    const words = make('span', { dir: 'auto' }, place.before, ...wordsOf(change), place.after, ...warnings);
    return make('label', {}, place.box, words);
  });
  const link = make('a', { href: addressOf({ key, suggestions: places.length }) }, key);
  const role = mayDecide ? [] : [make('small', {}, ' You may not decide here.')];
  const all = make('input', {
    type: 'checkbox',
    className: 'all',
    ariaLabel: `All in ${key}`,
    disabled: !mayDecide,
  });
  all.onchange = () => places.forEach(({ box }) => (box.checked = all.checked));
  document.showTicks = () => {
    const count = places.filter(({ box }) => box.checked).length;
    Object.assign(all, {
      checked: count === places.length,
      indeterminate: count > 0 && count < places.length,
    });
  };
  return make('fieldset', {}, make('legend', {}, all, link, ...role), ...lines);
}

async function formOf(change, refresh) {
  const { documents, more } = await ask(`documents/work?${new URLSearchParams({ change: change.id })}`);
  if (!documents.length) return make('form', {}, make('small', {}, 'These have been decided meanwhile.'));
  const [accept, reject] = ['accepted', 'rejected'].map((value) => make('button', { type: 'button', value }));
  const toggle = make('button', { type: 'button' });
  const note = make('small', { role: 'status' }, more ? 'More places follow once these are decided.' : '');
  const places = make('div', { className: 'places' }, ...documents.map((each) => fieldsOf(change, each)));
  const form = make('form', {}, make('div', { className: 'decision' }, accept, reject, toggle, note), places);

  const boxes = [...places.querySelectorAll('label input:enabled')];
  function update() {
    const count = countOf(ticked(documents));
    for (const each of documents) each.showTicks();
    const unticked = documents.flatMap((each) =>
      each.places.flatMap(({ id, box }) => (box.checked ? [] : id)),
    );
    remember({ unticked: { ...memory.unticked, [change.id]: unticked } });
    Object.assign(accept, { textContent: `Accept ${count.toLocaleString('en')}`, disabled: !count });
    Object.assign(reject, { textContent: `Reject ${count.toLocaleString('en')}`, disabled: !count });
    Object.assign(toggle, { textContent: count ? 'Select none' : 'Select all', hidden: !boxes.length });
  }
  form.onchange = update;
  toggle.onclick = () => {
    const checked = !boxes.some((box) => box.checked);
    for (const box of boxes) box.checked = checked;
    update();
  };
  accept.onclick = reject.onclick = async ({ target }) => {
    if (byId('changes').ariaBusy) return;
    byId('changes').ariaBusy = 'true';
    tell();
    const outcome = await decide(
      change,
      ticked(documents),
      target.value,
      (text) => (note.textContent = text),
    );
    remember({ open: '' });
    await refresh().catch(tell);
    byId('changes').ariaBusy = null;
    note.textContent = '';
    byId('outcome').textContent = outcome;
    // The button that had the focus is gone, and the next change is the likeliest next step.
    (byId('changes').querySelector('summary') ?? byId('search')).focus();
  };
  update();
  return form;
}

function rowOf(change, refresh) {
  const { original, text, places, documents } = change;
  const [removed, added] = [original, text].map((words, at) =>
    words ? make(at ? 'ins' : 'del', {}, words) : '',
  );
  const summary = make(
    'summary',
    {},
    make('span', { dir: 'auto' }, removed, original && text ? ' → ' : '', added),
    ' ',
    make('small', {}, `${counted(places, 'place')} in ${counted(documents, 'file')}`),
  );
  const row = make('details', { name: 'change' }, summary);
  row.open = memory.open === change.id;
  row.ontoggle = async () => {
    if (row.isConnected && (row.open || memory.open === change.id))
      remember({ open: row.open ? change.id : '' });
    if (!row.open || row.querySelector('.places')) return;
    row.querySelector('form')?.remove();
    const waiting = row.appendChild(make('form', {}, make('small', {}, 'Finding the places…')));
    try {
      waiting.replaceWith(await formOf(change, refresh));
    } catch (problem) {
      row.open = false;
      tell(problem);
    }
  };
  return row;
}

/** `refresh` reads the open work again, and calls this with what is left. */
export function showChanges(changes, refresh) {
  const rows = changes.map((change) => rowOf(change, refresh));
  for (const row of memory.showsAll ? [] : rows.slice(SHOWN_AT_FIRST)) row.hidden = true;
  byId('repeated').hidden = !rows.length;
  byId('changes').replaceChildren(...rows);
  Object.assign(byId('all-changes'), {
    hidden: !rows.some(({ hidden }) => hidden),
    textContent: `Show all ${rows.length}`,
    onclick({ target }) {
      remember({ showsAll: (target.hidden = true) });
      for (const row of rows) row.hidden = false;
      rows[SHOWN_AT_FIRST].querySelector('summary').focus();
    },
  });
}
