import { expect } from '@open-wc/testing';
import { all, editorWith, texts } from '../../support/editor.js';
import { command, editing, keys, paste } from './editing.js';

const MORE = 'One two.\n\nThree.\n\n<!--more-->\n\nFour.';
const CAPTION = '[caption id="a" width="3"]<img src="data:," alt="" /> Hi[/caption]';
const paragraphs = (element) => texts(element.shadowRoot, '.ck-content p');

describe('a classic WordPress post', () => {
  editing({
    'a split': [MORE, keys('One', 'Delete', 'Enter'), MORE.replace('One ', 'One\n\n')],
    'a split after a space': [MORE, keys('One ', 'Enter'), MORE.replace('One ', 'One \n\n')],
    'a new paragraph before the cut': [
      MORE,
      keys('Three.', 'Enter', 'New'),
      MORE.replace('Three.', '$&\n\nNew'),
    ],
    'a new last paragraph': [MORE, keys('Four.', 'Enter', 'New'), `${MORE}\n\nNew`],
    'an empty paragraph': [MORE, keys('two.', 'Enter'), MORE.replace('two.', '$&\n\n&nbsp;')],
    'a join': [MORE, keys('two.', 'Delete'), MORE.replace('\n\n', '')],
    'no join across the cut': [MORE, keys('Three.', 'Delete'), MORE],
    'a heading': [
      MORE,
      command('Three', 'heading', { value: 'heading2' }),
      MORE.replace('Three.', '<h2>$&</h2>'),
    ],
    'a heading made a paragraph': [
      'One\n\nTwo\n<h2>Three</h2>\nFour',
      command('Three', 'paragraph'),
      'One\n\nTwo\n\nThree\n\nFour',
    ],
    'a list': [MORE, command('Three', 'bulletedList'), MORE.replace('Three.', '<ul><li>$&</li></ul>')],
    'centred text': [
      MORE,
      command('Four', 'alignment', { value: 'center' }),
      MORE.replace('Four.', '<p style="text-align:center;">$&</p>'),
    ],
    'a line break': [MORE, keys('Three.', 'Shift+Enter', 'New'), MORE.replace('Three.', '$&\nNew')],
    'two line breaks': [MORE, keys('Four.', 'Shift+Enter', 'Shift+Enter', 'New'), `${MORE}\n<br>New`],
    'a removed line break': ['Caf&eacute;\none\n\nTwo', keys('Café', 'Delete'), 'Caf&eacute;one\n\nTwo'],
    'words beside shortcodes': [
      `${CAPTION}\n\nOne\n[gallery ids="1,2"]`,
      keys('One', '!'),
      `${CAPTION}\n\nOne!\n[gallery ids="1,2"]`,
    ],
    'a split within a quote': [
      'a\n\nb\n<blockquote>OneTwo\n\nThree</blockquote>',
      keys('One', 'Enter'),
      'a\n\nb\n<blockquote>One\n\nTwo\n\nThree</blockquote>',
    ],
    'a paste': ['One\n\nTwo', paste('<p>!</p><p>New</p>', 'One'), 'One!\n\nNew\n\nTwo'],
    'Windows line ends': ['One\r\n\r\nTwo', keys('One', 'Enter', 'New'), 'One\r\n\r\nNew\r\n\r\nTwo'],
    'a document that is typed anew': [
      MORE,
      keys('One', 'Control+a', 'Backspace', 'A', 'Enter', 'B'),
      'A\n\nB',
    ],
    'a comment within a line': [
      'One<!--more--> two\n\nThree',
      keys('Three', 'Enter', 'B'),
      'One<!--more--> two\n\nThree\n\nB',
    ],
  });

  describe('that the page has declared', () => {
    editing(
      {
        'Enter in its only paragraph': ['One\ntwo', keys('two', 'Enter', 'New'), 'One\ntwo\n\nNew'],
        'Enter in a paragraph that has tags': [
          '<p>One</p>',
          keys('One', 'Enter', 'New'),
          '<p>One</p>\n\n<p>New</p>',
        ],
      },
      { valueFormat: 'wordpress' },
    );
  });

  it('is shown as paragraphs, with a box where it is cut', async () => {
    const element = await editorWith(`${MORE}\n<!--nextpage-->\nFive\nsix`);
    expect(paragraphs(element)).to.eql(['One two.', 'Three.', 'Four.', 'Fivesix']);
    expect(all(element.shadowRoot, '.ck-content p:last-child br')).to.have.length(1);
    expect(all(element.shadowRoot, '.rte-embed').map(({ dataset }) => dataset.label)).to.eql([
      'More',
      'Page break',
    ]);
    expect(element.editor.getData()).to.contain('<p>Three.</p><!--more--><p>Four.</p>');
  });

  it('is not guessed if the page has said `html`', async () => {
    expect(paragraphs(await editorWith('One\n\ntwo', { valueFormat: 'html' }))).to.eql(['One two']);
  });

  it('stays one when a merge leaves a single paragraph', async () => {
    const element = await editorWith('One\n\ntwo\nthree');
    await element.mergeValue('two\nthree four');
    expect(all(element.shadowRoot, '.ck-content p br')).to.have.length(1);
  });

  it('makes no script of a box that it has as markup', async () => {
    const box = encodeURIComponent('<!-- wp:html --><img src=x onerror=y><!-- /wp:html -->');
    const source = `One\n\ntwo<div data-rte-box="${box}"></div>`;
    const element = await editorWith(source);
    await keys('One', '!')(element);
    expect(element.value).to.equal(source.replace('One', 'One!'));
  });

  it('is not seen in HTML whose blank lines only lay out the markup', async () => {
    const element = await editorWith('<p>One\n\ntwo</p>\n\nThree\nfour\n\n<div>Five\n\nsix</div>');
    expect(paragraphs(element)).to.eql(['One two', 'Three four']);
  });
});
