// A writer uses the demo at random, with real keys and clicks, a slow model and reloads. After every step, each word
// that was typed and not deleted must still be there, and no more suggestions may be decided than the step decides.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { SEED } from '../support/seed.mjs';
import { aiHandler, collapseWith, newPage, startSite, visit } from './support.mjs';

const ROUNDS = 3;
/** Keys and buttons that neither delete nor decide anything. */
const MOVES = [
  ...['Escape', 'Escape', 'Control+j', 'Control+k', 'Control+f', 'Control+b', 'Alt+F10'].map((key) => ({
    key,
  })),
  ...['AI Review', 'AI Chat', 'Revision history', 'Ask AI', 'More actions', 'Close'].map((name) => ({
    name,
  })),
];
const SWAPS = { the: 'our', our: 'the', spring: 'autumn', autumn: 'spring', fact: 'truth', truth: 'fact' };

/** Swaps a common word for another, and so always has something to suggest. It never touches the writer's own words. */
async function slowModel({ segments = [], mode }) {
  await sleep(500);
  // Applying a result that equals a pending fix would accept that fix, so an instruction changes other words.
  const words = mode !== 'proofread' ? /\b(?:spring|autumn|fact|truth)\b/ : /\b(?:the|our)\b/;
  const swapped = (text) => text.replace(words, (word) => SWAPS[word]);
  return {
    message: mode === 'chat' ? 'Here you are.' : undefined,
    segments: segments.map(({ id, text }) => ({ id, text: swapped(text) })),
  };
}

class Writer {
  /** Where each word went, by the word: `text`, `suggestion` or `remark`. */
  words = new Map();
  #count = 0;
  /** Whether each suggestion that has been seen was decided, by its id. */
  #wasDecided = new Map();

  constructor(page) {
    this.page = page;
    this.keys = page.keyboard;
  }

  button(name, scope = this.page) {
    return scope.getByRole('button', { name, exact: true });
  }

  /** Its letters are those that accept, reject and edit a card in the drawer. */
  newWord(place) {
    const word = `rare${++this.#count}a`;
    this.words.set(word, place);
    return word;
  }

  /** Types without looking where the focus is. */
  async typeOn() {
    const isSuggesting = await this.page.evaluate(() => window.editor.editMode === 'suggest');
    await this.keys.type(` ${this.newWord(isSuggesting ? 'suggestion' : 'text')} `);
  }

  /** A button that is missing or covered is left alone. */
  async make({ key, name }) {
    if (key) return this.keys.press(key);
    const button = this.button(name).filter({ visible: true }).last();
    return (await button.count()) && button.click({ timeout: 2000 }).catch(() => {});
  }

