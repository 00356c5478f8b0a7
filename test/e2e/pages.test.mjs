import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { collapseWith, newPage, pageWith, press, startSite, valueOf, visit } from './support.mjs';

const EDITOR = '<rte-editor id="editor" height="90" value="<p>word is very good.</p>"></rte-editor>';
const inline = (tag, path, attributes = '') =>
  `<${tag} ${attributes}>${readFileSync(`node_modules/${path}`, 'utf8')}</${tag}>`;
const open = async (t, body, options) =>
  visit(await newPage(t, options), `${await startSite(t, pageWith(body))}/page`);

/** Playwright clicks only what is visible and not covered, and types wherever the focus is. */
async function linkAndAsk(page) {
  await page.locator('.ck-editor__editable p').dblclick({ position: { x: 12, y: 12 } });
  await page.keyboard.press('Control+b');
  await page.keyboard.press('Control+k');
  await page.getByLabel('Link URL').click();
  await page.keyboard.type('/to');
  const background = await page
    .locator('.ck-balloon-panel:has(.ck-link-form)')
    .evaluate((balloon) => getComputedStyle(balloon).backgroundColor);
  await page.keyboard.press('Enter');
  await collapseWith(page, 'Control+End');
  await press(page, 'Ask AI');
  await page.getByRole('menuitem', { name: 'Justify edit' }).click();
  await page.locator('.rte-removed').click();
  await press(page, 'Reject');
  await page.keyboard.press('Control+j');
  await page.getByRole('textbox', { name: 'Instruction' }).click();
  await page.keyboard.type('tighter\n');
  await press(page, 'Apply');
  assert.deepEqual(
    [await valueOf(page), background],
    ['<p><a href="/to"><strong>word</strong></a> is good.</p>', 'rgb(255, 255, 255)'],
  );
}

const places = {
  'another element’s shadow root': `<div id="host"><template shadowrootmode="open">${EDITOR}</template></div><script>var editor = host.shadowRoot.firstChild</script>`,
  'a modal dialog': `<dialog id="box" style="width:600px">${EDITOR}</dialog><script>box.showModal()</script>`,
  'a popover': `<div id="box" popover style="width:600px">${EDITOR}</div><script>box.showPopover()</script>`,
  'a box that clips': `<div style="overflow:hidden;transform:translate(40px,60px);width:600px">${EDITOR}</div>`,
  'a Bootstrap modal': `${inline('style', 'bootstrap/dist/css/bootstrap.min.css')}${inline('script', 'bootstrap/dist/js/bootstrap.bundle.min.js')}
    <div class="modal" id="box" tabindex="-1"><div class="modal-dialog modal-lg"><div class="modal-content">${EDITOR}</div></div></div>
    <script>new bootstrap.Modal(box).show()</script>`,
};
for (const [place, body] of Object.entries(places)) {
  test(`in ${place}, Bold, the link field and Ask AI are visible and keep the focus`, async (t) =>
    linkAndAsk(await open(t, body)));
}

for (const [policy, header] of Object.entries({
  'a self-only Content-Security-Policy': "default-src 'self'",
  'Trusted Types': "default-src 'self'; require-trusted-types-for 'script'",
})) {
  test(`under ${policy} it works, styled, with no violation`, async (t) => {
    const page = await newPage(t);
    await page.addInitScript(() => {
      window.violations = [];
      addEventListener(
        'securitypolicyviolation',
        (event) => window.violations.push(`${event.violatedDirective} ${event.sample}`),
        true,
      );
    });
    await visit(
      page,
      `${await startSite(t, pageWith(EDITOR), undefined, { 'content-security-policy': header })}/page`,
    );
    await linkAndAsk(page);
    await press(page, 'AI Chat');
    await press(page, 'Summarize this');
    await page.locator('.assistant li').waitFor();
    assert.deepEqual(await page.evaluate(() => window.violations), []);
  });
}

test('back and forward on a Turbo page leave exactly one working editor', async (t) => {
  const page = await open(
    t,
    `${inline('script', '@hotwired/turbo/dist/turbo.es2017-umd.js', 'data-turbo-eval="false" data-turbo-suppress-warning')}<a href="/page?next">Next</a>${EDITOR}`,
  );
  const navigate = async (go) => {
    await page.evaluate(
      () =>
        void (window.loaded = new Promise((resolve) =>
          addEventListener('turbo:load', resolve, { once: true }),
        )),
    );
    await go();
    await page.evaluate(() => window.loaded.then(() => window.editor.ready));
  };
  await navigate(() => page.getByText('Next').click());
  for (const go of ['back', 'forward']) await navigate(() => page.evaluate((go) => history[go](), go));
  assert.equal(await page.locator('.ck-editor').count(), 1);
  await linkAndAsk(page);
});

