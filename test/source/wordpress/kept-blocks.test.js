import { expect } from '@open-wc/testing';
import { all, caretAt, editorWith, pause, press } from '../../support/editor.js';
import { command, editing, keys, paste } from './editing.js';
import { block, heading, paragraph, post, quote } from './support.js';

const [ONE, TWO] = [paragraph('One'), paragraph('Two')];
const LATEST = block('latest-posts', '', { postsToShow: 3 });
const SPACER = block('spacer', '<div style="height:9px" aria-hidden="true" class="wp-block-spacer"></div>');
const group = (...blocks) =>
  block('group', `<div class="wp-block-group">${post(...blocks)}</div>`, { layout: { type: 'flex' } });
const button = (text) =>
  block('button', `<div class="wp-block-button"><a class="wp-block-button__link">${text}</a></div>`);
const buttons = (...texts) =>
  block('buttons', `<div class="wp-block-buttons">${post(...texts.map(button))}</div>`);
const pullquote = (text) =>
  block(
    'pullquote',
    `<figure class="wp-block-pullquote"><blockquote><p>${text}</p><cite>Me</cite></blockquote></figure>`,
  );
const details = (...blocks) =>
  block(
    'details',
    `<details class="wp-block-details" open><summary>Why</summary>${post(...blocks)}</details>`,
  );
const embed = (url) =>
  block(
    'embed',
    `<figure class="wp-block-embed"><div class="wp-block-embed__wrapper">\n${url}\n</div></figure>`,
    { url },
  );
const card = (text) =>
  block('acme/card', `<section class="card"><h3>Title</h3><p>${text}</p></section>`, { tone: 1 });
const labels = (element) => all(element.shadowRoot, '.rte-embed').map(({ dataset }) => dataset.label);
const boxed = (source) => `<p>a</p><div data-rte-box="${encodeURIComponent(source)}"></div><p>b</p>`;

const moveLastToStart = ({ editor: { model } }) =>
  model.change((writer) => {
    const root = model.document.getRoot();
    writer.move(writer.createRangeOn(root.getChild(root.childCount - 1)), root, 0);
  });

