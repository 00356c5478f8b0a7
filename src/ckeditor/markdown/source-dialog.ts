// The dialog in which a box's source is edited.

import type { Editor, ModelElement } from 'ckeditor5';
import { RteError } from '../../protocol/errors.js';
import { htmlOfBlocks } from '../../source/markdown/to-html.js';
import type { Block, Run } from '../../source/markdown/tree.js';
import { NoteLinks } from '../content/note-links.js';
import { make } from '../media/dom.js';
import { field } from '../media/fields.js';
import { openFormDialog } from '../media/form-dialog.js';
import { mediaOf } from '../media/host.js';
import { isInDocument } from '../media/model.js';
import { StoredHtml } from '../value/stored-html.js';
import {
  INLINE_BOX,
  isBox,
  isFirstBlock,
  isFrontMatter,
  kindOf,
  sourceOf,
  stepPastBox,
} from './box-model.js';
import { type LabelName, labelOf } from './labels.js';
import { blocksOfSource, inlineContentOf, runsOfSource } from './read-source.js';

/** A source that still starts or ends with a fence, or most of one, was meant to stay front matter. */
const FENCE_AT_EDGE = /^[-+]{2}|\n[-+]{2,}$/;

function replaceInline(editor: Editor, box: ModelElement, runs: Run[]): void {
  editor.model.change((writer) => {
    // Whoever edits the source of a footnote's mark does not mean to delete its note.
    editor.plugins.get(NoteLinks).sparingEdits.add(writer.batch);
    const content = inlineContentOf(editor, runs, writer);
    // The formatting around the box stays.
    for (const [key, value] of box.getAttributes())
      if (key !== 'kind' && key !== 'source') writer.setAttribute(key, value, writer.createRangeIn(content));
    const end = writer.createPositionAfter(box).getShiftedBy(content.maxOffset - 1);
    writer.insert(content, box, 'after');
    writer.remove(box);
    writer.setSelection(end);
  });
}

function replaceBlock({ model, plugins }: Editor, box: ModelElement, blocks: Block[]): void {
  model.change((writer) => {
    const content = plugins.get(StoredHtml).contentOf(htmlOfBlocks(blocks));
    const first = content.getChild(0);
    writer.setSelection(box, 'on');
    if (content.childCount === 1 && isBox(first)) writer.setAttributes(first.getAttributes(), box);
    else if (first) model.insertContent(content);
    else model.deleteContent(model.document.selection, { doNotAutoparagraph: true });
  });
}

/** Replaces a box with what `source` loads as, or returns the reason why it cannot. */
function replaceBox(editor: Editor, box: ModelElement, source: string): LabelName | undefined {
  if (!isInDocument(box) || editor.isReadOnly) return 'boxGone';
  if (box.name === INLINE_BOX) return void replaceInline(editor, box, runsOfSource(editor, source));
  const blocks = blocksOfSource(editor, source, isFirstBlock(box));
  if (!blocks) return 'unclosed';
  if (isFrontMatter(box) && blocks[0]?.kind !== 'front-matter' && FENCE_AT_EDGE.test(source.trim()))
    return 'brokenFrontMatter';
  return void replaceBlock(editor, box, blocks);
}

export function openSourceDialog(editor: Editor, box: ModelElement): void {
  const isInline = box.name === INLINE_BOX;
  const text = make('textarea', {
    value: sourceOf(box),
    dir: 'ltr',
    spellcheck: false,
    autocapitalize: 'off',
  });
  const before = text.value;
  text.rows = Math.min(Math.max(before.split('\n').length + 1, isInline ? 2 : 4), 16);
  text.addEventListener('keydown', (event) => {
    const isSave = event.ctrlKey || event.metaKey || (isInline && !event.shiftKey);
    if (event.key !== 'Enter' || event.isComposing || !isSave) return;
    event.preventDefault();
    // The key that opened the dialog may still be held down.
    if (!event.repeat) text.form!.requestSubmit();
  });
  const problem = make('p', { role: 'alert', hidden: true });
  problem.dataset.kind = 'error';
  const save = (): LabelName | undefined => {
    try {
      return text.value === before ? undefined : replaceBox(editor, box, text.value);
    } catch (thrown) {
      if (thrown instanceof RteError) return 'tooDeep';
      throw thrown;
    }
  };
  openFormDialog(editor, {
    title: labelOf(editor, kindOf(box)),
    className: isInline ? 'rte-md-source' : 'rte-md-source rte-md-source--wide',
    content: [field(labelOf(editor, 'source'), text), problem],
    submitLabel: mediaOf(editor).t('formSave'),
    submit() {
      const reason = save();
      if (reason) Object.assign(problem, { hidden: false, textContent: labelOf(editor, reason) });
      else stepPastBox(editor.model);
      return !reason;
    },
  });
}