test('created in a hidden tab and then shown, its toolbar is not folded away', async (t) => {
  const page = await open(t, `<div id="tab" hidden>${EDITOR}</div>`);
  await page.evaluate(() => (window.tab.hidden = false));
  await page.getByRole('button', { name: 'Block quote' }).waitFor();
  assert.equal(await page.getByRole('button', { name: 'Show more items' }).count(), 0);
});

test('CKEditor’s badge covers neither Accept nor Reject', async (t) => {
  const page = await open(
    t,
    '<rte-editor id="editor" height="60" style="width:340px" value="<p>It ends with a line of very very odd.</p>"></rte-editor>',
  );
  await page.evaluate(() => window.editor.aiToolkit.runQuickAction('rewrite'));
  await page.locator('.rte-removed').first().click();
  await page.locator('.ck-powered-by').waitFor({ state: 'attached' });
  for (const name of ['Accept', 'Reject', 'Accept all', 'Reject all']) {
    const isOnTop = (button) => {
      const { left, right, top, bottom } = button.getBoundingClientRect();
      const corners = [left + 4, right - 4].flatMap((x) =>
        [top + 4, bottom - 4].map((y) => button.getRootNode().elementFromPoint(x, y)),
      );
      return corners.every((element) => !element.closest('.ck-powered-by-balloon'));
    };
    assert.ok(await page.getByRole('button', { name, exact: true }).evaluate(isOnTop), name);
  }
});

const layouts = {
  'a 360 px phone': [EDITOR, { viewport: { width: 360, height: 700 } }],
  'a 500 px column': [`<div style="width:500px;margin-left:600px">${EDITOR}</div>`],
  'a right-to-left German page': [
    `<div dir="rtl" lang="de">${EDITOR}</div>`,
    { viewport: { width: 800, height: 700 } },
  ],
};
for (const [layout, [body, options]] of Object.entries(layouts)) {
  test(`on ${layout}, no panel sticks out or cuts off a button`, async (t) => {
    const page = await open(t, body, options);
    await page.evaluate(() => window.editor.aiToolkit.chat.sendMessage({ message: 'rewrite' }));
    for (const [panel, last] of [
      ['ReviewPanel', '.foot'],
      ['ChatPanel', '.reply-actions'],
      ['Dialog', '.actions'],
    ]) {
      await page.evaluate(
        (panel) => window.editor.aiToolkit[`open${panel}`]({ presetMode: 'rewrite', autoRun: true }),
        panel,
      );
      await page.locator(last).waitFor();
      const outside = await page.locator('.side-panel, .dialog').evaluate((box) => {
        const { left, right } = box.getBoundingClientRect();
        const sticksOut = (frame) =>
          frame.left < Math.max(0, left) - 1 || frame.right > Math.min(innerWidth, right) + 1;
        return [box, ...box.querySelectorAll('button, label')]
          .filter((part) => part.checkVisibility() && sticksOut(part.getBoundingClientRect()))
          .map((part) => part.className);
      });
      assert.deepEqual(outside, [], panel);
      await page.evaluate((panel) => window.editor.aiToolkit[`close${panel}`](), panel);
    }
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth > innerWidth), false);
  });
}

test('dark mode covers CKEditor’s own UI, and follows the system and then the page, live', async (t) => {
  const page = await open(t, EDITOR);
  const toolbarTurns = (color) =>
    page.waitForFunction(
      (color) => getComputedStyle(window.editor.editor.ui.view.toolbar.element).backgroundColor === color,
      color,
    );
  await page.emulateMedia({ colorScheme: 'dark' });
  await toolbarTurns('rgb(27, 31, 39)');
  await page.evaluate(() => (document.documentElement.dataset.colorScheme = 'light'));
  await toolbarTurns('rgb(255, 255, 255)');
  await page.evaluate(() => document.body.style.setProperty('--rte-surface', 'rgb(1, 2, 3)'));
  await toolbarTurns('rgb(1, 2, 3)');
});