  /** A word that is typed while the text has the focus must stay. Elsewhere its letters must decide nothing. */
  async typeBlindly() {
    await this.page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))),
    );
    if (await this.page.locator('.ck-editor__editable:focus').count()) await this.typeOn();
    else await this.keys.type('rare');
  }

  async closeAll() {
    await this.keys.press('Escape');
    const close = this.button('Close').filter({ visible: true }).last();
    while (await close.count()) await close.press('Enter');
  }

  /** Clicks the start of one of the sample's two long paragraphs. */
  async clickLineStart(dice) {
    const blocks = this.page.locator('.ck-content > p').filter({ hasText: /^(?:Last|Due to)/ });
    const block = blocks.nth(dice % (await blocks.count()));
    await block.evaluate((element) => element.scrollIntoView({ block: 'center' }));
    await block.click({ position: { x: 2, y: 8 } });
    await this.keys.press('Escape');
  }

  async clickIntoText(dice) {
    await this.clickLineStart(dice);
    await collapseWith(this.page, 'End');
  }

  async selectLine(dice) {
    await this.clickLineStart(dice);
    await collapseWith(this.page, 'Home');
    await this.keys.press('Shift+End');
    await this.page.waitForFunction(() => !window.editor.editor.model.document.selection.isCollapsed);
  }

  async openDrawer() {
    if (!(await this.page.locator('[part~=drawer]').isVisible())) await this.button('AI Review').click();
    await this.page.locator('[part~=drawer]').waitFor();
    return this.page.locator('[part~=drawer]');
  }

  async askAi(dice) {
    await this.selectLine(dice);
    await this.keys.press('Control+j');
    await this.page.getByRole('textbox', { name: 'Instruction' }).and(this.page.locator(':focus')).waitFor();
    await this.keys.type('a rarer phrase\n');
  }

  /** If the browser warns of unsaved work, the writer stays and tries again. A draft that is offered is restored. */
  async reload() {
    const { page } = this;
    const retry = (dialog) =>
      dialog
        .dismiss()
        .then(() => sleep(300))
        .then(start);
    const start = () => page.evaluate(() => void setTimeout(() => location.reload()));
    page.on('dialog', retry);
    await Promise.all([page.waitForEvent('load'), start()]);
    page.off('dialog', retry);
    await page.waitForFunction(() => document.getElementById('sort').onclick);
    if (await this.button('Restore them').isVisible()) await this.button('Restore them').click();
  }

  /** The document and its queue, with only what the checks need. */
  read() {
    return this.page.evaluate(() => ({
      value: window.editor.value,
      queue: window.editor.aiToolkit
        .getSuggestions('all')
        .map(({ id, status, origin, withdrawn, text, ...rest }) => ({
          id,
          isDecided: ['accepted', 'rejected'].includes(status) && !withdrawn,
          status,
          typed: origin === 'person' && !withdrawn ? text : '',
          all: JSON.stringify([text, rest]),
        })),
    }));
  }

  lostWords({ value, queue }) {
    const isThere = (word, place) =>
      place === 'remark'
        ? queue.some(({ all }) => all.includes(word))
        : value.includes(word) ||
          (place === 'suggestion' &&
            queue.some(({ typed, status }) => status !== 'accepted' && typed?.includes(word)));
    return [...this.words].filter(([word, place]) => !isThere(word, place));
  }

  async check({ decides = 0, decidesItsOwn = false } = {}) {
    let state = await this.read();
    // Rejecting a typed suggestion deletes its words. A rejection that nobody meant fails the count below.
    for (const { typed, status } of state.queue)
      for (const word of this.words.keys())
        if (status === 'rejected' && typed?.includes(word)) this.words.delete(word);
    // A typed suggestion reaches the queue once typing has paused.
    for (let tries = 0; tries < 50 && this.lostWords(state).length; tries++)
      state = await sleep(100).then(() => this.read());
    assert.deepEqual(this.lostWords(state), []);
    const decided = state.queue.filter(
      ({ id, isDecided }) => isDecided && !(this.#wasDecided.get(id) ?? decidesItsOwn),
    );
    assert.equal(decided.length, decides, `Decided: ${JSON.stringify(decided)}`);
    for (const { id, isDecided } of state.queue) this.#wasDecided.set(id, isDecided);
  }
}

