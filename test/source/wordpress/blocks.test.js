import { expect } from '@open-wc/testing';
import { caretAt, editorWith, failureOf, press, suggest, type } from '../../support/editor.js';
import { command, editing, keys, paste } from './editing.js';
import { block, heading, list, paragraph, post, quote } from './support.js';

const [ONE, TWO] = [paragraph('One'), paragraph('Two')];
const RULE = block('separator', '<hr class="wp-block-separator has-alpha-channel-opacity"/>');
const code = (text, attributes) =>
  block(
    'code',
    `<pre class="wp-block-code${attributes ? ` ${attributes.className}` : ''}"><code>${text}</code></pre>`,
    attributes,
  );
const table = (rows, attributes = { hasFixedLayout: false }) =>
  block('table', `<figure class="wp-block-table"><table>${rows}</table></figure>`, attributes);
const image = (classes, style, attributes, caption = '') =>
  block(
    'image',
    `<figure class="wp-block-image ${classes}"><img src="data:," alt="" class="wp-image-7"${style}/>${caption}</figure>`,
    { id: 7, sizeSlug: 'large', ...attributes },
  );
const PICTURE = image('size-large', '');
const onImage =
  (...args) =>
  (element) => {
    const { model } = element.editor;
    model.change((writer) => writer.setSelection(model.document.getRoot().getChild(1), 'on'));
    element.editor.execute(...args);
  };
const red = (tag, text) => `<${tag} class="has-red-color has-text-color">${text}</${tag}>`;

