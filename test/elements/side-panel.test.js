import { expect } from '@open-wc/testing';
import { sendMouse, setViewport } from '@web/test-runner-commands';
import { deleteDatabase } from '../support/database.js';
import {
  all,
  caretAt,
  click,
  editorWith,
  focused,
  one,
  page,
  pause,
  press,
  texts,
  type,
  until,
} from '../support/editor.js';

const LONG = Array.from({ length: 60 }, (_, at) => `<p>Paragraph number ${at}.</p>`).join('');
const showing = (element) =>
  all(element, '.side-panel, .history').flatMap((panel) => (panel.checkVisibility() ? panel.part[0] : []));
const untilShowing = (element, ...parts) =>
  until(() => showing(element).join() === parts.join(), parts.join());

describe('the side panel', () => {
  beforeEach(deleteDatabase);
  afterEach(() => setViewport({ width: 1200, height: 800 }));

  it('has a tab with a count for each panel, shows one at a time, and works by keyboard', async () => {
    const element = await editorWith('<p>One two.</p>', {
      revisionHistory: true,
      aiToolkitPersistenceKey: 'doc',
    });
    const toolkit = element.aiToolkit;
    toolkit.addSuggestion({ quote: 'two', text: 'three' });
    toolkit.openChatPanel();
    toolkit.openReviewPanel();
    await untilShowing(element, 'drawer');
    await until(() => texts(element, '[role="tab"]').join() === 'Review 1,Chat,History');

    (await one(element, '[role="tab"]')).focus();
    for (const key of ['ArrowRight', 'Enter']) await press(key);
    await untilShowing(element, 'chat');
    await until(() => focused().matches('textarea'));
    toolkit.openReviewPanel();
    await pause(50);
    expect([showing(element), focused().localName]).to.eql([['chat'], 'textarea']);

    await element.revisions.save('First');
    await click(element, 'History');
    await untilShowing(element, 'history');
    await until(() => texts(element, '[role="tab"]').at(-1) === 'History 1');
    caretAt(element, 'One');
    await type(' more');
    await until(() => texts(element, '.document ins').join() === 'more');
    expect(focused().matches('.ck-editor__editable')).to.equal(true);
    await click(element, 'Maximise');
    await one(element, '.history:modal');
    await click(element, 'Restore size');
    await one(element, '.history.docked[open]');
    await click(element, 'Close');
    await untilShowing(element);
  });

  it('leaves a panel that the page has placed as it is', async () => {
    const root = page('<rte-editor value="<p>One.</p>"><ai-chat-panel open></ai-chat-panel></rte-editor>');
    await root.firstChild.ready;
    root.firstChild.aiToolkit.openReviewPanel();
    await until(() => showing(root).length === 2);
    await one(root, '.side-edge');
    expect([
      all(root, '[role="tab"]'),
      all(root, '.panel-head h2').map((title) => title.checkVisibility()),
    ]).to.eql([[], [true, true]]);
  });

  it('is resized by dragging and by the arrow keys, within limits', async () => {
    const element = await editorWith('<p>One.</p>');
    element.aiToolkit.openReviewPanel();
    const edge = await one(element, '.side-edge');
    const widthOf = () => edge.parentElement.offsetWidth;
    const [start, { x, y }] = [widthOf(), edge.getBoundingClientRect()];
    const dragTo = async (to) => {
      await sendMouse({
        type: 'move',
        position: [Math.round(edge.getBoundingClientRect().x + 3), Math.round(y + 50)],
      });
      await sendMouse({ type: 'down' });
      await sendMouse({ type: 'move', position: [Math.round(to), Math.round(y + 50)] });
      await sendMouse({ type: 'up' });
    };
    await dragTo(x - 100);
    expect(widthOf()).to.be.closeTo(start + 100, 6);
    await dragTo(5);
    expect(widthOf()).to.be.closeTo(element.clientWidth * 0.6, 2);
    const widest = widthOf();
    edge.focus();
    await press('ArrowRight');
    expect(widthOf()).to.be.closeTo(widest - 24, 2);
    expect(Number(edge.ariaValueNow)).to.equal(widthOf());
  });

  it('keeps the toolbar in reach, and on a phone never covers the current suggestion', async () => {
    await setViewport({ width: 390, height: 700 });
    const element = await editorWith(LONG);
    for (const at of [9, 30, 59])
      element.aiToolkit.addSuggestion({ quote: `number ${at}.`, text: `no. ${at}.` });
    element.aiToolkit.openReviewPanel({ focusPanel: true });
    await until(() => focused().matches('.card'));
    await one(element, '[role="tab"]');
    for (let left = 4; left; left--) {
      await press('ArrowDown');
      await pause(100);
      const id = focused().dataset.id;
      const [words, sheet, toolbar] = [
        `[data-suggestion="${id}"]`,
        '.side',
        '.ck-editor__top .ck-toolbar',
      ].map((selector) => all(element, selector)[0].getBoundingClientRect());
      expect([toolbar.top >= 0, words.top >= toolbar.bottom, words.bottom <= sheet.top]).to.eql([
        true,
        true,
        true,
      ]);
    }
  });
});