/** Each step gets a random whole number, and returns what it deliberately decided, if anything. */
const STEPS = {
  async 'write in a paragraph'(writer, dice) {
    await writer.clickIntoText(dice);
    await writer.typeOn();
  },

  async 'start a paragraph, undo and redo'(writer) {
    await writer.clickIntoText(0);
    await collapseWith(writer.page, 'Control+End');
    await writer.keys.press('Enter');
    await writer.typeOn();
    for (const key of ['Control+z', 'Control+y']) await writer.keys.press(key);
  },

  async 'type a word and delete it'(writer, dice) {
    await writer.clickIntoText(dice);
    await writer.typeOn();
    await writer.keys.type('oops');
    for (let count = 0; count < 4; count++) await writer.keys.press('Backspace');
  },

  async 'type on while the model proofreads'(writer, dice) {
    await writer.clickIntoText(dice);
    await writer.button('Ask AI').first().click();
    const answered = writer.page.waitForResponse(/\/api\/ai\b/);
    await writer.page.getByRole('menuitem', { name: 'Proofread' }).click();
    await writer.typeOn();
    await answered;
    await writer.button('Stop').waitFor({ state: 'hidden' });
    await writer.typeOn();
  },

  async 'ask AI, write elsewhere meanwhile, apply and type on'(writer, dice) {
    await writer.askAi(dice >> 1);
    if (dice % 2) {
      await writer.page.locator('.ck-content h1').click({ position: { x: 2, y: 8 } });
      await writer.keys.press('End');
      await writer.typeOn();
    }
    const dialog = writer.page.locator('[part~=dialog]');
    await writer.button('Apply', dialog).dblclick();
    await writer.typeOn();
    return { decidesItsOwn: true };
  },

  async 'ask AI and leave before it answers'(writer, dice) {
    await writer.askAi(dice);
    await writer.keys.press('Escape');
    await collapseWith(writer.page, 'ArrowRight');
    await writer.typeOn();
  },

  async 'comment and type on'(writer, dice) {
    await writer.selectLine(dice);
    await writer.keys.press('Control+Alt+m');
    await writer.page.getByPlaceholder('Write a comment').and(writer.page.locator(':focus')).waitFor();
    await writer.keys.type(`${writer.newWord('remark')}\n`);
    await writer.typeOn();
  },

  async 'reply and type on'(writer) {
    const reply = writer.button('Reply', await writer.openDrawer()).first();
    if (!(await reply.isVisible())) return { isSkipped: true };
    await reply.click();
    await writer.keys.type(`${writer.newWord('remark')}\nThanks, a rare treat ${writer.newWord('remark')}\n`);
    await writer.keys.press('Escape');
    return {};
  },

  async 'decide a card with a double click'(writer, dice) {
    const name = dice % 3 ? 'Accept' : 'Reject';
    const button = writer
      .button(name, await writer.openDrawer())
      .and(writer.page.locator(':enabled'))
      .first();
    if (!(await button.isVisible())) return { isSkipped: true };
    await button.dblclick();
    return { decides: 1 };
  },

  async 'chat and go back to the text'(writer, dice) {
    await writer.clickIntoText(dice);
    await writer.button('AI Chat').click();
    await writer.page.locator('ai-chat-panel textarea:focus').waitFor();
    await writer.keys.type('are there errors?\n');
    await writer.keys.press('Escape');
    await writer.clickIntoText(dice + 1);
    await writer.typeOn();
  },

  async 'switch between editing and suggesting'(writer, dice) {
    await writer.clickIntoText(dice);
    const isEditing = await writer.page.evaluate(() => window.editor.editMode === 'edit');
    const menu = writer.page.getByRole('button', { name: /^(?:Editing|Suggesting)/ });
    if (!(await menu.isVisible())) await writer.button('Show more items').click();
    await menu.click();
    await writer.page.getByRole('menuitemradio', { name: isEditing ? 'Suggesting' : 'Editing' }).click();
    await writer.page.evaluate(() => window.editor.ready);
    await writer.typeOn();
  },

  async 'press keys and click at random, and type wherever that leads'(writer, dice) {
    await writer.clickIntoText(dice);
    for (const move of fc.sample(fc.noBias(fc.constantFrom(...MOVES)), { seed: dice, numRuns: 12 })) {
      await writer.make(move);
      await writer.typeBlindly();
    }
    await writer.closeAll();
  },

  async 'type and reload at once'(writer, dice) {
    await writer.clickIntoText(dice);
    await writer.typeOn();
    await writer.reload();
  },
};

test('a writer who works at random loses no word, and decides nothing by accident', async (t) => {
  const page = await newPage(t, { viewport: { width: 1280, height: 900 }, reducedMotion: 'reduce' });
  await page.route('**/harper.js/*', (route) => route.fulfill({ status: 404 }));
  await visit(page, await startSite(t, '', aiHandler(t, { resolver: slowModel })));
  await page.getByText('Connected to').waitFor();
  const writer = new Writer(page);
  const names = Object.keys(STEPS);
  // Every step comes once in each round, in a random order.
  const round = fc.shuffledSubarray(names, { minLength: names.length });
  const order = fc.sample(round, { seed: SEED, numRuns: ROUNDS }).flat();
  const dice = fc.sample(fc.noBias(fc.nat(1000)), { seed: SEED, numRuns: order.length });
  const taken = new Set();
  for (const [at, name] of order.entries()) {
    try {
      const outcome = await STEPS[name](writer, dice[at]);
      if (!outcome?.isSkipped) taken.add(name);
      await writer.check(outcome);
    } catch (cause) {
      throw new Error(
        `Seed ${SEED} failed at the last of these steps:\n${order.slice(0, at + 1).join('\n')}`,
        { cause },
      );
    }
  }
  assert.deepEqual(taken, new Set(names), 'A step never found its button.');
});
