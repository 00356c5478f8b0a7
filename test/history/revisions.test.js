import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { deleteDatabase, fillQuota, putAll, readAll } from '../support/database.js';
import {
  all,
  caretAt,
  cleanUp,
  click,
  clickInToolbar,
  clickOn,
  editorWith,
  failureOf,
  focused,
  one,
  record,
  replacing,
  suggest,
  textOf,
  texts,
  type,
  until,
} from '../support/editor.js';
import { check, documents, wordsIn } from '../support/random-documents.mjs';

const open = (value = '<p>One</p>', options) =>
  editorWith(value, {
    revisionHistory: true,
    aiToolkitPersistenceKey: 'doc',
    userName: 'Editor 1',
    ...options,
  });
const contents = async ({ revisions }) =>
  Promise.all((await revisions.list()).map(({ id }) => revisions.getData(id)));

async function append(element, text) {
  element.editor.model.change((writer) =>
    writer.insertText(text, element.editor.model.document.getRoot().getChild(0), 'end'),
  );
  return element.revisions.save();
}

describe('revisions', () => {
  beforeEach(deleteDatabase);

  it('always have an initial and a current one, and outlast a reload', async () => {
    const first = await open();
    const saved = record(first, 'rte-revision');
    expect((await first.revisions.list()).map(({ id }) => id)).to.eql(['current', 'initial']);
    const { id } = await append(first, ' two');
    await first.revisions.rename(id, 'Second');
    await cleanUp();
    const element = await open('<p>Three</p>');
    expect(await contents(element)).to.eql(['<p>Three</p>', '<p>One two</p>', '<p>One</p>']);
    expect((await element.revisions.list())[1]).to.eql({
      ...saved[0].revision,
      name: 'Second',
      author: 'Editor 1',
    });
    expect((await failureOf(element.revisions.getData('none'))).code).to.equal('unknown-revision');
  });

  it('are restored as one undo step, and that deletes nothing', async () => {
    const element = await open();
    caretAt(element, 'One');
    await type('!');
    await element.revisions.restore('initial');
    expect(await contents(element)).to.eql(['<p>One</p>', '<p>One!</p>', '<p>One</p>']);
    element.editor.execute('undo');
    expect(element.value).to.equal('<p>One!</p>');
  });

  it('are restored by changing what differs, so that comments, suggestions and the caret stay', async () => {
    const html = '<!--v1--><P>Same words</P><P>Same words</P><p>Old end</p>';
    const element = await open(html);
    const edited = '<!--v2--><h2>New</h2><P>Same words</P><P>Same words</P>';
    const gone = element.review.addComment({ quote: 'Old', text: 'Why old?' });
    await element.revisions.save();
    await element.mergeValue(edited);
    const second = element.editor.model.document.getRoot().getChild(2);
    element.editor.model.change((writer) => writer.setSelection(second, 4));
    const [{ id }] = await element.review.suggestValue(edited.replace(/words(?=<\/P>$)/, 'text'));
    await element.revisions.restore('initial');
    expect(element.value).to.equal(html);
    expect(element.editor.model.document.selection.focus.path).to.eql([1, 4]);
    expect(element.review.getSuggestions().map((each) => each.id)).to.eql([id, gone.id]);
    element.editor.execute('undo');
    expect(element.value).to.equal(edited);
    element.editor.execute('redo');
    element.review.acceptSuggestion(id);
    expect(element.value).to.equal(html.replace('words</P><p>', 'text</P><p>'));
  });

  it('are saved before Accept all and before a whole-document replacement, with the action', async () => {
    const element = await open('<p>Teh one and then teh other</p>');
    await suggest(element, replacing(['Teh', 'The'], ['teh', 'the']), 'proofread');
    element.aiToolkit.acceptAll();
    await suggest(element, { result: 'Short', target: 'document', autoRun: true }, 'shorten');
    expect(
      (await element.revisions.list()).slice(1, 3).map(({ before, actionIds }) => [before, ...actionIds]),
    ).to.eql([
      ['replace-document', 'shorten'],
      ['accept-all', 'proofread'],
    ]);
    expect((await contents(element)).slice(1, 3)).to.eql([
      '<p>The one and then the other</p>',
      '<p>Teh one and then teh other</p>',
    ]);
  });

  it('say “Before AI” only of what the AI did', async () => {
    const element = await open('<p>Teh one</p>');
    await suggest(element, replacing(['Teh', 'The']), 'proofread');
    element.aiToolkit.acceptAll();
    element.review.addSuggestion({ quote: 'one', text: 'two' });
    element.review.acceptAll();
    await clickInToolbar(element, 'Revision history');
    await until(() => all(element, '.revisions label').length === 4);
    expect(texts(element, '.revisions span').filter((text) => text.startsWith('Before'))).to.eql([
      'Before: Suggestion',
      'Before AI: Proofread',
    ]);
  });

  it('go through the page’s adapter, whose failure is reported while editing goes on', async () => {
    const kept = new Map();
    const adapter = {
      list: async () => [...kept.values()],
      load: async (id) => kept.get(id).data,
      save: async (revision) => kept.set(revision.id, revision),
    };
    const element = await open('<p>One</p>', { revisionHistory: adapter });
    await append(element, ' two');
    expect([[...kept.values()].map(({ data }) => data), await readAll()]).to.eql([
      ['<p>One</p>', '<p>One two</p>'],
      [],
    ]);
    const errors = record(element, 'rte-error');
    adapter.save = () => Promise.reject(new Error('Disk gone'));
    await suggest(element, { result: 'New', autoRun: true });
    expect(textOf(await one(element, '.alerts'))).to.contain('Disk gone');
    expect((await failureOf(element.revisions.restore('initial'))).code).to.equal('revision-adapter-failed');
    expect([element.value, errors.length]).to.eql(['<p>New</p>', 2]);
  });

  it('go to an adapter that the page gives after the editor has started', async () => {
    const element = await open();
    const kept = [];
    element.revisionHistory = {
      list: async () => kept,
      load: async () => '',
      save: async (revision) => kept.push(revision),
    };
    await append(element, ' two');
    expect([kept.map(({ data }) => data), await readAll()]).to.eql([['<p>One</p>', '<p>One two</p>'], []]);
  });

  it('keep the initial one although the adapter failed at the first edit', async () => {
    const saved = new Map();
    let isDown = true;
    const element = await open('<p>One</p>', {
      revisionHistory: {
        list: () => [...saved.values()],
        load: (id) => saved.get(id),
        save: (revision) =>
          isDown ? Promise.reject(new Error('Offline')) : saved.set(revision.id, revision),
      },
    });
    const errors = record(element, 'rte-error');
    caretAt(element, 'One');
    await type('!');
    await until(() => errors.length);
    isDown = false;
    await element.revisions.save();
    expect(await contents(element)).to.eql(['<p>One!</p>', '<p>One!</p>', '<p>One</p>']);
  });

  it('report a full quota', async () => {
    const element = await open();
    fillQuota();
    expect((await failureOf(append(element, ' two'))).code).to.equal('storage-full');
  });

  it('are not hidden by a damaged one', async () => {
    const element = await open();
    const [a, b] = [await append(element, ' a'), await append(element, ' b'), await append(element, ' c')];
    const records = await readAll();
    const [key, broken] = records.find(([key]) => key[2] === a.id);
    broken.value.delta[12] ^= 255;
    await putAll([
      [key, broken],
      [['doc', 'revision', b.id], 'junk'],
    ]);
    const listed = await element.revisions.list();
    expect((await failureOf(element.revisions.getData(a.id))).code).to.equal('damaged-revision');
    expect([listed.length, await element.revisions.getData(listed[1].id)]).to.eql([4, '<p>One a b c</p>']);
  });

  it('beyond 500 lose the oldest, but never a named or the initial one', async function () {
    this.timeout(120_000);
    const element = await open();
    const named = await element.revisions.rename((await append(element, ' named')).id, 'Keep');
    const oldest = await append(element, ' old');
    const [, record] = (await readAll()).find(([key]) => key[2] === oldest.id);
    const createdAt = new Date(Date.parse(oldest.createdAt) + 1).toISOString();
    await putAll(
      Array.from({ length: 499 }, (_, at) => [
        ['doc', 'revision', `r${at}`],
        { ...record, value: { ...record.value, id: `r${at}`, createdAt } },
      ]),
    );
    await append(element, ' new');
    const ids = (await element.revisions.list()).map(({ id }) => id);
    expect([ids.length, ids.includes(oldest.id), ids.slice(-2)]).to.eql([503, false, [named.id, 'initial']]);
    expect(await element.revisions.getData('r0')).to.equal('<p>One named old</p>');
  });

  it('open whole from format version 1', async () => {
    const { records, expected } = await (await fetch('/test/history/fixtures/revisions-v1.json')).json();
    const withBytes = JSON.parse(JSON.stringify(records), (name, value) =>
      name === 'delta' || name === 'html' ? Uint8Array.from(value) : value,
    );
    await putAll(withBytes);
    const element = await open('');
    const listed = (await element.revisions.list()).slice(1);
    expect(
      await Promise.all(
        listed.map(async (info) => ({ ...info, data: await element.revisions.getData(info.id) })),
      ),
    ).to.eql(expected);
  });

  describe('compared', () => {
    let element;
    const versions = new Map();
    const adapter = {
      list: () => [...versions.keys()].map((id) => ({ id })),
      load: (id) => versions.get(id),
      save() {},
    };
    beforeEach(async () => (element = await open('', { revisionHistory: adapter })));
    const compare = (a, b) => (versions.set('a', a).set('b', b), element.revisions.compare('a', 'b'));

    it('show words in their formatting', async () => {
      expect(
        await compare(
          '<h2>Plan</h2><p>See <a href="/x">the <b>old</b> guide</a> today, or not.</p><p>Gone</p>',
          '<h2>Plan</h2><p>See <a href="/x">the <b>old</b> guide</a> <i>now</i>, or not.</p>',
        ),
      ).to.equal(
        '<h2>Plan</h2><p>See <a href="/x">the <b>old</b> guide</a> <del>today</del><i><ins>now</ins></i>, or not.</p><p><del>Gone</del></p>',
      );
      expect(
        await compare(
          '<p>Very <b>bold</b> words here</p>',
          '<p>Very words here<img src="x" onerror="x()"></p>',
        ),
      ).to.equal('<p>Very <del><b>bold</b> </del>words here<ins><img src="x"></ins></p>');
    });

    const table = (...rows) =>
      `<table><tbody>${rows.map((row) => `<tr><td>${row.split('|').join('</td><td>')}</td></tr>`).join('')}</tbody></table>`;
    const CHANGES = {
      'a list that is made numbered': [
        '<ul><li>One</li></ul>',
        '<ol><li>One</li></ol>',
        '<ul><li><del>One</del></li></ul><ol><li><ins>One</ins></li></ol>',
      ],
      'a paragraph that is quoted': [
        '<p>One</p>',
        '<blockquote><p>One</p></blockquote>',
        '<p><del>One</del></p><blockquote><p><ins>One</ins></p></blockquote>',
      ],
      'a heading of another level': [
        '<h2>One</h2>',
        '<h3>One</h3>',
        '<h2><del>One</del></h2><h3><ins>One</ins></h3>',
      ],
      'neighbours that change type, each in its place': [
        '<p>One</p><p>Two</p>',
        '<h2>One</h2><h3>Two</h3>',
        '<p><del>One</del></p><h2><ins>One</ins></h2><p><del>Two</del></p><h3><ins>Two</ins></h3>',
      ],
      'a removed row before an edited one': [
        table('a|b', 'c|d'),
        table('c|e'),
        table('<del>a</del>|<del>b</del>', 'c|<del>d</del><ins>e</ins>'),
      ],
      'a new alignment': [
        '<p>One</p>',
        '<p style="text-align:center;">One</p>',
        '<p><del>One</del></p><p style="text-align:center;"><ins>One</ins></p>',
      ],
      'an item that is indented': [
        '<ul><li>One</li><li>Two</li></ul>',
        '<ul><li>One<ul><li>Two</li></ul></li></ul>',
        '<ul><li>One<ul><li><ins>Two</ins></li></ul></li><li><del>Two</del></li></ul>',
      ],
      'a removed item, which takes no number': [
        '<ol><li>One</li><li>Two</li></ol>',
        '<ol><li>Two</li></ol>',
        '<ol><li style="display: block;"><del>One</del></li><li>Two</li></ol>',
      ],
      'a new address of a link': [
        '<p>See <a href="/a">this</a></p>',
        '<p>See <a href="/b">this</a></p>',
        '<p>See <del data-href="/a"><a href="/a">this</a></del><a href="/b"><ins data-href="/b">this</ins></a></p>',
      ],
      'an image that is swapped': [
        '<figure><img src="a"></figure>',
        '<figure><img src="b"></figure>',
        '<figure><del><img src="a"></del><ins><img src="b"></ins></figure>',
      ],
      'an image that is resized': [
        '<figure><img src="a"></figure>',
        '<figure style="width:50%;"><img src="a"></figure>',
        '<figure style="width:50%;" data-restyled=""><ins></ins><img src="a"></figure>',
      ],
      'a rule and an empty line': [
        '<p>One</p><hr>',
        '<p>One</p><p>&nbsp;</p>',
        '<p>One</p><del><hr></del><p><ins>&nbsp;</ins></p>',
      ],
      'words deleted from cells': [
        table('a b|c', 'd|e'),
        table('a|', 'd|e'),
        table('a<del> b</del>|<del>c</del>', 'd|e'),
      ],
      'a second paragraph in a cell': [
        table('a'),
        table('<p>a</p><p>b</p>'),
        table('<p>a</p><p><ins>b</ins></p>'),
      ],
      'a removed row': [
        table('a|b', 'c|d', 'e|f'),
        table('a|b', 'e|f'),
        table('a|b', '<del>c</del>|<del>d</del>', 'e|f'),
      ],
      'an empty new row': [table('a|b'), table('a|b', '|'), table('a|b', '<ins></ins>|<ins></ins>')],
      'a removed column, beside a new row': [
        table('a|b|c', 'd||f'),
        table('a|c', 'd|f', 'g|h'),
        table('a|<del>b</del>|c', 'd|<del></del>|f', '<ins>g</ins>||<ins>h</ins>'),
      ],
      'a new column': [
        table('a|c', '|f'),
        table('a|b|c', '||f'),
        table('a|<ins>b</ins>|c', '|<ins></ins>|f'),
      ],
      'a split as one new break, and the word that changed with it': [
        '<p>One two three. Four <b>five</b> six.</p>',
        '<p>One two three.</p><p>Four <b>five</b> 6.</p>',
        '<p>One two three.<ins data-break=""></ins></p><p>Four <b>five</b> <del>six</del><ins>6</ins>.</p>',
      ],
      'a join as one removed break': [
        '<ul><li>One two three.</li><li>Four five six.</li></ul>',
        '<ul><li>One two three. Four five six.</li></ul>',
        '<ul><li>One two three.<del data-break=""></del> Four five six.</li></ul>',
      ],
      'a move as a move': [
        '<p>One</p><p>Two</p><p>Three</p>',
        '<p>Two</p><p>Three</p><p>One</p>',
        '<p data-moved=""><del>One</del></p><p>Two</p><p>Three</p><p data-moved=""><ins>One</ins></p>',
      ],
      'the paragraphs of a classic WordPress post': [
        'One two\n\nThree',
        'One two\n\nNew\n\nThree',
        '<p>One two</p>\n\n<p><ins>New</ins></p>\n\n<p>Three</p>',
      ],
      'nothing for the layout of the source': [
        '<ul><li>One two</li></ul>',
        '<ul>\n<li>\nOne\n two </li>\n</ul>',
        '<ul>\n<li>\nOne\n two </li>\n</ul>',
      ],
    };
    for (const [name, [old, next, expected]] of Object.entries(CHANGES))
      it(`show ${name}`, async () => expect(await compare(old, next)).to.equal(expected));

    it('differ whenever the blocks do, for random documents', () =>
      check(60, documents(), documents(), async (a, b) => {
        expect(await compare(a, a)).not.to.match(/<(?:ins|del)\b/);
        if (a !== b) expect(await compare(a, b)).to.match(/<(?:ins|del)\b/);
      }));

    it('hold the words of both versions in their order, wherever blocks are split and joined', () => {
      const edit = fc.constantFrom(' ', ' ', ' ', '</p><p>', ' x ', '</p><p>y ', ' <b>z</b></p><p>');
      const version = fc
        .array(edit, { minLength: 14, maxLength: 14 })
        .map((seams) => `<p>${seams.map((seam, at) => `w${at}${seam}`).join('')}end</p>`);
      return check(150, version, version, async (a, b) => {
        const diff = await compare(a, b);
        const without = (tag) => wordsIn(diff.replace(new RegExp(`<${tag}>.*?</${tag}>`, 'g'), '')).join('');
        expect([without('ins'), without('del')], diff).to.eql([wordsIn(a).join(''), wordsIn(b).join('')]);
      });
    });

    it('hold the words of both versions, for random documents', () =>
      check(60, documents(), documents(), documents(), async (start, a, b) => {
        const diff = await compare(start + a, b + start);
        const without = (tag) => wordsIn(diff.replace(new RegExp(`<${tag}>.*?</${tag}>`, 'g'), '')).join('');
        expect(without('del')).to.equal(wordsIn(b + start).join(''));
        expect([...without('ins')].sort()).to.eql([...wordsIn(start + a).join('')].sort());
      }));
  });

  it('are listed, named, compared and restored in <rte-revision-history>', async () => {
    const element = await open('<p>One word</p>', { aiToolkitEnabled: false });
    await append(element, ' more');
    await append(element, ' again');
    await click(element, 'Revision history');
    await until(() => all(element, '.revisions label').length === 4);
    await clickOn(all(element, '.revisions label')[2]);
    await until(() => texts(element, '.document ins')[0] === 'more');
    await clickOn(await one(element, '.name'));
    await type('<b>Mine</b>\n');
    await until(() => texts(element, '.revisions strong')[2] === '<b>Mine</b>');
    expect(texts(element, '.revisions label')[2]).to.contain('Editor 1');
    const other = await one(element, '.tools select');
    other.value = 'current';
    other.dispatchEvent(new Event('change'));
    await until(() => texts(element, '.document ins')[0] === 'again');
    await click(element, 'Restore this version');
    await until(() => !all(element, 'dialog').length);
    expect([element.value, focused()]).to.eql([
      '<p>One word more</p>',
      element.editor.ui.getEditableElement(),
    ]);
  });
});
