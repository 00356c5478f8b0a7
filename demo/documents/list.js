// The list of documents, with what is open in each.
import { showChanges } from './changes.js';
import { addressOf, ask, byId, counted, make, tell } from './page.js';

const searchable = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

function rowOf(document) {
  const { key, title, suggestions, comments } = document;
  const count = (number, noun) =>
    number ? [' ', make('span', { className: `count ${noun}s` }, counted(number, noun))] : [];
  const link = make(
    'a',
    { href: addressOf(document) },
    make('strong', {}, title),
    ' ',
    make('small', {}, title === key ? '' : key),
    ...count(suggestions, 'suggestion'),
    ...count(comments, 'comment'),
  );
  return {
    row: make('li', {}, link),
    words: searchable(`${title} ${key}`),
    isOpen: suggestions + comments > 0,
  };
}

let rows = [];

/** Hides the rows that are not sought. The search is kept in the address, so that Back and a reload return to it. */
function filter() {
  const [sought, isOnlyOpen] = [byId('search').value, byId('only-open').checked];
  const terms = searchable(sought).split(/\s+/);
  for (const { row, words, isOpen } of rows)
    row.hidden = (isOnlyOpen && !isOpen) || !terms.every((term) => words.includes(term));
  const nothing = sought.trim()
    ? `No file${isOnlyOpen ? ' with open work' : ''} matches “${sought.trim()}”.`
    : 'No file has open work.';
  byId('no-match').textContent = rows.length && rows.every(({ row }) => row.hidden) ? nothing : '';
  const query = new URLSearchParams({ ...(sought && { find: sought }), ...(isOnlyOpen && { open: 1 }) });
  history.replaceState(null, '', `/documents/${query.size ? `?${query}` : ''}`);
}

async function refresh() {
  const { documents, changes } = await ask('documents/work');
  const total = (name) => documents.reduce((sum, each) => sum + each[name], 0);
  rows = documents.map(rowOf);
  byId('documents').replaceChildren(...rows.map(({ row }) => row));
  byId('totals').textContent = documents.length
    ? `${counted(total('suggestions'), 'suggestion')} and ${counted(total('comments'), 'open comment')} in ${counted(documents.length, 'file')}`
    : '';
  byId('empty').hidden = documents.length > 0;
  showChanges(changes, refresh);
  filter();
}

export async function showList() {
  const query = new URLSearchParams(location.search);
  Object.assign(byId('search'), { value: query.get('find') ?? '', oninput: filter });
  Object.assign(byId('only-open'), { checked: query.has('open'), onchange: filter });
  byId('address').textContent = new URL('/api/mcp', location);
  await refresh();
  byId('listing').hidden = false;
  // Back may restore this page as it was, with the counts from before a file was reviewed.
  addEventListener('pageshow', ({ persisted }) => persisted && refresh().catch(tell));
}
