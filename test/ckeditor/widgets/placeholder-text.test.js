import { expect } from '@open-wc/testing';
import { all, click, editorWith, failureOf, one, press, type } from '../../support/editor.js';
import { shortcut } from '../images/support.js';

const paragraphsOf = ({ value }) => value.match(/<p>.*?<\/p>/g) ?? [];

describe('placeholder text', () => {
  it('takes 1 to 20 paragraphs from its form, as one undo step', async () => {
    const element = await editorWith('', {
      toolbar: 'full',
      config: { toolbar: { shouldNotGroupWhenFull: true } },
    });
    await click(element, 'Insert placeholder text');
    await one(element, 'dialog[open]');
    await type('21');
    await press('Enter');
    expect([element.value, all(element, 'dialog[open]').length]).to.deep.equal(['', 1]);
    await press('ArrowDown');
    await press('Enter');
    expect(new Set(paragraphsOf(element)).size).to.equal(20);
    expect(element.value).to.match(/^<p>Lorem ipsum dolor sit amet/);
    await shortcut('z');
    expect(element.value).to.equal('');
  });

  it('goes below the writer’s words, never into or over them', async () => {
    const element = await editorWith('<h2>My «own» words</h2><p>Next</p>');
    element.editor.execute('insertPlaceholderText', { paragraphs: 1 });
    expect(element.value).to.match(/^<h2>My own words<\/h2><p>Lorem[^<]+<\/p><p>Next<\/p>$/);
    const failure = await failureOf(() => element.editor.execute('insertPlaceholderText', { paragraphs: 0 }));
    expect(failure.message).to.contain('from 1 to 20');
  });

  it('goes below the image whose caption has the caret', async () => {
    const element = await editorWith(
      '<figure class="image"><img src="/demo/garden.svg"><figcaption>A «roof»</figcaption></figure>',
    );
    element.editor.execute('insertPlaceholderText', { paragraphs: 1 });
    expect(element.value).to.match(/A roof<\/figcaption><\/figure><p>Lorem[^<]+<\/p>$/);
  });
});
