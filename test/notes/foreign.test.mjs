import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sanitisedChange } from '../../src/edits/changes/validate.ts';
import { rootOf } from '../../src/edits/document/tree.ts';
import { listFor, newHtmlNote, newMarkdownNote, sectionOf } from '../../src/edits/notes/create.ts';
import { readNotes } from '../../src/edits/notes/read.ts';
import { PlainDocument } from '../support/plain-document.mjs';
import { FORMS } from './forms.js';

const SPAN = { block: 0, from: 0, to: 0, runs: [], prefix: '', suffix: '', loose: true };

function arrived(nodes) {
  const change = {
    spans: [SPAN],
    edits: [{ type: 'put', span: 0, side: 'after', nodes }],
    marks: [],
    warnings: [],
  };
  return sanitisedChange(change, (html) => html).edits[0].nodes;
}

test('a colleague’s new note arrives whole, in every form', () => {
  const made = ['<p>None</p>', ...Object.values(FORMS)].map((html) => {
    const notes = readNotes(rootOf(new PlainDocument(html).capture().elements[0]));
    return newHtmlNote(notes, listFor(notes, [], 'footnote'), []);
  });
  for (const { mark, blocks } of [...made, newMarkdownNote('2-abcde', [])])
    assert.deepEqual(arrived([mark, sectionOf(blocks)]), [mark, sectionOf(blocks)]);
});

test('a mark that has more than a mark needs is dropped', () => {
  const link = (attributes, ...children) => ({
    name: 'a',
    attributes: { href: '#fn1', role: 'doc-noteref', ...attributes },
    children,
  });
  for (const markup of [
    link({ onclick: 'go()' }),
    link({ id: 'login' }),
    link({ href: 'https://example.org/' }),
    link({ style: 'position:fixed' }),
    link({}, { name: 'img', attributes: {}, children: [] }),
    { name: 'a' },
    null,
  ])
    assert.deepEqual(
      arrived([{ name: 'rteNoteLink', attributes: { noteMarkup: [markup] }, children: [] }]),
      [],
    );
  const attributes = { kind: 'footnote', source: encodeURIComponent('[^a]<script>[b]') };
  assert.deepEqual(arrived([{ name: 'rteMarkdownInline', attributes, children: [] }]), []);
});
