import { pageWith } from './support.mjs';

export const TEXT = '<p>The first one.</p><p>A <a href="/x">second</a> one.</p><p>The third one.</p>';
export const tokenOf = (user) => `the-token-of-${user}`.padEnd(40, '-');

export async function open(page, origin, user, options) {
  await page.goto(`${origin}/dist/cdn/`);
  await page.setContent(pageWith(''));
  await page.evaluate(
    async (options) => {
      await customElements.whenDefined('rte-editor');
      window.editor = Object.assign(document.createElement('rte-editor'), options);
      window.errors = [];
      window.editor.addEventListener('rte-error', ({ detail }) => window.errors.push(detail.error.code));
      document.querySelector('main').append(window.editor);
      await window.editor.ready;
      await window.editor.review.loadSuggestionLedger();
      await window.editor.ready;
    },
    {
      value: TEXT,
      userName: 'A claim',
      aiToolkitEnabled: false,
      reviewEnabled: true,
      aiToolkitHeaders: { authorization: `Bearer ${tokenOf(user)}` },
      aiToolkitPersistenceKey: 'doc',
      aiToolkitSuggestionLedgerUrl: '/api/ai/ledger',
      aiToolkitReviewLogUrl: '/api/ai/review-log',
      // Longer than the test may take, so only a stream can bring a change.
      aiToolkitReviewSyncInterval: 3_600_000,
      ...options,
    },
  );
  return page;
}

export const call = (page, method, ...given) =>
  page.evaluate(([method, given]) => window.editor.review[method](...given), [method, given]);
export const queueOf = async (page) =>
  (await call(page, 'getSuggestions', 'all'))
    .map(({ id, text, status, author, decidedBy, replies }) => ({
      id,
      text,
      status,
      author,
      decidedBy,
      replies,
    }))
    .sort((a, b) => a.id.localeCompare(b.id));
export const untilQueueHas = (page, words) =>
  page.waitForFunction(
    (words) => JSON.stringify(window.editor.review.getSuggestions('all')).includes(words),
    words,
  );

export async function typeAfter(page, block, text) {
  await page.waitForFunction(() => !window.editor.isReadOnly);
  await page.evaluate((block) => {
    const { model } = window.editor.editor;
    window.editor.focus();
    model.change((writer) => writer.setSelection(model.document.getRoot().getChild(block), 'end'));
  }, block);
  await page.keyboard.type(text);
}