describe('the other blocks of a WordPress post', () => {
  editing({
    'Enter in a group': [group(ONE), keys('One', 'Enter', 'Two'), group(ONE, TWO)],
    'a heading in a group': [
      group(ONE, LATEST),
      command('One', 'heading', { value: 'heading2' }),
      group(heading('One'), LATEST),
    ],
    'a moved group': [post(ONE, group(TWO, LATEST)), moveLastToStart, post(group(TWO, LATEST), ONE)],
    'a moved box': [post(ONE, SPACER, LATEST), moveLastToStart, post(LATEST, ONE, SPACER)],
    'Enter in details': [details(ONE), keys('One', 'Enter', 'Two'), details(ONE, TWO)],
    'Enter after a summary': [details(ONE), keys('Why', 'Enter', 'A'), details(paragraph('AOne'))],
    'Enter within a button': [buttons('OneTwo'), keys('One', 'Enter'), buttons('One', 'Two')],
    'Enter after a button': [buttons('One'), keys('One', 'Enter', 'Two'), post(buttons('One'), TWO)],
    'Enter within a pull quote': [pullquote('OneTwo'), keys('One', 'Enter'), pullquote('One<br>Two')],
    'blocks pasted in a pull quote': [
      pullquote('One'),
      paste('<p>One</p><p>Two</p>', 'One'),
      post(pullquote('One'), ONE, TWO),
    ],
    'words in a block of a plugin, but no other type': [
      card('One'),
      async (element) => (
        await keys('One', '!')(element),
        element.editor.execute('heading', { value: 'heading2' })
      ),
      card('One!'),
    ],
    'no join into an embed': [
      post(embed('https://a.test/1'), TWO),
      keys('/1', 'Delete'),
      post(embed('https://a.test/1'), TWO),
    ],
    'another URL in an embed': [embed('https://a.test/1'), keys('/1', '2'), embed('https://a.test/12')],
    'Enter after a shortcode': [
      block('shortcode', '[gallery ids="1"]'),
      keys('"]', 'Enter', 'Two'),
      post(block('shortcode', '[gallery ids="1"]'), TWO),
    ],
    'Enter in Custom HTML': [
      block('html', '<p>One</p>'),
      keys('One', 'Enter', 'Two'),
      block('html', '<p>One</p><p>Two</p>'),
    ],
    'Enter between two Custom HTML blocks that share an element': [
      post(block('html', '<div class="a">'), ONE, block('html', '</div>')),
      keys('One', 'Enter', 'Two'),
      post(block('html', '<div class="a">'), ONE, TWO, block('html', '</div>')),
    ],
    'Enter in classic content among blocks': [
      post(ONE, '<p>Old</p>'),
      keys('Old', '!', 'Enter', 'Two'),
      post(ONE, '<p>Old!</p>', TWO),
    ],
    'blocks that were copied in WordPress': [
      paragraph(''),
      paste(post(ONE, LATEST, group(TWO), ONE)),
      post(ONE, LATEST, group(TWO), ONE),
    ],
    'a box from another post': [
      paragraph(''),
      paste(boxed(LATEST)),
      post(paragraph('a'), LATEST, paragraph('b')),
    ],
  });

  it('shows each block that has nothing to show as a labelled box', async () => {
    const blocks = [LATEST, SPACER, block('more', '<!--more-->'), block('acme/price-table'), group(LATEST)];
    const element = await editorWith(post(ONE, ...blocks, group(TWO, block('rss')), paragraph('')));
    expect(labels(element)).to.eql(['Latest posts', 'Spacer', 'More', 'Price table', 'Group', 'RSS']);
  });

  it('selects a box on Backspace, and only then removes it', async () => {
    const element = await editorWith(post(ONE, LATEST, TWO));
    caretAt(element, 'Two', 0);
    await press('Backspace');
    expect(element.value).to.equal(post(ONE, LATEST, TWO));
    expect(all(element.shadowRoot, '.rte-embed.ck-widget_selected')).to.have.length(1);
    await press('Backspace');
    expect(element.value).not.to.contain('latest-posts');
    expect(element.value).to.contain(ONE).and.contain(TWO);
  });

  it('lets no script in through a pasted box', async () => {
    const element = await editorWith(ONE);
    for (const html of ['<img src="x" onerror="alert(1)">', '<script>alert(1)</script>']) {
      paste(boxed(block('html', html)), 'One')(element);
      const { content } = Object.assign(document.createElement('template'), { innerHTML: element.value });
      expect(content.querySelector('script, [onerror]')).to.equal(null);
      element.editor.execute('undo');
    }
  });
});

describe('moving and going on in a post', () => {
  const image = block(
    'image',
    `<figure class="wp-block-image"><img src="/docs/screenshot.png" alt=""/></figure>`,
  );
  const table = block(
    'table',
    '<figure class="wp-block-table is-style-stripes"><table><tbody><tr><td>c</td></tr></tbody></table></figure>',
    { className: 'is-style-stripes' },
  );
  const cutToEnd = async (element) => {
    const { model } = element.editor;
    element.focus();
    model.change((writer) => writer.setSelection(model.document.getRoot().getChild(0), 'on'));
    await press('Control+x');
    await press('Delete');
    await keys('One', 'Control+v')(element);
    await pause(200);
  };
  const struck = (text) =>
    block('list', `<ul style="text-decoration:line-through">${block('list-item', `<li>${text}</li>`)}</ul>`, {
      style: { typography: { textDecoration: 'line-through' } },
    });
  const cited = quote([ONE], '<cite>Me</cite>');

  editing({
    'a cut and pasted image': [post(image, ONE), cutToEnd, post(ONE, image)],
    'a cut and pasted table': [post(table, ONE), cutToEnd, post(ONE, table)],
    'a join with a list that is struck through': [
      post(struck('a'), ONE),
      keys('a', 'Delete'),
      struck('aOne'),
    ],
    'Enter after a citation': [cited, keys('Me', 'Enter', 'Two'), post(cited, TWO)],
    'a citation joined to its quote': [
      cited,
      keys('One', 'Delete'),
      quote([paragraph('One<cite>Me</cite>')]),
    ],
    'Enter after a URL that WordPress embeds': [
      'One\n\nhttps://example.com/v',
      keys('/v', 'Enter', 'Two'),
      'One\n\nhttps://example.com/v\n\nTwo',
    ],
  });
});
