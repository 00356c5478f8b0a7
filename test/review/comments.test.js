import { expect } from '@open-wc/testing';
import { chooseFromMenu, filterBy } from '../elements/drawer-support.js';
import { deleteDatabase } from '../support/database.js';
import {
  all,
  caretAt,
  click,
  clickOn,
  editorWith,
  failureOf,
  focused,
  one,
  press,
  record,
  texts,
  type,
  until,
} from '../support/editor.js';

const IMAGE = '<img src="data:image/gif;base64,R0lGODlhAQABAAAAACw=" alt="A dot" width="80" height="40">';
const TEXT = '<p>The quick fox.</p><p>It jumps high.</p>';
const MARKUP = '<img src=x onerror=alert(1)> & **so**';
const WITHOUT_AI = { aiToolkitEnabled: false, reviewEnabled: true, userName: 'Reviewer' };
const inField = (name) => until(() => focused().name?.startsWith(name), `the field "${name}" has the focus`);

async function write(name, text) {
  await inField(name);
  await type(text);
  await press('Enter');
}

describe('comments', () => {
  beforeEach(deleteDatabase);

  it('are written across blocks, answered, changed, resolved and reopened by keyboard', async () => {
    const element = await editorWith('<p>The «quick fox.</p><p>It jumps» high.</p>', WITHOUT_AI);
    const value = element.value;
    element.focus();
    await press('Control+Alt+m');
    await write('comment', MARKUP);
    const [comment] = element.review.getSuggestions();
    expect(comment).to.include({ kind: 'comment', origin: 'person', author: 'Reviewer', text: MARKUP });
    expect([comment.original, texts(element, '.rte-commented')]).to.eql([
      'quick fox.\n\nIt jumps',
      ['quick fox.', 'It jumps'],
    ]);
    await until(() => focused().matches('.ck-editor__editable'));

    (await one(element, '.card')).focus();
    await press('c');
    await write('reply', `Re: ${MARKUP}`);
    await until(() => texts(element, '.replies .prose').length);
    expect([texts(element, '.card .prose'), all(element, '.card img')]).to.eql([
      [MARKUP, `Re: ${MARKUP}`],
      [],
    ]);
    all(element, '.replies .menu-button')[0].focus();
    await press('Enter');
    await press('Enter');
    await inField('change');
    await press('Control+a');
    await write('change', 'Changed');
    expect(element.review.getSuggestions()[0].replies.map(({ author, text }) => [author, text])).to.eql([
      ['Reviewer', 'Changed'],
    ]);

    await until(() => focused().matches('.card'));
    await press('Home');
    await press('a');
    expect([element.review.getSuggestions('accepted').length, texts(element, '.rte-commented')]).to.eql([
      1,
      [],
    ]);
    expect([element.review.reopen(comment.id), element.review.reopen(comment.id)]).to.eql([true, false]);
    expect([element.value, element.aiToolkit]).to.eql([value, undefined]);
  });

  it('can be on an image, and come back with their replies after a reload', async () => {
    const [html, options] = [
      `${TEXT}<figure class="image">${IMAGE}</figure>`,
      { ...WITHOUT_AI, aiToolkitPersistenceKey: 'doc' },
    ];
    const element = await editorWith(html, options);
    await clickOn(await one(element, '.ck-content img'));
    await click(element, 'Add a comment');
    await write('comment', 'Too small');
    element.review.reply(element.review.getSuggestions()[0].id, 'Agreed');
    await element.review.saveSuggestionLedger();
    const again = await editorWith(html, options);
    expect(again.review.getSuggestions()).to.eql(element.review.getSuggestions());
    expect([again.review.getSuggestions()[0].original, all(again, '.rte-commented img').length]).to.eql([
      'A dot',
      1,
    ]);
    again.value = TEXT;
    expect(again.review.getSuggestions('outdated')).to.have.length(1);
  });

  it('stay readable once their text is gone, and only their author can change or delete them', async () => {
    const element = await editorWith(TEXT, WITHOUT_AI);
    const { id } = element.review.addComment({ quote: 'It jumps high.', text: 'Why?' });
    element.userName = 'Owner';
    element.review.reply(id, 'Because.');
    element.value = '<p>The quick fox.</p>';
    element.review.openReviewPanel();
    await filterBy(element, 'Outdated');
    await until(() => texts(element, '.card blockquote')[0] === 'It jumps high.');
    const deletable = async () => {
      let count = 0;
      for (const menuButton of all(element, '.card .menu-button')) {
        await clickOn(menuButton);
        count += all(element, '[aria-label="Delete"]').length;
        await press('Escape');
      }
      return count;
    };
    expect([texts(element, '.card .prose'), await deletable()]).to.eql([['Why?', 'Because.'], 1]);

    element.userName = 'Reviewer';
    element.review.reply(id, 'I see.');
    await until(() => all(element, '.replies li').length === 2);
    expect(await deletable()).to.equal(2);
    await chooseFromMenu(await one(element, '.card-actions'), 'Delete');
    const [left] = element.review.getSuggestions('all');
    expect([left.status, left.text, left.replies.map(({ text }) => text)]).to.eql([
      'rejected',
      '',
      ['Because.', 'I see.'],
    ]);
  });

  it('keep a reply that is being written while another document is open, and send it only to their own', async () => {
    const element = await editorWith(TEXT, { ...WITHOUT_AI, aiToolkitPersistenceKey: 'first' });
    const { review } = element;
    const open = (aiToolkitPersistenceKey) =>
      Object.assign(element, { aiToolkitPersistenceKey }).review.loadSuggestionLedger();
    review.addComment({ quote: 'quick', text: 'How quick?' });
    await review.saveSuggestionLedger();
    review.openReviewPanel();
    await click(element, 'Reply');
    await inField('reply');
    await type('Very');
    const send = async () => {
      await clickOn(await one(element, '.writing textarea'));
      await press('Enter');
    };
    await open('second');
    await send();
    expect(all(element, '.writing textarea').map(({ value }) => value)).to.eql(['Very']);
    await open('first');
    await send();
    expect(review.getSuggestions()[0].replies.map(({ text }) => text)).to.eql(['Very']);
  });

  it('keep their field and its caret when they are resolved while being changed', async () => {
    const element = await editorWith(TEXT, WITHOUT_AI);
    const { id } = element.review.addComment({ quote: 'quick', text: 'How quick?' });
    element.review.openReviewPanel();
    await chooseFromMenu(await one(element, '.card'), 'Edit');
    await inField('change');
    await press('Home');
    await type('And ');
    element.review.acceptSuggestion(id);
    await write('change', 'so: ');
    expect(element.review.getSuggestions('accepted')[0].text).to.equal('And so: How quick?');
  });

  it('are filtered by author and origin, and are not rejected in bulk', async () => {
    const element = await editorWith(TEXT, { userName: 'Reviewer' });
    element.review.addComment({ quote: 'quick', text: 'One' });
    element.userName = 'Owner';
    element.review.addSuggestion({ quote: 'fox', text: 'dog' });
    element.aiToolkit.addSuggestion({ quote: 'high', text: 'low' });
    element.review.openReviewPanel();
    const choose = async (name, count) => {
      await filterBy(element, name);
      await until(() => all(element, '.card').length === count);
    };
    await choose('Owner', 2);
    await choose('People', 1);
    await choose('All authors', 2);
    await choose('All origins', 3);
    await click(element, 'Reject all');
    expect(element.review.getSuggestions().map(({ text }) => text)).to.eql(['One']);
  });

  it('are all that comment mode allows, where text can still be selected by keyboard', async () => {
    const element = await editorWith(TEXT, { userName: 'Reviewer' });
    const { id } = element.aiToolkit.addSuggestion({ quote: 'high', text: 'low' });
    element.editMode = 'comment';
    caretAt(element, 'The', 0);
    await type('x');
    await press('Delete');
    for (let left = 3; left; left--) await press('Shift+ArrowRight');
    await until(() => element.editor.model.document.selection.focus.offset === 3);
    await press('Control+Alt+m');
    await write('comment', 'Article?');
    expect(element.review.getSuggestions()[0]).to.include({ original: 'The', text: 'Article?' });
    expect([element.value, texts(element, '.ck-content p')[0]]).to.eql([TEXT, 'The quick fox.']);
    for (const act of ['acceptSuggestion', 'rejectSuggestion'])
      expect(await failureOf(() => element.review[act](id))).to.include({ code: 'forbidden' });
    expect(await failureOf(() => element.review.addSuggestion({ quote: 'fox', text: 'dog' }))).to.include({
      code: 'forbidden',
    });
  });

  it('are refused with the cause if they have no text, too much, or no place', async () => {
    const { review } = await editorWith(TEXT, WITHOUT_AI);
    const attempts = [
      () => review.addComment({ quote: 'fox', text: ' ' }),
      () => review.addComment({ quote: 'fox', text: 'x'.repeat(10_001) }),
      () => review.addComment({ quote: 'wolf', text: 'x' }),
      () => review.addComment(),
      () => review.reply('nothing', 'x'),
    ];
    expect((await Promise.all(attempts.map(failureOf))).map(({ code }) => code)).to.eql([
      'invalid-argument',
      'comment-too-long',
      'quote-not-found',
      'invalid-argument',
      'unknown-suggestion',
    ]);
    expect(review.getSuggestions('all')).to.eql([]);
  });

  it('are addressed by the AI: its edits are listed below them, and accepting those offers to resolve', async () => {
    const element = await editorWith(TEXT, { userName: 'Reviewer' });
    const requests = record(element, 'ai-request');
    const ids = [
      ['quick', 'Say “swift”'],
      ['high', 'Say “far”'],
    ].map(([quote, text]) => element.review.addComment({ quote, text }).id);
    element.review.reply(ids[1], 'Yes.');
    const edits = await element.aiToolkit.addressComments();
    const { mode, comments, segments } = requests[0].request;
    expect([
      mode,
      comments.map(({ id, segments, quote, replies }) => [id, segments, quote, replies.length]),
    ]).to.eql([
      'address',
      [
        [ids[0], [segments[0].id], 'quick', 0],
        [ids[1], [segments[1].id], 'high', 1],
      ],
    ]);
    expect(edits.map(({ text, answers }) => [text, answers])).to.eql([
      ['swift', ids[0]],
      ['far', ids[1]],
    ]);

    element.review.openReviewPanel();
    await until(() => all(element, '.card').length === 4);
    expect(all(element, '.card').map((card) => card.matches('.answer'))).to.eql([false, true, false, true]);
    await click(all(element, '.card')[1], 'Accept');
    await click(await one(element, '.status-bar'), 'Resolve');
    expect(element.review.getSuggestions('accepted').map(({ id }) => id)).to.have.members([
      ids[0],
      edits[0].id,
    ]);
    expect(element.value).to.equal(TEXT.replace('quick', 'swift'));
  });
});
