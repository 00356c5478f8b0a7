import assert from 'node:assert/strict';
import { test } from 'node:test';
import { newPage, pageWith, startSite, visit } from './support.mjs';

function comeAndGo(count) {
  const use = async () => {
    const options = {
      value: '<p>it is <a href="/x">late</a>.</p>',
      aiToolkitPersistenceKey: 'doc',
      draft: true,
      revisionHistory: true,
    };
    const element = document.body.appendChild(Object.assign(document.createElement('rte-editor'), options));
    await element.ready;
    element.focus();
    await element.aiToolkit.runQuickAction('proofread');
    element.aiToolkit.openReviewPanel();
    // Each panel is drawn every time, or Lit would make its templates at some later, random point.
    const drawn = async (tag, selector) => {
      while (!element.shadowRoot.querySelector(tag)?.shadowRoot.querySelector(selector))
        await new Promise(requestAnimationFrame);
    };
    await drawn('ai-review-drawer', '.card');
    element.aiToolkit.openChatPanel();
    await drawn('ai-chat-panel', 'textarea');
    element.aiToolkit.openDialog();
    await drawn('ai-ask-dialog', 'textarea');
    await element.aiToolkit.clearSuggestions();
    window.gone.push(new WeakRef(element.editor), new WeakRef(element));
    const destroyed = new Promise((resolve) => element.addEventListener('rte-state-change', resolve));
    element.remove();
    await destroyed;
  };
  window.gone ??= [];
  return Array.from({ length: count }).reduce((done) => done.then(use), Promise.resolve());
}

test(
  '100 editors that come and go leave no listener, node or growing heap',
  { timeout: 600_000 },
  async (t) => {
    // A transparent page has its layout and focus, but is not painted.
    const html = pageWith('<style>html { opacity: 0 }</style><rte-editor id="editor"></rte-editor>');
    const page = await visit(await newPage(t), `${await startSite(t, html)}/page`);
    const browser = await page.context().newCDPSession(page);
    const measure = async (count) => {
      await page.evaluate(comeAndGo, count);
      // Until the last timers have run out.
      await page.waitForTimeout(2500);
      for (let round = 0; round < 3; round++) await browser.send('HeapProfiler.collectGarbage');
      const alive = await page.evaluate(() => window.gone.filter((reference) => reference.deref()).length);
      return {
        alive,
        ...(await browser.send('Memory.getDOMCounters')),
        ...(await browser.send('Runtime.getHeapUsage')),
      };
    };
    const [before, after] = [await measure(20), await measure(100)];
    t.diagnostic(JSON.stringify({ before, after }));
    assert.deepEqual(
      [after.alive, after.jsEventListeners, after.nodes],
      [before.alive, before.jsEventListeners, before.nodes],
    );
    // Compiled code goes on growing a little. Each editor that stayed would take about 2 MB.
    assert.ok(
      after.usedSize - before.usedSize < 4_000_000,
      `The heap grew by ${after.usedSize - before.usedSize} bytes.`,
    );
  },
);