describe('a WordPress post of blocks', () => {
  editing({
    'Enter at the end of a paragraph': [
      post(ONE, TWO),
      keys('One', 'Enter', 'New'),
      post(ONE, paragraph('New'), TWO),
    ],
    'an empty paragraph': [ONE, keys('One', 'Enter'), post(ONE, paragraph(''))],
    'a split, whose second half keeps the colour and gets neither the name nor the anchor': [
      block('paragraph', '<p id="a" class="has-red-color has-text-color">OneTwo</p>', {
        metadata: { name: 'N' },
        anchor: 'a',
        textColor: 'red',
      }),
      keys('One', 'Enter'),
      post(
        block('paragraph', '<p id="a" class="has-red-color has-text-color">One</p>', {
          metadata: { name: 'N' },
          anchor: 'a',
          textColor: 'red',
        }),
        block('paragraph', red('p', 'Two'), { textColor: 'red' }),
      ),
    ],
    'a join': [post(ONE, heading('Two'), TWO), keys('One', 'Delete'), post(paragraph('OneTwo'), TWO)],
    'Enter after a heading': [heading('One'), keys('One', 'Enter', 'Two'), post(heading('One'), TWO)],
    'a paragraph made a heading': [
      post(ONE, TWO),
      command('One', 'heading', { value: 'heading3' }),
      post(heading('One', 3), TWO),
    ],
    'a heading made a paragraph': [heading('One', 4), command('One', 'paragraph'), ONE],
    'another level, with an unknown attribute': [
      '<!-- wp:heading {"x":"a\\u002d\\u002db"} --><h2>One</h2><!-- /wp:heading -->',
      command('One', 'heading', { value: 'heading3' }),
      '<!-- wp:heading {"x":"a\\u002d\\u002db","level":3} --><h3>One</h3><!-- /wp:heading -->',
    ],
    'centred text': [
      ONE,
      command('One', 'alignment', { value: 'center' }),
      block('paragraph', '<p class="has-text-align-center">One</p>', { align: 'center' }),
    ],
    'text that is centred no more': [
      block('paragraph', '<p class="has-text-align-center">One</p>', { align: 'center' }),
      command('One', 'alignment', { value: 'left' }),
      ONE,
    ],
    'alignment where WordPress 7 has it': [
      block('heading', '<h2 class="has-text-align-center">One</h2>', {
        style: { typography: { textAlign: 'center' } },
      }),
      command('One', 'alignment', { value: 'right' }),
      block('heading', '<h2 class="has-text-align-right">One</h2>', {
        style: { typography: { textAlign: 'right' } },
      }),
    ],
    'a paragraph made a list': [
      post(ONE, TWO),
      command('One', 'numberedList'),
      post(list(['One'], 'ol'), TWO),
    ],
    'a new item': [list(['One', 'Two']), keys('One', 'Enter', 'New'), list(['One', 'New', 'Two'])],
    'an indented item': [list(['One', 'Two']), command('Two', 'indentList'), list([`One${list(['Two'])}`])],
    'an outdented item': [list([`One${list(['Two'])}`]), command('Two', 'outdentList'), list(['One', 'Two'])],
    'an item taken out of its list': [
      list(['a', 'One', 'b']),
      command('One', 'outdentList'),
      post(list(['a']), ONE, list(['b'])),
    ],
    'bullets made numbers': [
      list(['One', 'Two']),
      command('One', 'numberedList'),
      list(['One', 'Two'], 'ol'),
    ],
    'another first number': [
      list(['One'], 'ol'),
      command('One', 'listStart', { startIndex: 4 }),
      list(['One'], 'ol').replace('true', 'true,"start":4').replace('list">', 'list" start="4">'),
    ],
    'a list from before items were blocks': [
      block('list', '<ul><li>One</li></ul>'),
      keys('One', 'Enter', 'Two'),
      block('list', '<ul><li>One</li><li>Two</li></ul>'),
    ],
    'square bullets, which the list block cannot store': [
      ONE,
      command('One', 'listStyle', { type: 'square' }),
      block('html', '<ul style="list-style-type:square;"><li>One</li></ul>'),
    ],
    'a quote': [post(ONE, TWO), command('One', 'blockQuote'), post(quote([ONE]), TWO)],
    'a quote taken away': [post(quote([ONE]), TWO), command('One', 'blockQuote'), post(ONE, TWO)],
    'Enter before a citation': [
      quote([ONE], '<cite>Me</cite>'),
      keys('One', 'Enter', 'Two'),
      quote([ONE, TWO], '<cite>Me</cite>'),
    ],
    'code, whose shortcode must not run': [
      paragraph('[One]'),
      command('One', 'codeBlock'),
      code('&#91;One]'),
    ],
    'the language of code': [
      code('One'),
      command('One', 'codeBlock', { language: 'css', forceValue: true }),
      code('One', { className: 'language-css' }),
    ],
    'a rule': [post(ONE, TWO), command('One', 'horizontalLine'), post(ONE, RULE, TWO)],
    'a table': [
      ONE,
      command('One', 'insertTable', { rows: 1, columns: 2 }),
      post(ONE, table('<tbody><tr><td></td><td></td></tr></tbody>')),
    ],
    'a row': [
      table('<tbody><tr><td>One</td></tr></tbody>'),
      command('One', 'insertTableRowBelow'),
      table('<tbody><tr><td>One</td></tr><tr><td></td></tr></tbody>'),
    ],
    'a centred cell': [
      table('<tbody><tr><td>One</td></tr></tbody>'),
      command('One', 'alignment', { value: 'center' }),
      table('<tbody><tr><td class="has-text-align-center" data-align="center">One</td></tr></tbody>'),
    ],
    'an image set to the left': [
      post(ONE, PICTURE),
      onImage('imageStyle', { value: 'alignLeft' }),
      post(ONE, image('size-large alignleft', '', { align: 'left' })),
    ],
    'a resized image': [
      post(ONE, PICTURE),
      onImage('resizeImage', { width: '200px' }),
      post(
        ONE,
        image('size-large is-resized', ' style="width:200px;height:auto"', {
          width: '200px',
          height: 'auto',
        }),
      ),
    ],
    'a caption': [
      post(ONE, PICTURE),
      async (element) => (
        element.focus(),
        onImage('toggleImageCaption', { focusCaptionOnShow: true })(element),
        type('Hi')
      ),
      post(ONE, image('size-large', '', {}, '<figcaption class="wp-element-caption">Hi</figcaption>')),
    ],
    'a paste': [
      paragraph(''),
      paste('<h3>One</h3><ul><li>a<ol><li>b</li></ol></li></ul><hr><blockquote><p>Two</p></blockquote>'),
      post(heading('One', 3), list([`a${list(['b'], 'ol')}`]), RULE, quote([TWO])),
    ],
    'a document that is typed anew': [
      post(ONE, TWO),
      keys('One', 'Control+a', 'Backspace', 'Two', 'Enter', 'One'),
      post(TWO, ONE),
    ],
    'Windows line ends': [
      ONE.replaceAll('\n', '\r\n'),
      keys('One', 'Enter', 'Two'),
      post(ONE, TWO).replaceAll('\n', '\r\n'),
    ],
    'accepted suggestions': [
      post(paragraph('One', { x: 1 }), TWO, heading('End')),
      async (element) => {
        await suggest(element, {
          operations: [
            { type: 'set-block', segments: ['s2'], as: 'numbered' },
            { type: 'move-blocks', segments: ['s1'], after: 's3' },
          ],
        });
        element.aiToolkit.acceptAll();
      },
      post(list(['Two'], 'ol'), heading('End'), paragraph('One', { x: 1 })),
    ],
  });

  it('stays as it is in suggest mode, and gets its blocks when the suggestions are accepted', async () => {
    const element = await editorWith(post(ONE, block('archives'), TWO), {
      editMode: 'suggest',
      userName: 'Ann',
    });
    await keys('One', 'Enter', 'New')(element);
    element.editor.execute('bulletedList');
    expect(element.value).to.equal(post(ONE, block('archives'), TWO));
    element.editMode = 'edit';
    await element.updateComplete;
    element.review.acceptAll();
    expect(element.value).to.equal(post(ONE, list(['New']), block('archives'), TWO));
  });

  it('keeps its block comments in getData()', async () => {
    const { editor } = await editorWith(post(ONE, block('archives')));
    expect(editor.getData()).to.equal(
      '<!-- wp:paragraph --><p>One</p><!-- /wp:paragraph --><!-- wp:archives /-->',
    );
  });
});

describe('valueFormat', () => {
  it('gives an empty value blocks if it is "wordpress"', async () => {
    const element = await editorWith('');
    element.setAttribute('value-format', 'wordpress');
    await element.ready;
    expect(element.value).to.equal('');
    element.focus();
    await type('One');
    await press('Enter');
    await type('Two');
    expect(element.value).to.equal(post(ONE, TWO));
  });

  it('leaves plain HTML plain by default, also after a post', async () => {
    const element = await editorWith(ONE);
    element.value = '<p>One</p>';
    caretAt(element, 'One');
    await press('Enter');
    await type('Two');
    expect(element.value).to.equal('<p>One</p><p>Two</p>');
  });

  it('refuses an unknown format by name, and keeps the one that it had', async () => {
    const element = await editorWith(ONE, { valueFormat: 'wordpress' });
    const error = await failureOf(() => (element.valueFormat = 'textile'));
    expect(error.message).to.match(/valueFormat.*html, markdown or wordpress/);
    expect(element.valueFormat).to.equal('wordpress');
  });
});
