// The buttons and the comparison above the editor. Nothing here asks a model.
const byId = (id) => document.getElementById(id);
const COLLEAGUE = 'Demo colleague';

/** A fixed rule that answers as a model would: with the order of the rows, and none of their words. */
function sortByLastColumn({ segments }) {
  const cells = segments.filter(({ cell }) => cell?.table === 1 && cell.row > 1);
  const column = Math.max(...cells.map(({ cell }) => cell.column));
  const amountOf = ({ text }) => Number(text.replace(/<[^>]*>|[^\d.]/g, ''));
  const last = cells.filter(({ cell }) => cell.column === column);
  const sorted = last.toSorted((a, b) => amountOf(b) - amountOf(a));
  if (sorted.every((segment, at) => segment === last[at]))
    return { demo: true, message: 'My fixed rule finds no table to sort by its last column.' };
  const operation = {
    type: 'order-rows',
    segments: sorted.map(({ id }) => id),
    reason: 'The highest cost first.',
  };
  return { demo: true, operations: [operation] };
}

function suggestAsColleague(editor) {
  const { userName } = editor;
  const earlier = editor.review.getSuggestions().find(({ author }) => author === COLLEAGUE);
  if (earlier) return earlier;
  editor.userName = COLLEAGUE;
  try {
    const { id } = editor.review.addSuggestion({ quote: 'for a second.', text: 'for a second year.' });
    return editor.review.reply(id, 'I had to read this twice.');
  } finally {
    editor.userName = userName;
  }
}

async function scrollTo(editor, { id }) {
  // The drawer loads on first use, and then makes the text narrower, or covers its foot.
  const isDrawn = () =>
    editor.shadowRoot.querySelector('ai-review-drawer')?.shadowRoot?.querySelector('[part~=card]');
  for (let frames = 0; frames < 300 && !isDrawn(); frames++) await new Promise(requestAnimationFrame);
  editor.shadowRoot
    .querySelector(`.ck-content [data-suggestion="${id}"]`)
    ?.scrollIntoView({ block: 'center' });
}

export function offerTour(editor, showProblem) {
  const attempt = (action) => async () => {
    showProblem();
    try {
      const suggestion = await action();
      editor.review.openReviewPanel();
      if (suggestion) await scrollTo(editor, suggestion);
    } catch ({ code, message }) {
      showProblem(
        code === 'quote-not-found' ? 'That suggestion is about the sample. Press Reset first.' : message,
      );
    }
  };
  editor.aiToolkit.registerAction({ id: 'sort-table', title: 'Sort the table', target: 'document' });
  editor.addEventListener('ai-request', ({ detail: { request, respondWith } }) => {
    if (request.actionId === 'sort-table') respondWith(sortByLastColumn(request));
  });
  byId('sort').onclick = attempt(async () => (await editor.aiToolkit.runQuickAction('sort-table'))[0]);
  byId('colleague').onclick = attempt(() => suggestAsColleague(editor));
}

let latestComparison = 0;

/** Shows how `editor.value` differs from what the editor was given. `format` is HTML or Markdown. */
export async function showDifference(given, now, format) {
  const comparison = ++latestComparison;
  const summary = byId('difference').querySelector('summary');
  const shown = byId('difference').querySelector('pre');
  const { htmlDiff } = given === now ? {} : await import('/dist/demo/html-diff.js');
  if (comparison !== latestComparison) return;
  const { nodes = [], kept } = htmlDiff?.(given, now) ?? {};
  const count = (number) => number.toLocaleString('en');
  shown.replaceChildren(...nodes);
  shown.hidden = !nodes.length;
  if (given === now) summary.textContent = `The ${format} is exactly as it was given`;
  else if (kept === undefined) summary.textContent = `The ${format} is too different to compare`;
  else {
    const share = `${kept === given.length ? 'all' : `${count(kept)} of the`} ${count(given.length)}`;
    const added = now.length > kept ? `, and ${count(now.length - kept)} more` : '';
    summary.textContent = `The ${format} still has ${share} characters it was given${added}`;
  }
}
