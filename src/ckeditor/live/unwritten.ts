// Markdown holds no space at a line's edge, no second space in a row and no empty paragraph. So for a moment after most
// keys, the editor shows something beside the caret that the shared text lacks. This keeps it there while a colleague's
// edit is taken in, so that the writer's next key lands where they expect.

import type { Editor, ModelElement, ModelNode, ModelPosition, ModelWriter } from 'ckeditor5';
import { sharedTextEnds } from '../../edits/diff/matching.js';
import { type Patch, patched } from '../../source/patches.js';
import { placeOf } from '../../source/text-points.js';
import { isInSourceView } from '../internals/source-view.js';
import { isSuggesting } from '../media/model.js';
import { MOST_PATCHES, keepSelection, offsetAfter, placesOf, pointOf, readingOf } from './exact-selection.js';
import { changeView } from './line-edges.js';
import { isUnwrittenBlock, textAround } from './places.js';

const [SPACE, BREAK] = [' ', '\n'];
/** The markup with which a line starts. */
const LEAD = /^(?:[ \t>]|(?:[-+*]|\d+[.)]|#+|\[[ xX]\])[ \t])*/;

/** A block's text with one character for each offset. The spaces of code are written, and so count as letters. */
const spacingOf = (block: ModelElement) =>
  Array.from(block.getChildren(), (child) => {
    if (!child.is('$text')) return child.is('element', 'softBreak') ? BREAK : 'x';
    return child.hasAttribute('code')
      ? 'x'.repeat(child.data.length)
      : child.data.replaceAll('\u00a0', SPACE);
  }).join('');

/** The white space on each side of the caret, and whether the block has words beyond it. */
function surroundings({ model }: Editor) {
  const { isCollapsed, hasOwnRange, focus } = model.document.selection;
  const block = focus!.parent as ModelElement;
  if (!isCollapsed || !hasOwnRange || !model.schema.checkChild(focus!, '$text') || block.name === 'codeBlock')
    return undefined;
  const [text, { offset }] = [spacingOf(block), focus!];
  const [head, tail] = [text.slice(0, offset), text.slice(offset)];
  const isLast = !tail.trim();
  // A line break is written once something follows it.
  const before = head.slice(isLast ? head.trimEnd().length : head.replace(/(?<! ) +$/, '').length);
  const after = /^ */.exec(tail)![0];
  const startsLine = /^\n?$/.test(head.slice(0, offset - before.length).slice(-1));
  const endsLine = isLast || tail[after.length] === BREAK;
  return { block, offset, tail, before, after, startsLine, endsLine };
}

type Surroundings = NonNullable<ReturnType<typeof surroundings>>;

/** How many characters before and after the caret the source lacks. Of several spaces, it has the last. */
function unwrittenIn({ before, after, startsLine, endsLine }: Surroundings): [before: number, after: number] {
  if (startsLine || endsLine) return [before.length, after.length];
  return after ? [before.length, after.length - 1] : [Math.max(0, before.length - 1), 0];
}

/** Changes what the editor shows, and puts the caret where `change` says. The writer's typing goes on undisturbed. */
function changeAtCaret(editor: Editor, change: (writer: ModelWriter) => ModelPosition): void {
  const { selection } = editor.model.document;
  const formatting = [...selection.getAttributes()];
  // A caret that moves would end the undo step.
  const { buffer } = editor.commands.get('insertText')!;
  buffer.lock();
  changeView(editor, (writer) => {
    writer.setSelection(change(writer));
    for (const key of [...selection.getAttributeKeys()]) writer.removeSelectionAttribute(key);
    writer.setSelectionAttribute(formatting);
  });
  buffer.unlock();
}

function removeUnwritten(editor: Editor, around: Surroundings): void {
  const [{ block, offset }, [before, after]] = [around, unwrittenIn(around)];
  if (before + after)
    changeAtCaret(editor, (writer) => {
      const start = writer.createPositionAt(block, offset - before);
      writer.remove(writer.createRange(start, writer.createPositionAt(block, offset + after)));
      return start;
    });
}

/** Puts back the white space that the caret had beside it, wherever that leaves the source as it is. */
function restoreUnwritten(editor: Editor, old: Surroundings, style: Iterable<[string, unknown]>): void {
  const now = surroundings(editor);
  if (!now) return;
  let { offset } = now;
  let [before, after] = ['', ''];
  if (old.before.includes(BREAK)) {
    if (!now.before.includes(BREAK) && !now.startsLine) [offset, before] = [now.block.maxOffset, old.before];
  } else if (old.before.length > now.before.length && (old.startsLine || !now.startsLine)) {
    const isAtSpace = now.before || now.after || now.startsLine || now.endsLine;
    // A colleague has gone on with the word before the writer's space. If they have deleted that space, it stays deleted.
    const word = isAtSpace || !unwrittenIn(old)[0] ? 0 : /^\S*/.exec(now.tail)![0].length;
    if (isAtSpace || word) [offset, before] = [offset + word, old.before.slice(now.before.length)];
  }
  if (old.after && !now.after && !now.endsLine && (now.startsLine || now.before)) after = SPACE;
  if (!before && !after) return;
  changeAtCaret(editor, (writer) => {
    for (const [at, character] of [...(before + after)].entries())
      if (character === BREAK) writer.insertElement('softBreak', now.block, offset + at);
      else writer.insertText(character, Object.fromEntries(style), now.block, offset + at);
    return writer.createPositionAt(now.block, offset + before.length);
  });
}

/** The patches, or one in their place if a repair of the shared text has made them inexact. */
function exact(patches: Patch[], old: string, next: string): Patch[] {
  if (patched(old, patches) === next) return patches;
  const [head, tail] = sharedTextEnds(old, next);
  return [{ from: head, to: old.length - tail, html: next.slice(head, next.length - tail) }];
}

function mayReachCaret(editor: Editor, source: string, patches: Patch[]): boolean {
  const { before, after } = textAround(editor.model.document.selection.focus!);
  const lettersIn = (text: string) => text.replace(/[\s\ufffc]/g, '');
  const isNear = (place: number) =>
    lettersIn(readingOf(editor, source, place).characters.join('')).includes(lettersIn(before + after));
  const places = placesOf(patches);
  return places.length > MOST_PATCHES || places.some(isNear);
}

/** The offset in `source` where the text of the caret's block starts, if the caret is there and a patch is as well. */
function patchedTextStart(editor: Editor, source: string, patches: Patch[]): number | undefined {
  const { focus } = editor.model.document.selection;
  const places = placesOf(patches);
  if (focus!.offset || focus!.parent.isEmpty || places.length > MOST_PATCHES) return undefined;
  const point = pointOf(editor, focus!)!;
  return places.find((place) => {
    const line = placeOf(readingOf(editor, source, place), point);
    return line !== undefined && place === line + LEAD.exec(source.slice(line, place + 1))![0].length;
  });
}

/** Gives the writer an empty paragraph above the one that starts at the caret. */
function openParagraph(editor: Editor): void {
  const { parent: block, offset } = editor.model.document.selection.focus!;
  if (offset || !block.is('element', 'paragraph') || block.hasAttribute('listItemId')) return;
  changeAtCaret(editor, (writer) => {
    const paragraph = writer.createElement('paragraph');
    writer.insert(paragraph, block, 'before');
    return writer.createPositionAt(paragraph, 0);
  });
}

/**
 * Like `keepSelection()`, and keeps the white space beside the caret as well. Among spaces that are not all shown, only an
 * offset can say where the caret is. `known` is that offset in `old`, and the function returns the one in `next`.
 */
export function keepUnwritten(
  editor: Editor,
  old: string,
  next: string,
  given: Patch[],
  known?: number,
): () => number | undefined {
  if (isSuggesting(editor) || isInSourceView(editor)) return () => undefined;
  const [around, patches] = [surroundings(editor), exact(given, old, next)];
  const { block, offset = 0, before } = around ?? {};
  const space: ModelNode | null | undefined = block?.getChildAtOffset(before ? offset - 1 : offset);
  const style = [...(space?.getAttributes() ?? [])];
  // The comparison of the versions would not know on which side of a colleague's words such a space belongs.
  if (around && mayReachCaret(editor, old, patches)) removeUnwritten(editor, around);
  const start = known ?? (around && patchedTextStart(editor, old, patches));
  const moved = start && offsetAfter(patches, start, false);
  const [head, tail] = moved ? [next.slice(0, moved), next.slice(moved)] : ['', ''];
  // If two people split a paragraph at one place, the line of one is left blank, and the text goes on below that.
  const isOnBlankLine = /^[ \t>]*$/.test(head.slice(head.lastIndexOf('\n') + 1));
  const blank = isOnBlankLine && /^(?:[ \t>]*\r?\n){2,}(?=[^])/.exec(tail)?.[0];
  const isAtSpace = known === undefined ? tail[0] === ' ' : head.endsWith(' ') || tail[0] === ' ';
  const caret = blank ? moved! + blank.length : isAtSpace ? moved : undefined;
  const restoreSelection = keepSelection(editor, old, next, patches, caret);
  return () => {
    restoreSelection();
    if (blank) openParagraph(editor);
    const after = caret && next[caret] === ' ' && !blank ? SPACE : around?.after;
    if (around) restoreUnwritten(editor, { ...around, after: after! }, style);
    return blank ? undefined : caret;
  };
}

/**
 * Removes the unwritten white space before the caret, within an undo, which cannot find that in the shared text. With
 * `andBlock`, an empty paragraph goes if there is no such space.
 */
export function dropUnwritten(editor: Editor, andBlock: boolean): void {
  const around = surroundings(editor);
  if (!around) return;
  const [{ block, offset }, [before]] = [around, unwrittenIn(around)];
  editor.model.change((writer) => {
    const at = (place: number) => writer.createPositionAt(block, place);
    if (before) writer.remove(writer.createRange(at(offset - before), at(offset)));
    else if (andBlock && block.previousSibling && isUnwrittenBlock(block)) writer.remove(block);
  });
}
