// Takes the notes out of a parsed page, for a format that has notes of its own, such as Word or Markdown.

import { hasClass, isNoteSection, noteLinkOf } from './note-links.js';
import type { NoteKind } from './notes.js';
import { type HtmlElement, type HtmlNode, isElement, wordsIn } from './tree.js';

export interface TakenNote {
  /** The element that held the note, without its backlinks. */
  element: HtmlElement;
  kind: NoteKind;
  /** The `<ol>` that it was in. */
  list?: HtmlElement;
}

/** A quick test that spares most documents the search. */
export const mayHaveNotes = (html: string) => /doc-noteref|footnote-?ref|#note-\d/i.test(html);

const isBlank = (node: HtmlNode) => !isElement(node) && !node.trim();
const isOpening = (node: HtmlNode) => isBlank(node) || (isElement(node) && /^h[r1-6]$/.test(node.name));

/** Removes the backlinks in an element, and the space before each. */
function removeBacklinks(element: HtmlElement): void {
  const kept: HtmlNode[] = [];
  for (const child of element.children) {
    if (!isElement(child) || noteLinkOf(child)?.kind !== 'backlink') kept.push(child);
    else if (typeof kept.at(-1) === 'string') kept.push(wordsIn(kept.pop()!).trimEnd());
    if (isElement(child)) removeBacklinks(child);
  }
  element.children = kept;
}

/**
 * Removes each note that has a mark in the text, and returns the note of each such mark. A list or a section that is left
 * empty goes too. Any other note stays as it is, so that its words are not lost. `isSkipped` tells content that the
 * caller leaves out.
 */
export function takeNotes(
  root: HtmlElement,
  isSkipped: (element: HtmlElement) => boolean = () => false,
): Map<HtmlElement, TakenNote> {
  const [links, byId] = [new Map<HtmlElement, string>(), new Map<string, HtmlElement[]>()];
  const parents = new Map<HtmlElement, HtmlElement>();
  const visit = (parent: HtmlElement, isShown: boolean) => {
    for (const element of parent.children.filter(isElement)) {
      const [link, { id }] = [noteLinkOf(element), element.attributes];
      parents.set(element, parent);
      if (id) byId.set(id, [...(byId.get(id) ?? []), element]);
      if (!link) visit(element, isShown && !isSkipped(element));
      else if (isShown && link.kind === 'mark') links.set(element, link.target);
    }
  };
  visit(root, true);
  const ancestorsOf = (element: HtmlElement): HtmlElement[] =>
    parents.has(element) ? [parents.get(element)!, ...ancestorsOf(parents.get(element)!)] : [];
  const isNote = (element: HtmlElement) =>
    element.name === 'li' ||
    /^doc-(?:foot|end)note$/.test(element.attributes.role ?? '') ||
    (/^(?:p|div|aside)$/.test(element.name) && ancestorsOf(element).some(isNoteSection));
  const targets = new Set([...links.values()].flatMap((id) => byId.get(id) ?? []).filter(isNote));
  const isInNote = (element: HtmlElement) => ancestorsOf(element).some((each) => targets.has(each));

  const [notes, marks] = [new Map<HtmlElement, TakenNote>(), new Map<HtmlElement, TakenNote>()];
  for (const [mark, id] of links) {
    // An export with suggestions has a moved note twice, once for the old mark and once for the new.
    const candidates = byId.get(id) ?? [];
    const element = candidates.length > 1 ? candidates.shift()! : candidates[0]!;
    if (!targets.has(element) || isInNote(mark) || isInNote(element)) continue;
    const ancestors = ancestorsOf(element);
    const kind = ancestors.some((each) => isNoteSection(each) && hasClass(each, /^endnotes$/))
      ? 'endnote'
      : 'footnote';
    if (!notes.has(element))
      notes.set(element, { element, kind, list: element.name === 'li' ? ancestors[0] : undefined });
    marks.set(mark, notes.get(element)!);
  }

  const remove = (element: HtmlElement) => {
    const parent = parents.get(element)!;
    parent.children = parent.children.filter((child) => child !== element);
  };
  for (const holder of new Set(Array.from(notes.keys(), (element) => parents.get(element)!))) {
    const isList = /^[ou]l$/.test(holder.name);
    for (const [at, item] of holder.children.filter(isElement).entries()) {
      if (isList || notes.has(item)) removeBacklinks(item);
      if (isList && !notes.has(item))
        item.attributes.value ??= String(Number(holder.attributes.start ?? 1) + at);
    }
    holder.children = holder.children.filter((child) => !notes.has(child as HtmlElement));
    const section = isList ? parents.get(holder)! : holder;
    if (isList && holder.children.every(isBlank)) {
      const before = section.children
        .slice(0, section.children.indexOf(holder))
        .findLast((each) => !isBlank(each));
      if (before && isElement(before) && before.name === 'hr') remove(before);
      remove(holder);
    }
    if (section !== root && isNoteSection(section) && section.children.every(isOpening)) remove(section);
  }
  return marks;
}
