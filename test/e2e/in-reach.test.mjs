import assert from 'node:assert/strict';
import { test } from 'node:test';
import { newPage, pageWith, startSite, visit } from './support.mjs';

const LAPTOP = { width: 1280, height: 900 };
const PHONE = { width: 390, height: 800 };
const LONG = '<p>A line of a long document.</p>'.repeat(120);

async function open(t, viewport, value, attributes = '') {
  const style = '<style>body { max-width: 1120px; margin: auto; padding: 0 12px }</style>';
  const html = pageWith(
    `${style}<rte-editor id="editor" revision-history ${attributes} value="${value}"></rte-editor><p>Below</p>`,
  );
  return visit(await newPage(t, { viewport }), `${await startSite(t, html)}/page`);
}

/** Whether an element is wholly in the window, and a click on its middle or near its corners would reach it. */
function isInReach(node) {
  const { left, top, right, bottom, width } = node.getBoundingClientRect();
  const points = [
    [left + 4, top + 4],
    [right - 4, bottom - 4],
    [(left + right) / 2, (top + bottom) / 2],
  ];
  return width > 0 && points.every(([x, y]) => node.contains(node.getRootNode().elementFromPoint(x, y)));
}

async function assertInReach(locator, what) {
  for (let tries = 0; !(await locator.evaluate(isInReach)); tries++) {
    assert.ok(tries < 60, `${what} is out of reach.`);
    await locator.page().waitForTimeout(50);
  }
}

test('in every preset, formatting stays in reach beside the panel of a laptop, and undo on a phone', async (t) => {
  const page = await open(t, LAPTOP, '<p>Text</p>');
  await page.evaluate(() => window.editor.aiToolkit.openReviewPanel());
  await page.locator('.side-panel').waitFor();
  const check = async (toolbar, names) => {
    await page.evaluate((toolbar) => Object.assign(window.editor, { toolbar }).updateComplete, toolbar);
    await page.waitForTimeout(300);
    for (const name of names)
      await assertInReach(
        page.locator(`.ck-editor__top [data-cke-tooltip-text^="${name}"]`).first(),
        `${name} of "${toolbar}"`,
      );
  };
  for (const toolbar of ['basic', 'default', 'full'])
    await check(toolbar, ['Bold', 'Italic', 'Link', 'Bulleted List', 'Numbered List']);
  await page.setViewportSize(PHONE);
  for (const toolbar of ['full', 'default', 'basic', 'mobile']) await check(toolbar, ['Undo']);
});

for (const [device, viewport] of Object.entries({ laptop: LAPTOP, phone: PHONE })) {
  test(`on a ${device}, every kind of notice is in view in the middle of a long document`, async (t) => {
    const page = await open(t, viewport, `<p>First.</p>${LONG}`);
    await page.evaluate(() => window.editor.aiToolkit.openReviewPanel());
    await page.locator('.side-panel').waitFor();
    await page.evaluate(async () => {
      const { editor } = window;
      const save = () => Promise.reject(new Error('Disk gone'));
      editor.revisionHistory = { list: async () => [], load: async () => '', save };
      await editor.updateComplete;
      await editor.ready;
      editor.editor.execute('insertText', { text: 'Unsaved. ' });
      const proofread = (resolver) =>
        Object.assign(editor, { aiToolkitResolver: resolver }).aiToolkit.runQuickAction('proofread');
      await proofread(({ source }) => source.replace('First', 'One'));
      editor.aiToolkit.acceptAll();
      await proofread(({ source }) => source);
      scrollTo(0, 2000);
      editor.editor.plugins.get('RteNotices').show({ text: 'The upload failed.' });
    });
    for (const text of ['Disk gone', 'No changes suggested.', 'The upload failed.'])
      await assertInReach(
        page.locator('.note > span, .told, .rte-notice > span').filter({ hasText: text }),
        text,
      );
    assert.ok((await page.evaluate(() => scrollY)) > 1900);
  });

  test(`on a ${device}, the badge shows at the end of the text, and covers no control on the way there`, async (t) => {
    const table = '<figure class=table><table><tr><td>Last</td></tr></table></figure>';
    const page = await open(t, viewport, `<p>First.</p>${LONG}${table}`);
    await page.evaluate(() => window.editor.aiToolkit.addSuggestion({ quote: 'First', text: 'One' }));
    await page.locator('.ck-content td').click();
    const badge = page.locator('.ck-powered-by a');
    for (const [panel, shows] of [
      ['close', '.status-bar button'],
      ['open', '.foot button'],
    ]) {
      await page.evaluate((panel) => window.editor.aiToolkit[`${panel}ReviewPanel`](), panel);
      await page.locator(shows).first().waitFor();
      const covered = await badge.evaluate(async (link) => {
        const root = link.getRootNode();
        const found = [];
        for (let above = 480; above >= 0; above -= 15) {
          scrollTo(0, document.documentElement.scrollHeight - innerHeight - above);
          await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
          const { x, y, width, height } = link.getBoundingClientRect();
          const [top, ...below] = root.elementsFromPoint(x + width / 2, y + height / 2);
          if (link.contains(top))
            found.push(...below.filter((node) => node.matches('.footer, .side, .ck-widget, .ck-widget *')));
        }
        return found.map(({ className }) => className);
      });
      assert.deepEqual(covered, []);
      await assertInReach(badge, 'The badge');
    }
  });
}
