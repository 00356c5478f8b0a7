import { expect } from '@open-wc/testing';
import { cardsOf, screenOf } from '../review/support.js';
import { caretAt, press, type, until } from '../support/editor.js';
import { peopleWith, sync } from './support.js';

const TEXT = '<p>One two.</p>\n<p>Three.</p>';

/** An owner and a reviewer in suggest mode. They share the queue through the browser's storage. */
async function ownerAndReviewer() {
  const people = await peopleWith(TEXT, 2, { aiToolkitPersistenceKey: `suggesting-${Math.random()}` });
  const [owner, reviewer] = people.map(({ element }) => element);
  Object.assign(reviewer, { userName: 'Reviewer', editMode: 'suggest' });
  await reviewer.ready;
  return { people, owner, reviewer };
}

describe('suggesting in a live document', () => {
  it('goes on, with its undo, while the owner types at the same place', async () => {
    const { people, owner, reviewer } = await ownerAndReviewer();
    caretAt(owner, 'two.');
    caretAt(reviewer, 'two.');
    for (const [at, key] of [...' Mine.'].entries()) {
      await type(key);
      owner.editor.execute('insertText', { text: ' Yours'[at] });
      await sync(people);
    }
    expect(screenOf(reviewer)).to.equal('One two. Mine.| Yours¶Three.');
    await press('Control+z');
    expect(screenOf(reviewer).replace('|', '')).to.equal('One two. Yours¶Three.');
    await press('Control+y');
    expect(cardsOf(reviewer)).to.eql(['two. Mine. (pending)']);
    await until(() => owner.review.acceptAll().length);
    expect(await sync(people)).to.equal(TEXT.replace('two.', 'two. Mine. Yours'));
  });

  it('gives a sentence once if the owner accepts it piece by piece', async () => {
    const { people, owner, reviewer } = await ownerAndReviewer();
    caretAt(reviewer, 'two.');
    const pieces = [' It is ', 'ra', 'ther good.', '\n', 'New li', 'ne.', ''];
    await type(pieces[0]);
    for (const next of pieces.slice(1)) {
      const [{ text }] = reviewer.review.getSuggestions();
      await until(() => owner.review.getSuggestions()[0]?.text === text);
      owner.review.acceptAll();
      if (next) await type(next);
      const screen = screenOf(reviewer);
      await sync(people);
      await until(() => reviewer.value === owner.value);
      expect(screenOf(reviewer)).to.equal(screen);
    }
    expect(owner.value.replaceAll('&nbsp;', ' ')).to.equal(
      TEXT.replace('two.', 'two. It is rather good.</p>\n<p>New line.'),
    );
    await until(() => cardsOf(reviewer).every((card) => card.endsWith('(accepted)')));
  });

  it('makes an accepted suggestion the author’s again if the owner undoes the acceptance', async () => {
    const { people, owner, reviewer } = await ownerAndReviewer();
    caretAt(reviewer, 'two');
    await press('Backspace');
    await type('elve');
    reviewer.review.getSuggestions();
    await until(() => owner.review.acceptAll().length);
    expect(await sync(people)).to.equal(TEXT.replace('two', 'twelve'));
    owner.editor.execute('undo');
    expect(await sync(people)).to.equal(TEXT);
    for (const element of [owner, reviewer])
      await until(() => cardsOf(element).join() === 'twelve (pending)');
    await until(() => screenOf(reviewer).replace('|', '') === 'One twelve.¶Three.');
  });
});
