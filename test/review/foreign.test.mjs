import assert from 'node:assert/strict';
import { test } from 'node:test';
import { effectsOf } from '../../src/edits/changes/change.ts';
import { sanitisedChange, isChange } from '../../src/edits/changes/validate.ts';
import { meaningWarnings } from '../../src/edits/warnings/meaning.ts';

const SPAN = {
  block: 0,
  from: 0,
  to: 3,
  runs: [{ text: 'One', style: '' }],
  prefix: '',
  suffix: '',
  loose: true,
};
const changeOf = (edit) => ({ spans: [SPAN], edits: [{ span: 0, ...edit }], marks: [], warnings: [] });
const putting = (...nodes) => changeOf({ type: 'put', side: 'after', nodes });
const element = (name, attributes, ...children) => ({ name, attributes, children });
const words = (text, attributes) => ({ text, style: attributes ? JSON.stringify(attributes) : '' });
const arrived = (change) => sanitisedChange(change, (html) => html, true).edits[0];

test('a colleague’s typing arrives with all that the toolbar makes', () => {
  const nodes = [
    {
      ...element(
        'heading2',
        {
          alignment: 'center',
          listItemId: 'e1',
          listType: 'numbered',
          listIndent: 1,
          htmlH2Attributes: { classes: ['a'], styles: { color: 'rgb(1, 2, 3)' } },
        },
        words('New', { bold: true, fontColor: 'hsl(0, 75%, 60%)', linkHref: 'https://example.org/' }),
      ),
      isText: true,
    },
    element('imageBlock', { src: '/a.png', alt: 'A', width: 40, resizedWidth: '50%' }),
    element('table', { headingRows: 1 }, element('tableRow', {}, element('tableCell', { colspan: 2 }))),
  ];
  assert.deepEqual(JSON.parse(JSON.stringify(arrived(putting(...nodes)).nodes)), nodes);
});

test('it brings nothing that runs, loads unseen, covers the page or stalls the editor', () => {
  const attributes = [
    { htmlPAttributes: { attributes: { onclick: 'BAD' } } },
    { htmlPAttributes: { attributes: { 'data-hx-on': 'BAD' } } },
    { htmlPAttributes: { styles: { position: 'BAD' } } },
    { htmlPAttributes: { styles: { background: 'url(//BAD)' } } },
    { htmlPAttributes: { styles: { margin: '-900px BAD' } } },
    { fontColor: 'red;position:BAD' },
    { linkHref: ' javascript:BAD' },
    { src: 'data:text/html,BAD' },
    { htmlContent: 'BAD' },
    { colspan: 1e9 },
  ];
  const changes = [
    ...attributes.flatMap((each) => [
      putting(element('paragraph', each, words('x', each))),
      changeOf({ type: 'set', form: { attributes: each } }),
      changeOf({ type: 'format', from: 0, to: 1, attributes: each }),
      changeOf({
        type: 'graft',
        from: 0,
        to: 0,
        nodes: [element('imageInline', each)],
        split: { between: [], rest: { attributes: each } },
      }),
    ]),
    ...['htmlIframe', 'htmlScript', 'htmlCustomElement', 'rteHidden'].map((name) =>
      putting(element(name, { alt: 'BAD' })),
    ),
    changeOf({ type: 'set', form: { name: 'htmlBAD', attributes: {} } }),
  ];
  assert.deepEqual(
    changes.map((change) => JSON.stringify(arrived(change))).filter((json) => /BAD|1000000000/.test(json)),
    [],
  );
});

test('it shows all its words and warns of every address', () => {
  const hidden = putting(
    element('blockQuote', {}, element('paragraph', {}, words('Unseen', { linkHref: '/to' }))),
    element('imageBlock', { src: 'https://example.org/a.png' }),
  );
  const change = sanitisedChange(hidden, (html) => html, true);
  assert.equal(effectsOf(change)[0].adds.blocks[0].runs[0].text, 'Unseen');
  assert.match(meaningWarnings(change)[0].message, /example\.org\/a\.png[^]*\/to/);
});

test('a record that is malformed or nested without end is no change', () => {
  const deep = Array.from({ length: 5000 }).reduce((inner) => element('blockQuote', {}, inner), words('x'));
  const bad = [
    putting(deep),
    putting(null),
    putting({ name: 'paragraph' }),
    putting({ same: { span: -1 } }),
    putting(element('blockQuote', {}, { same: { span: 1 } })),
    changeOf({ type: 'take', hash: '', down: 'x' }),
  ];
  assert.deepEqual([isChange(putting(words('x'))), ...bad.map(isChange)], [true, ...bad.map(() => false)]);
});
