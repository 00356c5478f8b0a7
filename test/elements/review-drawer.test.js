import { expect } from '@open-wc/testing';
import {
  all,
  caretAt,
  click,
  clickOn,
  control,
  editorWith,
  failureOf,
  focused,
  heldResolver,
  one,
  page,
  press,
  replacing,
  statuses,
  suggest,
  textOf,
  texts,
  type,
  until,
} from '../support/editor.js';
import { countsIn, filterBy } from './drawer-support.js';

const TEXT = '<p>Teh first one.</p><p>It costs 5 dollars in all.</p><p>Teh last one.</p>';
const FIX = replacing(['Teh', 'The'], ['5', '6']);
const paragraphs = (count, text) => Array.from({ length: count }, (_, at) => `<p>${text(at)}</p>`).join('');
const listed = (element) => Number(texts(element, '.filter .number')[0]?.replace(',', ''));

async function reviewing(value = TEXT, options = {}) {
  const element = await editorWith(value, options);
  await suggest(element, FIX, 'proofread');
  element.aiToolkit.openReviewPanel({ focusPanel: true });
  await until(() => focused().matches('.card'));
  return element;
}

describe('<ai-review-drawer>', () => {
  it('lists cards in document order, in context, with counts and a filter by action', async () => {
    const element = await reviewing();
    element.aiToolkit.addSuggestion({ quote: 'first', text: '<b>1st</b>' });
    await until(() => listed(element) === 4);
    expect(texts(element, '.card .prose')).to.eql([
      'TehThe first one.',
      'Teh first<b>1st</b> one.',
      'It costs 56 dollars in all.',
      'TehThe last one.',
    ]);
    expect(texts(element, '.card .note').at(-1)).to.contain('“5” → “6”');
    await filterBy(element, 'Suggestion');
    await until(() => listed(element) === 1);
    expect(texts(element, '.card del')).to.eql(['first']);
  });

  it('is worked through by keyboard, undo included', async () => {
    const element = await reviewing();
    for (const key of ['ArrowDown', 'r', 'a']) await press(key);
    expect([statuses(element), await countsIn(element)]).to.eql([
      ['pending', 'rejected', 'accepted'],
      { Pending: 1, Accepted: 1, Rejected: 1, Outdated: 0 },
    ]);
    await press('Control+z');
    expect(element.value).to.equal(TEXT);
    await press('Escape');
    expect(focused()).to.equal(element.editor.ui.getEditableElement());
  });

  it('edits a suggestion before accepting it, and reopens a rejected one', async () => {
    const element = await reviewing();
    await press('e');
    await press('Control+a');
    await type('My very\n');
    expect(element.value).to.equal(TEXT.replace('Teh', 'My very'));
    await click(element, 'Reject all');
    expect((await countsIn(element)).Rejected).to.equal(2);
    await filterBy(element, 'Rejected');
    await click(element, 'Reopen');
    expect(statuses(element)).to.eql(['accepted', 'rejected', 'pending']);
  });

  it('raises no false warning when a translation is edited', async () => {
    const element = await editorWith('<p>We do not open for two days.</p>');
    await suggest(element, 'Nous sommes fermés deux jours.', 'translate', { language: 'French' });
    element.aiToolkit.openReviewPanel({ focusPanel: true });
    await until(() => focused().matches('.card'));
    await press('e');
    await press('Control+a');
    await type('Nous fermons deux jours\n');
    const [{ status, warnings }] = element.aiToolkit.getSuggestions('all');
    expect([element.value, status, warnings]).to.eql(['<p>Nous fermons deux jours.</p>', 'accepted', []]);
  });

  it('asks before Accept all takes a flagged suggestion', async () => {
    const element = await reviewing();
    await click(element, 'Accept all');
    expect([element.value, textOf(focused())]).to.eql([TEXT, 'Accept the other 2']);
    await press('Enter');
    expect(statuses(element)).to.eql(['accepted', 'pending', 'accepted']);
    await click(element, 'Accept all');
    await click(element, 'Accept anyway');
    expect(element.value).to.contain('6 dollars');
  });

  it('decides a selection', async () => {
    const element = await reviewing();
    for (const at of [0, 2]) await clickOn(all(element, '.card input')[at]);
    await click(element, 'Reject 2');
    expect(statuses(element)).to.eql(['rejected', 'pending', 'rejected']);
  });

  it('says why a suggestion is outdated', async () => {
    const element = await reviewing();
    caretAt(element, 'Te');
    await type('x');
    await filterBy(element, 'Outdated');
    expect(texts(element, '.card .outdated')).to.eql(['Its text has been changed since.']);
  });

  it('shows the words around a change as they are now', async () => {
    const element = await reviewing('<p>Teh price is then set at 5 dollars.</p>');
    element.aiToolkit.acceptSuggestion(element.aiToolkit.getSuggestions()[0].id);
    await until(() => all(element, '.card').length === 1);
    expect(texts(element, '.card')[0]).to.contain('The price is');
  });

  it('scrolls a card and its words to each other', async () => {
    const element = await reviewing(
      paragraphs(80, (at) => `Teh line number ${at}x.`),
      { height: 300 },
    );
    const isSeen = (node, frame) =>
      node.getBoundingClientRect().top >= frame.getBoundingClientRect().top &&
      node.getBoundingClientRect().bottom <= frame.getBoundingClientRect().bottom;
    await press('End');
    expect(isSeen(all(element, '.rte-removed').at(-1), element.editor.ui.getEditableElement())).to.equal(
      true,
    );
    const line = all(element, '.ck-content > p')[40];
    line.scrollIntoView({ block: 'nearest' });
    await clickOn(await one(line, '.rte-removed'));
    const card = await until(() =>
      all(element, '.card[aria-current="true"]').find((card) => card.textContent.includes('40x')),
    );
    await until(() => isSeen(card, all(element, '.scroller')[0]));
  });

  it('draws only the cards near the view, of 5,000', async function () {
    this.timeout(180_000);
    const element = await reviewing(
      paragraphs(500, (at) => `Teh one of part${at} and so on. `.repeat(10)),
      { height: 400 },
    );
    expect(listed(element)).to.be.at.least(5000);
    await press('End');
    expect(focused().ariaPosInSet).to.equal(String(listed(element)));
    expect(all(element, '.card').length).to.be.at.most(100);
  });

  it('can stand anywhere on the page', async () => {
    const container = page(
      '<rte-editor id="far" value="<p>it is late.</p>"></rte-editor><aside><ai-review-drawer for="far" open></ai-review-drawer></aside>',
    );
    await click(container.lastChild, 'Proofread the document');
    await click(container.lastChild, 'Accept');
    expect(container.firstChild.value).to.equal('<p>It is late.</p>');
  });

  describe('on a long document', () => {
    async function started() {
      const resolver = heldResolver();
      const element = await editorWith(
        paragraphs(6, (at) => `Teh line called ${'abcdef'[at]}.`),
        { aiToolkitChunkSize: 20 },
      );
      element.aiToolkit.openReviewPanel();
      const done = suggest(element, resolver, 'proofread');
      done.catch(() => {});
      const answer = async (nth) => {
        const { request, resolve } = await resolver.call(nth);
        resolve(FIX(request));
      };
      return { element, resolver, done, answer };
    }

    it('runs a few parts at a time, shows each as it returns, and loses nothing typed meanwhile', async () => {
      const { element, resolver, done, answer } = await started();
      await resolver.call(2);
      expect(resolver.calls).to.have.length(3);
      caretAt(element, 'called d.');
      for (let nth = 0; nth < 6; nth++) {
        await Promise.all([type(` w${nth}`), answer(nth)]);
        await until(() => statuses(element).length === nth + 1);
        if (nth === 2) await until(() => all(element, 'progress')[0].value === 3);
      }
      await done;
      await type('!');
      element.aiToolkit.acceptAll();
      expect(element.value).to.equal(
        paragraphs(6, (at) => `The line called ${'abcdef'[at]}.${at === 3 ? ' w0 w1 w2 w3 w4 w5!' : ''}`),
      );
    });

    it('retries a failed part alone', async () => {
      const { element, resolver, done, answer } = await started();
      (await resolver.call(1)).reject(new Error('Busy'));
      for (const nth of [0, 2, 3, 4, 5]) await answer(nth);
      expect((await failureOf(done)).message).to.contain('Busy');
      await click(await one(element, '.failed-part'), 'Retry');
      await answer(6);
      await until(() => statuses(element).length === 6);
      expect(resolver.calls.slice(6).map(({ request }) => request.part.index)).to.eql([1]);
    });

    it('keeps what has arrived on Stop, and asks for no more', async () => {
      const { element, resolver, answer } = await started();
      await answer(0);
      await resolver.call(3);
      await click(element, 'Stop');
      await control(element, 'Continue');
      expect([statuses(element), resolver.calls.length]).to.eql([['pending'], 4]);
    });
  });
});
