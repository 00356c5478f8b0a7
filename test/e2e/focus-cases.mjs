// Every dialog, menu, balloon and panel, and every way out of each. `focus.test.mjs` goes through this table.

const filler = (from, count) =>
  Array.from({ length: count }, (_, at) => `<p>Filler line ${from + at}.</p>`).join('');
const PIXEL = 'data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7';

export const DOCUMENT = `<h2>Title</h2>${filler(1, 20)}<p>Elsewhere.</p>${filler(21, 3)}<p>Before. Teh cat sat. After.</p>
<p>See <a href="/guide">the guide</a> now.</p><p>Dot <img src="${PIXEL}" alt="dot" width="30" height="30"> end.</p>
<table><tbody><tr><td>Cell words here</td><td>Other</td></tr></tbody></table>${filler(24, 30)}`;

// Where the writer is, with « and » around the selection, and ¤ for an image. The outcomes below replace the same text.
const WORDS = 'Before. «Teh cat sat.» After.';
const CARET = 'Before. Teh cat sat.«» After.';
const LINE_END = 'After.«»';
const IMAGE = 'Dot «¤» end.';
const CELL = 'Cell «words» here';

/** The selection was as before, so the typed letters took its place. */
const AS_BEFORE = undefined;
const AFTER_RESULT = 'Before. The dog ran.ZZ After.';
const AFTER_WORDS = 'Before. Teh cat sat.ZZ After.';
const AFTER_FIX = 'Before. Teh cats sat.ZZ After.';
const [ACCEPTED, REJECTED] = ['Before. Teh catsZZ sat. After.', 'Before. Teh ZZcat sat. After.'];

const steps =
  (...list) =>
  async (page) => {
    for (const step of list) await step(page);
  };
const keys = (...names) => steps(...names.map((name) => (page) => page.keyboard.press(name)));
const type = (text) => (page) => page.keyboard.type(text);
/** A visible button or option, by its label. `getByRole` would take most of the test's time. */
function control(scope, name) {
  const all = scope.locator('button, [role="option"]');
  const byText = all.filter({ hasText: typeof name === 'string' ? new RegExp(`^\\s*${name}\\s*$`) : name });
  const named = typeof name === 'string' ? byText.or(scope.locator(`button[aria-label="${name}"]`)) : byText;
  return named.filter({ visible: true }).last();
}
const click = (...names) => steps(...names.map((name) => (page) => control(page, name).click()));
const clickUntil = (name, event) => (page) => Promise.all([page.waitForEvent(event), click(name)(page)]);
const doubleClick = (name) => (page) => control(page, name).dblclick();
const shown = (selector) => (page) => page.locator(selector).filter({ visible: true }).first().waitFor();
const focusIn = (selector) => shown(`:is(${selector}):focus-within`);
const clickIn = (selector, name) => (page) => control(page.locator(selector), name).click();

/** Moves with `key` until a control has the focus. */
const reach =
  (name, key = 'Tab') =>
  async (page) => {
    const target = await control(page, name).elementHandle();
    for (let count = 0; !(await target.evaluate((element) => element.matches(':focus'))); count++) {
      if (count > 40) throw new Error(`${key} does not reach ${name}.`);
      await page.keyboard.press(key);
    }
  };
const enter = (name, key) => steps(reach(name, key), keys('Enter'));
const holdEnter = async ({ keyboard }) => {
  for (let count = 0; count < 4; count++) await keyboard.down('Enter');
  await keyboard.up('Enter');
};
const clickElsewhere = (page) =>
  page.getByText('Elsewhere.', { exact: true }).click({ position: { x: 200, y: 8 } });

const ESCAPE = { Escape: [keys('Escape'), AS_BEFORE] };
const CLICK_AWAY = { 'a click in the text': [clickElsewhere, { 'Elsewhere.': 'Elsewhere.ZZ' }] };
const byBoth = (name, outcome, key) => ({
  [`${name} by mouse`]: [click(name), outcome],
  [`${name} by keyboard`]: [enter(name, key), outcome],
});
const fromMenu = (name, outcome, ...then) => ({
  [`${name} by mouse`]: [steps(click('More actions', name), ...then), outcome],
  [`${name} by keyboard`]: [steps(enter('More actions'), enter(name, 'ArrowDown'), ...then), outcome],
});

