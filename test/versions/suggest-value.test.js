import { expect } from '@open-wc/testing';
import { caretAt, failureOf, record, type } from '../support/editor.js';
import { A, B, openEditor as open, wording } from './support.js';

describe('review.suggestValue()', () => {
  it('makes one suggestion of each difference, with its author and reason', async () => {
    const rest =
      '<table><tr><td>a</td><td>b</td></tr><tr><td>short</td></tr></table><p><img src="data:," alt="x"></p>';
    const element = await open(`${A}${rest}<p>Stays</p><p>Title</p><p>End</p>`);
    const next = `${B.replace('two', '<b>two</b>')}${rest}<p>Stays</p><h2>Title</h2><p>End</p><p>New</p>`;
    const suggestions = await element.review.suggestValue(next, { author: 'Ann', reason: 'From the CMS' });
    expect(suggestions.map(({ summary, text }) => summary ?? text)).to.eql([
      'Make bold',
      'FIVE',
      'Make a heading, level 2',
      'New',
    ]);
    for (const each of suggestions) expect(each).to.include({ author: 'Ann', reason: 'From the CMS' });
    expect(await element.review.suggestValue(element.value)).to.eql([]);
  });

  it('suggests a move as a move, and a word in a short table row as a word', async () => {
    const table = '<table><tr><td>a</td><td>b</td></tr><tr><td>short row</td></tr></table>';
    const element = await open(`<p>First one</p><p>Second</p><p>Third</p>${table}`);
    const suggestions = await element.review.suggestValue(
      `<p>Second</p><p>Third</p><p>First one</p>${table.replace('short', 'brief')}`,
    );
    expect(suggestions.map(({ summary, text }) => summary ?? text)).to.have.members([
      'Rearrange the blocks',
      'brief',
    ]);
  });

  it('keeps a reworded title apart from a new paragraph after it', async () => {
    const element = await open('<h2>Opening hours</h2><p>We close at five.</p>');
    const suggestions = await element.review.suggestValue(
      '<h2>Opening times</h2><blockquote><p>Welcome.</p></blockquote><p>We close at five.</p>',
    );
    expect(suggestions).to.have.length(2);
  });

  it('says what it does when it only divides a list', async () => {
    const element = await open('<ul><li>a</li><li>b</li></ul>');
    const suggestions = await element.review.suggestValue('<ul><li>a</li></ul><ul><li>b</li></ul>');
    expect(suggestions.map(({ summary }) => summary)).to.eql(['Rearrange the blocks']);
  });

  it('carries an id to another block, whichever suggestion is accepted first', async () => {
    const element = await open('<p id="x">Old words.</p><p>Stays.</p><p>Stays too.</p>');
    const next = '<p>Stays.</p><p>Stays too.</p><h2 id="x">Something else</h2>';
    const [removal, addition] = await element.review.suggestValue(next);
    element.review.acceptSuggestion(addition.id);
    expect(element.value.split('id="x"')).to.have.length(2);
    element.review.acceptSuggestion(removal.id);
    expect(element.value).to.equal(next);
  });

  it('sees no difference in the order of attributes', async () => {
    const element = await open('<p lang="en" title="a">One <span title="b" lang="de">two</span></p>');
    const next = '<p title="a" lang="en">1 <span lang="de" title="b">two</span></p>';
    expect(wording(await element.review.suggestValue(next))).to.eql(['One → 1']);
  });

  it('keeps the line breaks of preformatted text', async () => {
    const element = await open('<pre>a\nb</pre><p>End</p>');
    const next = '<pre>a\nx\ny\nb</pre><p>End</p><pre>c\nd</pre>';
    await element.review.suggestValue(next);
    element.review.acceptAll();
    expect(element.value).to.equal(next);
  });

  it('compares with the document, and not with what is typed in suggest mode', async () => {
    const element = await open(A, { editMode: 'suggest' });
    caretAt(element, 'One');
    await type(' more');
    expect(wording(await element.review.suggestValue(B))).to.eql(['five → FIVE']);
    element.review.acceptAll();
    expect(element.value).to.equal(B.replace('One', 'One more'));
  });

  it('is refused in comment mode', async () => {
    const element = await open(A, { editMode: 'comment' });
    expect((await failureOf(element.review.suggestValue(B))).code).to.equal('forbidden');
  });
});

describe('a bad version', () => {
  const ways = (element) => [
    (value) => element.mergeValue(value),
    (value) => element.review.suggestValue(value),
  ];

  it('is refused, and the document stays', async () => {
    const element = await open();
    const codeOf = async (call) => (await failureOf(call)).code;
    for (const give of ways(element)) {
      expect(await codeOf(give('x'.repeat(11_000_000)))).to.equal('value-too-large');
      expect(await codeOf(give('<div>'.repeat(300)))).to.equal('value-too-deep');
      expect(await codeOf(give(undefined))).to.equal('invalid-argument');
    }
    expect(await codeOf(element.mergeValue(B, { base: 7 }))).to.equal('invalid-argument');
    expect([element.value, element.review.getSuggestions()]).to.eql([A, []]);
    expect((await element.mergeValue(B)).value).to.equal(B);
  });

  it('brings no script, also not through a conflict', async () => {
    const bad =
      '<p onclick="x()">One <a href="javascript:x()">link</a> three.</p><script>x()</script><img src="data:," onerror="x()">';
    const element = await open();
    const errors = record(element, 'rte-error');
    for (const give of [
      ...ways(element),
      (value) => element.mergeValue(value, { base: A.replace('two', '2') }),
    ]) {
      element.value = A;
      await give(bad);
      element.review.acceptAll();
      expect(element.value + element.editor.getData())
        .to.contain('link')
        .and.not.to.contain('x()');
    }
    expect(errors.map(({ error }) => error.code)).to.eql(Array(3).fill('script-removed'));
  });
});
