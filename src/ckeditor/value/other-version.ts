// Compares the editor's document with another version of its source, and takes such a version in. This module loads on
// demand.

import type { Batch, Editor } from 'ckeditor5';
import { applyChange } from '../../edits/changes/apply.js';
import { type Change, type LiveChange, track } from '../../edits/changes/change.js';
import { release } from '../../edits/document/tracked-range.js';
import { type TreeElement, rootOf } from '../../edits/document/tree.js';
import { withoutRenumbering } from '../../edits/notes/renumbering.js';
import { oncePer } from '../../edits/once-per.js';
import type { DocumentReader } from '../../edits/open-document.js';
import { readerFor } from '../../source/readers.js';
import { type Differences, differencesBetween, replaceBlocks } from '../../source/versions/differences.js';
import { type Versions, mergeVersions } from '../../source/versions/three-way.js';
import { NoScript, decode } from '../content/no-script.js';
import { settleTables } from '../content/settled-tables.js';
import { editOrCrash } from '../document/edit-or-crash.js';
import { ModelReader } from '../document/reader.js';
import { asTree } from '../model-tree.js';
import { treeWriter } from '../document/writer.js';
import { caretAfterEdits } from '../focus/caret.js';
import { exactUndoOf } from '../internals/exact-undo.js';
import { inDetachedChange, rootWith } from '../internals/model.js';
import { replaceInSourceView } from '../internals/source-view.js';
import { followOffset, holdSelection } from './held-selection.js';
import { HiddenContent, createHiddenBox } from './hidden-content.js';
import { markdownOf } from './markdown-of.js';
import { StoredHtml } from './stored-html.js';

/** The editor may run without the review and its reader, so taking in a version has a reader of its own. */
export const readerOf = oncePer((editor: Editor) => new ModelReader(editor));

/** The HTML that two sources load as, where `old` is the one that the editor shows. */
function htmlOf(editor: Editor, old: string, next: string): [old: string, next: string] {
  const stored = editor.plugins.get(StoredHtml);
  const read = (source: string) => readerFor(source, stored.formatOfVersion(source)).toHtml(source);
  // In suggest mode, the editor shows more than `old`.
  const rendering = () => (stored.sandboxedValue === undefined ? stored.rendering : undefined);
  return markdownOf(editor)?.versions.htmlOf(rendering(), old, next) ?? [read(old), read(next)];
}

/** Loads HTML, which is all or part of `source`, into a tree outside the document. */
function load(editor: Editor, html: string, source: string): TreeElement {
  const { model, plugins } = editor;
  return inDetachedChange(model, () =>
    model.change((writer) => {
      const content = plugins.get(StoredHtml).contentOf(html);
      settleTables(content, writer);
      if (plugins.get(HiddenContent).hides(source, content))
        return asTree(rootWith([createHiddenBox(writer, source)]));
      return asTree(
        rootWith(content.isEmpty ? [writer.createElement('paragraph')] : [...content.getChildren()]),
      );
    }),
  );
}

/** What differs between the document under `root`, whose source is `old`, and the source `next`, given their HTML. */
function differences(
  editor: Editor,
  root: TreeElement,
  [old, next]: [string, string],
  html: [old: string, next: string],
  isProposal = false,
): Differences {
  const { model } = editor;
  return inDetachedChange(model, () =>
    model.change((writer) =>
      differencesBetween(
        {
          root,
          isProposal,
          schema: readerOf(editor).schema,
          writer: treeWriter(editor, writer),
          load: (html, version) => load(editor, html, version === 'old' ? old : next),
        },
        ...html,
      ),
    ),
  );
}

/** Gives each span of a change a tracked range in the block that it refers to. */
function tracked(change: Change, elements: Differences['elements'], reader: ModelReader): LiveChange {
  const blocks = reader.captureSome(change.spans.map(({ block }) => elements[block]!));
  const ranges = change.spans.map(({ from, to }, at) => blocks.ranges[at]!.slice(from, to));
  release(blocks);
  return { change, ranges };
}

/** Removes script from a version, and tells the page if there was any. */
export const cleaned = (editor: Editor, html: string): string => editor.plugins.get(NoScript).clean(html);

/** Merges two versions of the editor's source that were made from one base. */
export function merged(editor: Editor, versions: Versions): ReturnType<typeof mergeVersions> {
  const { plugins } = editor;
  const isPost = Object.values(versions).some(
    (each) => plugins.get(StoredHtml).formatOfVersion(each) === 'wordpress',
  );
  return (
    markdownOf(editor)?.merge(versions) ?? mergeVersions(versions, decode, isPost ? 'wordpress' : 'html')
  );
}

/** Makes `next`, which must be free of script, the editor's source in place of `old`, and changes only what differs. */
export function changeTo(editor: Editor, batch: Batch, old: string, next: string): void {
  const { model, plugins } = editor;
  const [reader, root] = [readerOf(editor), asTree(model.document.getRoot()!)];
  const html = htmlOf(editor, old, next);
  const { changes, elements, isReached } = differences(editor, root, [old, next], html);
  editOrCrash(editor, batch, (writer) => {
    const [restoreSelection, tree] = [
      holdSelection(model, reader),
      treeWriter(editor, writer, !batch.isUndoable),
    ];
    for (const live of changes.map((change) => tracked(change, elements, reader))) {
      applyChange(live, reader.schema, tree);
      release(live);
    }
    if (!isReached()) replaceBlocks(root, load(editor, html[1], next), tree);
    restoreSelection(writer);
    plugins.get(StoredHtml).adopt(next, writer);
  });
  replaceInSourceView(editor, next, followOffset);
  // Reading the value fixes the rendering that the new source stands for, even if nothing that is shown has changed.
  plugins.get(StoredHtml).read();
}

/** Takes in a version from elsewhere. The change is not an undo step. */
export function takeIn(editor: Editor, old: string, next: string): void {
  changeTo(editor, editor.model.createBatch({ isUndoable: false }), old, next);
}

/** Takes in a version as one edit of the writer's. If they have no caret yet, it goes after the last difference. */
export function restore(editor: Editor, old: string, next: string): void {
  editor.plugins.get(StoredHtml).refuseIfSandboxed();
  const placeCaret = editor.model.document.selection.hasOwnRange ? undefined : caretAfterEdits(editor);
  changeTo(editor, exactUndoOf(editor).createBatch(), old, next);
  placeCaret?.();
}

/**
 * The changes that would make the document, whose source is `old`, load as `next` does without its script. `reviewed`
 * is the reader of the queue that they are meant for, if there is one.
 */
export function changesTo(
  editor: Editor,
  reviewed: DocumentReader | undefined,
  old: string,
  next: string,
): LiveChange[] {
  const reader = (reviewed as ModelReader | undefined) ?? readerOf(editor);
  // In suggest mode these blocks are those of the original, and not those that the editor shows.
  const [first] = reader.read().elements;
  const root = first ? rootOf(first) : asTree(editor.model.document.getRoot()!);
  const clean = editor.plugins.get(NoScript).removedFrom(next);
  const { elements, ...found } = differences(editor, root, [old, clean], htmlOf(editor, old, clean), true);
  const changes = withoutRenumbering(found.changes, elements);
  if (!first) return changes.map((change) => tracked(change, elements, reader));
  const capture = reader.capture();
  const places = new Map(capture.elements.map((element, block) => [element, block]));
  const live = changes.map((change) => {
    const spans = change.spans.map((span) => ({ ...span, block: places.get(elements[span.block]!)! }));
    return track({ ...change, spans }, capture);
  });
  release(capture);
  return live;
}
