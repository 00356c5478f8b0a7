// A shortcut for a colleague's typing. Taking in a version costs several passes over the document, and makes the next
// local key align the source anew. So where only words have changed, they are typed into the model as the writer's own
// would be. This is a guess: the caller compares the value that results with the shared source, and mends any difference.

import type { Editor, ModelElement, ModelPosition, ModelText } from 'ckeditor5';
import { sharedTextEnds } from '../../edits/diff/matching.js';
import { decodeReferences } from '../../source/html/tokens.js';
import { decode } from '../content/no-script.js';
import { editOrCrash } from '../document/edit-or-crash.js';
import { isInSourceView } from '../internals/source-view.js';
import { holdSelection } from '../value/held-selection.js';
import { readerOf } from '../value/other-version.js';
import { textBlocksIn, textOf } from './places.js';

/** With more changed texts than this, comparing the versions is as quick. */
const MOST_TEXTS = 20;
/** The length of the longest replacement that counts as typing. Any longer is compared word by word. */
const LONGEST_REPLACEMENT = 2;

/** The blocks in which colleagues last typed, where their next keys will most likely go too. */
const recentBlocks = new WeakMap<Editor, ModelElement[]>();

const shownText = (html: string) => decodeReferences(html.replace(/[\t\n\f\r ]+/g, ' '), decode);

/** Each text between two tags that differs, before and after. It is undefined if anything else differs. */
function changedTexts(old: string, next: string): [before: string, after: string][] | undefined {
  const texts: [string, string][] = [];
  for (let [a, b] = [old, next]; a !== b;) {
    const [head] = sharedTextEnds(a, b);
    const start = head && a.lastIndexOf('>', head - 1) + 1;
    const [before, after] = [a, b].map((html) => /^[^<]*/.exec(html.slice(start))![0]) as [string, string];
    if (before === after || texts.push([before, after]) > MOST_TEXTS) return undefined;
    [a, b] = [a.slice(start + before.length), b.slice(start + after.length)];
  }
  return texts;
}

/** The block that has this text, if only one has. */
function blockWith(editor: Editor, text: string): ModelElement | undefined {
  const { model } = editor;
  const root = model.document.getRoot()!;
  const has = (block: ModelElement) => block.maxOffset >= text.length && textOf(block).includes(text);
  const recent = (recentBlocks.get(editor) ?? []).filter((block) => block.root === root);
  // A short text may also be part of a recent block that is not the one, so it is looked for everywhere.
  const [block, other] = (
    text.length > 40 && recent.some(has) ? recent : textBlocksIn(root.getChildren(), model)
  ).filter(has);
  if (!block || other) return undefined;
  recentBlocks.set(editor, [block, ...recent.filter((each) => each !== block)].slice(0, MOST_TEXTS));
  return block;
}

function editFor(editor: Editor, source: string, [oldHtml, newHtml]: [string, string]) {
  const [old, next] = [shownText(oldHtml), shownText(newHtml)];
  const core = old.trim();
  const block =
    core && next.trim() && source.indexOf(oldHtml) === source.lastIndexOf(oldHtml) && blockWith(editor, core);
  if (!block) return undefined;
  const text = textOf(block);
  const at = text.indexOf(core);
  const start = at - old.indexOf(core);
  const [head, tail] = sharedTextEnds(old, next);
  const [removed, added] = [old.slice(head, old.length - tail), next.slice(head, next.length - tail)];
  const from = start + head;
  const isPlain =
    !/[\u00a0\ud800-\udfff]/.test(removed + added) &&
    Math.min(removed.length, added.length) <= LONGEST_REPLACEMENT;
  if (
    !isPlain ||
    at !== text.lastIndexOf(core) ||
    from < 0 ||
    from > text.length ||
    !text.startsWith(removed, from)
  )
    return undefined;
  const attributes = [...(block.getChildAtOffset(at) as ModelText).getAttributes()];
  return { block, from, to: from + removed.length, added, attributes };
}

/**
 * Types into the model what turns the source `old` into `next`, if that is plainly typing. `caret` is where the writer
 * edits the text itself, which a suggester does not.
 */
export function replayTyping(editor: Editor, old: string, next: string, caret: ModelPosition | null): void {
  const { model } = editor;
  if (isInSourceView(editor)) return;
  const edits = changedTexts(old, next)?.map((texts) => editFor(editor, old, texts));
  if (!edits?.every((edit) => !!edit)) return;
  // A colleague's space at a line's end would be behind the writer's caret, and make their own space a double one.
  const isAtLineEnd = (block: ModelElement) =>
    caret?.parent === block && caret.offset >= textOf(block).trimEnd().length;
  if (edits.some(({ block, added }) => added.endsWith(' ') && isAtLineEnd(block))) return;
  editOrCrash(editor, model.createBatch({ isUndoable: false }), (writer) => {
    const restoreSelection = holdSelection(model, readerOf(editor));
    for (const { block, from, to, added, attributes } of edits.reverse()) {
      if (added) writer.insertText(added, attributes, block, to);
      writer.remove(
        writer.createRange(writer.createPositionAt(block, from), writer.createPositionAt(block, to)),
      );
    }
    restoreSelection(writer);
  });
}
