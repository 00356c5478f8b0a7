// The way to Word and back with no browser: a plain document stands in for the editor.
import assert from 'node:assert/strict';
import { asWordHasIt } from '../../src/docx/compare/document-as-word.ts';
import { compareFile } from '../../src/docx/compare/compare-file.ts';
import { htmlOf } from '../../src/docx/docx-to-html.ts';
import { writeDocx } from '../../src/docx/html-to-docx.ts';
import { storePictures } from '../../src/docx/pictures/store.ts';
import { typesetEquations } from '../../src/docx/read/equations.ts';
import { readDocx } from '../../src/docx/read/read-docx.ts';
import { versionOf } from '../../src/docx/read/versions.ts';
import { Warnings } from '../../src/docx/read/warnings.ts';
import { markReview } from '../../src/docx/review/mark-review.ts';
import { MARK_ATTRIBUTE } from '../../src/docx/review/marks.ts';
import { track } from '../../src/edits/changes/change.ts';
import { wordsOf } from '../../src/edits/changes/diff-parts.ts';
import { isChange, showsItsEdits } from '../../src/edits/changes/validate.ts';
import { rootOf } from '../../src/edits/document/tree.ts';
import { atOnce } from '../../src/edits/work.ts';
import { PlainDocument, SCHEMA, WRITER, editor, toHtml } from '../support/plain-document.mjs';

const { htmlWithMarks } = await import('../../src/ckeditor/word/model-access.ts');

export const DATE = '2024-05-06T07:08:09.000Z';

const converter = { schema: SCHEMA, parse: WRITER.parse, toHtml };

/** The file for a plain document. An item is a live change, or has one as `live`. */
export function exportReview(document, items) {
  const source = { ...converter, root: rootOf(document.capture().elements[0]) };
  const whole = items.map((item) => ({
    author: 'AI',
    date: DATE,
    text: '',
    replies: [],
    ...(item.live ? item : { live: item }),
  }));
  const { nodes, review } = atOnce(markReview(source, whole));
  return writeDocx(atOnce(htmlWithMarks(editor, nodes, MARK_ATTRIBUTE)), { onWarning() {} }, { review });
}

/** Imports a file as a review of some HTML, or with none, as the document. */
export async function imported(bytes, html, exported) {
  const warnings = new Warnings();
  const file = atOnce(readDocx(bytes, warnings));
  await typesetEquations(file.blocks, warnings);
  await storePictures(file.pictures, undefined, warnings);
  const document = new PlainDocument(html ?? atOnce(htmlOf(file, 'old')));
  const base = html === undefined ? versionOf(file.blocks, 'old') : await asWordHasIt(html);
  const capture = document.capture();
  const found = atOnce(compareFile(file, base, capture, converter, warnings, exported)).map((each) => {
    assert.ok(
      isChange(JSON.parse(JSON.stringify(each.change))) && showsItsEdits(each.change),
      'it can be stored',
    );
    return { ...each, ...wordsOf(each.change), live: track(each.change, capture) };
  });
  const edits = found.filter(({ comment }) => comment === undefined);
  return {
    document,
    edits,
    comments: found.filter(({ comment }) => comment !== undefined),
    warnings: warnings.all.map(({ code }) => code),
    acceptAll: () => (edits.forEach(({ live }) => document.accept(live)), document.html),
  };
}