const askAi = steps(keys('Control+j'), focusIn('.instruction'));
const generate = steps(type('mend it\n'), shown('.dialog .actions'));
const chat = steps(click('AI Chat'), focusIn('.composer'));
const suggest = (page) =>
  page.evaluate(() => window.editor.aiToolkit.runQuickAction('proofread').then(() => {}));
const pasteUnknownImage = (page) =>
  page.locator('.ck-content').evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File(['?'], 'a.heic', { type: 'image/heic' }));
    text.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  });
const saveRevision = (page) =>
  page.evaluate(() => window.editor.revisions.save({ name: 'Kept' }).then(() => {}));
const chooseRevision = (page) => page.getByRole('radio', { name: /^Kept/ }).first().click();
const selectionMenu = shown('.rte-selection-menu');
const dropdown = (name, at = WORDS, ways = {}) => ({
  at,
  open: steps(click(name), shown('.ck-dropdown__panel-visible')),
  ways: { ...ESCAPE, 'its button': [click(name), AS_BEFORE], ...ways },
});

/** For each: where the writer is, how it opens, and for each way out, what that text reads after `ZZ` is typed. */
export const CASES = {
  'Ask AI with a result': {
    at: WORDS,
    open: steps(askAi, generate),
    ways: {
      ...byBoth('Apply', AFTER_RESULT),
      'a double click on Apply': [doubleClick('Apply'), AFTER_RESULT],
      'Enter held on Apply': [steps(reach('Apply'), holdEnter), AFTER_RESULT],
      'Apply after an edit': [
        steps(click('Edit'), focusIn('.result-field'), type(' Far.'), keys('Control+Enter')),
        'Before. The dog ran. Far.ZZ After.',
      ],
      'Retry, then Escape': [steps(click('Retry'), shown('.dialog .actions'), keys('Escape')), AS_BEFORE],
      ...ESCAPE,
      ...byBoth('Reject', AS_BEFORE),
      ...byBoth('Close', AS_BEFORE, 'Shift+Tab'),
      'Escape from its menu': [steps(click('More actions'), keys('Escape', 'Escape')), AS_BEFORE],
      ...fromMenu('Replace selection', AFTER_RESULT),
      ...fromMenu('Insert below', 'Before. Teh cat sat. After.The dog ran.ZZ'),
      ...fromMenu('Send to review', AFTER_WORDS),
      ...fromMenu('Send to chat', AFTER_WORDS, focusIn('ai-chat-panel'), keys('Escape')),
      'Apply after typing elsewhere': [
        steps(clickElsewhere, type('!'), click('Apply')),
        { 'Elsewhere.': 'Elsewhere.!', [WORDS]: AFTER_RESULT },
      ],
    },
  },
  'Ask AI from the selection menu': {
    at: WORDS,
    onPhone: true,
    open: steps(
      selectionMenu,
      clickIn('.rte-selection-menu', 'Ask AI'),
      click(/^Give an instruction/),
      focusIn('.instruction'),
    ),
    ways: {
      Apply: [steps(generate, click('Apply')), AFTER_RESULT],
      ...ESCAPE,
      Close: [click('Close'), AS_BEFORE],
      'Stop, then Escape': [steps(type('wait\n'), click('Stop'), keys('Escape')), AS_BEFORE],
    },
  },
  'Ask AI in a table cell': {
    at: CELL,
    open: askAi,
    ways: { Apply: [steps(generate, click('Apply')), 'Cell The dog ran.ZZ here'], ...ESCAPE },
  },
  'Write with AI': {
    at: CARET,
    open: steps(click('Write with AI'), focusIn('.instruction'), generate),
    ways: {
      ...byBoth('Insert', 'Before. Teh cat sat.The dog ran.ZZ After.'),
      'Discard, then Escape': [steps(click('Discard'), keys('Escape')), AS_BEFORE],
      'its toolbar button': [click('Write with AI'), AS_BEFORE],
      ...ESCAPE,
    },
  },
  chat: {
    at: WORDS,
    open: steps(chat, type('Better?\n'), shown('.reply-actions')),
    ways: {
      ...byBoth('Apply', AFTER_RESULT, 'Shift+Tab'),
      Replace: [click('Replace selection'), AFTER_RESULT],
      Insert: [click('Insert'), 'Before. Teh cat sat.The dog ran.ZZ After.'],
      ...ESCAPE,
      Close: [click('Close'), AS_BEFORE],
      'its toolbar button': [click('AI Chat'), AS_BEFORE],
      'Escape on a tab': [steps((page) => control(page, /^\s*Chat/).focus(), keys('Escape')), AS_BEFORE],
    },
  },
  'review drawer': {
    at: WORDS,
    open: steps(click('AI Review'), focusIn('ai-review-drawer')),
    ways: {
      ...ESCAPE,
      Close: [click('Close'), AS_BEFORE],
      'its toolbar button': [click('AI Review'), AS_BEFORE],
    },
  },
  'review drawer with a card': {
    at: WORDS,
    open: steps(suggest, click('AI Review'), focusIn('.card')),
    ways: {
      'Accept, then Escape': [steps(click('Accept'), keys('Escape')), AFTER_FIX],
      'Accept by keyboard, then Escape': [keys('Alt+Enter', 'Escape'), AFTER_FIX],
      'Reject, then Close': [click('Reject', 'Close'), AS_BEFORE],
      'Escape from its menu, and again': [steps(click('More actions'), keys('Escape', 'Escape')), AS_BEFORE],
    },
  },
  'comment box': {
    at: WORDS,
    open: steps(keys('Control+Alt+m'), focusIn('ai-review-drawer textarea'), type('A note')),
    ways: { ...ESCAPE, Enter: [keys('Enter'), AFTER_WORDS], ...byBoth('Cancel', AS_BEFORE) },
  },
  history: {
    at: WORDS,
    open: steps(click('Revision history'), shown('rte-revision-history :focus')),
    ways: { ...ESCAPE, Close: [click('Close'), AS_BEFORE] },
  },
  notice: {
    at: WORDS,
    open: steps(pasteUnknownImage, shown('.rte-notices button')),
    ways: { Dismiss: [click('Dismiss'), AS_BEFORE] },
  },
  'history with a revision': {
    at: CARET,
    open: steps(saveRevision, type('Oops'), click('Revision history'), shown('rte-revision-history :focus')),
    ways: {
      Restore: [steps(chooseRevision, click(/^\s*Restore this/), shown('.ck-content:focus')), AS_BEFORE],
    },
  },
  'suggestion balloon': {
    at: 'Before. Teh «cat» sat. After.',
    open: steps(suggest, keys('Alt+ArrowDown'), shown('.rte-balloon')),
    ways: {
      ...byBoth(/^Accept/, ACCEPTED),
      'Alt+Enter': [keys('Alt+Enter'), ACCEPTED],
      'a double click on Accept': [doubleClick(/^Accept/), ACCEPTED],
      ...byBoth(/^Reject/, REJECTED),
      Escape: [keys('Escape'), REJECTED],
      'Escape from its buttons': [keys('Tab', 'Escape'), REJECTED],
    },
  },
  'selection menu': {
    at: WORDS,
    onPhone: true,
    open: selectionMenu,
    ways: {
      ...ESCAPE,
      'Escape from its buttons': [keys('Alt+F10', 'Escape'), AS_BEFORE],
      Bold: [clickIn('.rte-selection-menu', 'Bold'), AS_BEFORE],
      'Escape from its Ask AI menu': [
        steps(clickIn('.rte-selection-menu', 'Ask AI'), keys('Escape')),
        AS_BEFORE,
      ],
      'a quick action': [steps(clickIn('.rte-selection-menu', 'Ask AI'), click('Shorten')), AS_BEFORE],
    },
  },
  'slash menu': {
    at: LINE_END,
    open: steps(type('\n/'), shown('.rte-slash-menu')),
    ways: {
      Escape: [keys('Escape'), 'After./ZZ'],
      Enter: [type('quote\n'), AS_BEFORE],
      'a click': [click('Bulleted List'), AS_BEFORE],
      'Write with AI, then Escape': [
        steps(click('Write with AI'), focusIn('.instruction'), keys('Escape')),
        AS_BEFORE,
      ],
    },
  },
  'link form': {
    at: WORDS,
    onPhone: true,
    open: steps(keys('Control+k'), focusIn('.ck-link-form')),
    ways: { ...ESCAPE, Enter: [type('example.com\n'), AFTER_WORDS], ...CLICK_AWAY },
  },
  'link balloon': {
    at: 'See the gu«»ide now.',
    open: steps(keys('Control+k'), shown('.ck-link-toolbar')),
    ways: {
      ...ESCAPE,
      Unlink: [click('Unlink'), AS_BEFORE],
      'Edit, then Escape': [steps(click('Edit link'), focusIn('.ck-link-form'), keys('Escape')), AS_BEFORE],
    },
  },
  'table toolbar': {
    at: CELL,
    open: steps(click('Column'), shown('.ck-dropdown__panel-visible')),
    ways: {
      ...ESCAPE,
      'a choice': [click('Insert column right'), AS_BEFORE],
    },
  },
  'image toolbar': {
    at: IMAGE,
    open: steps(click('Change image text alternative'), focusIn('.ck-text-alternative-form')),
    ways: { ...ESCAPE, Enter: [type('A dot\n'), AS_BEFORE], ...CLICK_AWAY },
  },
  'image properties': {
    at: IMAGE,
    open: steps(click('Image properties'), focusIn('dialog.rte-form')),
    ways: { ...ESCAPE, Cancel: [click('Cancel'), AS_BEFORE], Save: [click('Save'), AS_BEFORE] },
  },
  'image address form': {
    at: CARET,
    open: steps(click('Insert image'), click(/via URL/), focusIn('.ck-image-insert-url')),
    ways: { ...ESCAPE, Cancel: [click('Cancel'), AS_BEFORE] },
  },
  'Word files': {
    at: WORDS,
    open: steps(),
    ways: {
      export: [clickUntil('Export to Word', 'download'), AS_BEFORE],
      'an import with no file chosen': [clickUntil('Import a Word file', 'filechooser'), AS_BEFORE],
    },
  },
  'find and replace': {
    at: WORDS,
    open: steps(keys('Control+f'), focusIn('.ck-find-and-replace-form'), type('Other')),
    ways: { ...ESCAPE, Close: [click('Close'), AS_BEFORE], ...CLICK_AWAY },
  },
  'keyboard help': {
    at: WORDS,
    open: steps(keys('Alt+0'), focusIn('.ck-dialog')),
    ways: { ...ESCAPE, Close: [click('Close'), AS_BEFORE] },
  },
  'placeholder text': {
    at: CARET,
    open: steps(click('Insert placeholder text'), focusIn('dialog.rte-form')),
    ways: { ...ESCAPE, ...byBoth('Cancel', AS_BEFORE) },
  },
  'full screen': {
    at: WORDS,
    open: click('Enter fullscreen mode'),
    ways: {
      'its button': [click('Leave fullscreen mode'), AS_BEFORE],
      Escape: [steps(selectionMenu, keys('Escape', 'Escape')), AS_BEFORE],
    },
  },
  'source view': {
    at: WORDS,
    open: steps(click('Source'), focusIn('.ck-source-editing-area')),
    ways: { 'its button': [click('Source'), AS_BEFORE] },
  },
  toolbar: {
    at: CARET,
    open: keys('Alt+F10'),
    ways: {
      ...ESCAPE,
      'Escape from a menu, and again': [
        steps(keys('ArrowDown'), shown('.ck-dropdown__panel-visible'), keys('Escape', 'Escape')),
        AS_BEFORE,
      ],
      Tab: [keys('Tab'), AS_BEFORE],
      Bold: [enter('Bold', 'ArrowRight'), AS_BEFORE],
    },
  },
  'Ask AI menu': dropdown('Ask AI', CARET),
  'heading menu': dropdown('Paragraph', WORDS, { 'a choice': [click('Heading 3'), AS_BEFORE] }),
  'mode menu': dropdown(/^Editing/, WORDS),
  'colour menu': dropdown('Font Color', WORDS, {
    'a choice': [(page) => page.locator('.ck-color-grid__tile').first().click(), AS_BEFORE],
  }),
  'alignment menu': dropdown('Text alignment', WORDS, { 'a choice': [click('Align center'), AS_BEFORE] }),
  'table menu': dropdown('Insert table', LINE_END, { 'a size': [keys('Enter'), AS_BEFORE] }),
};
