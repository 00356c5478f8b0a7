import type { ViewElement, ViewUpcastWriter } from 'ckeditor5';
import { type ViewParent, elementsIn } from './view-tree.js';

const targetOf = (link: ViewElement) =>
  link.name === 'a' ? /^#(.+)/.exec(link.getAttribute('href') ?? '')?.[1] : undefined;

/** CKEditor drops the bookmarks that Word's table of contents leads to. This makes each the id of its block. */
export function keepBookmarks(content: ViewParent, writer: ViewUpcastWriter): void {
  const elements = elementsIn(content);
  const links = elements.filter(targetOf);
  for (const bookmark of elements) {
    const name = bookmark.name === 'a' && bookmark.getAttribute('name');
    const leading = name ? links.filter((link) => targetOf(link) === name) : [];
    if (!leading.length) continue;
    const block = bookmark.findAncestor(/^(?:p|h\d|li|t[dh])$/);
    const target = bookmark.hasAttribute('href') || !block ? bookmark : block;
    if (!target.hasAttribute('id')) writer.setAttribute('id', name, target);
    for (const link of leading) writer.setAttribute('href', `#${target.getAttribute('id')}`, link);
  }
}

/**
 * Keeps the ids that pasted links point to, and avoids those for which `isTaken` is true. A link without a target
 * becomes plain text.
 */
export function mendInnerLinks(
  content: ViewParent,
  writer: ViewUpcastWriter,
  isTaken: (id: string) => boolean,
): void {
  const elements = elementsIn(content);
  const links = elements.filter(targetOf);
  const wanted = new Set(links.map(targetOf));
  const ids = new Map<string, string>();
  for (const element of elements) {
    const id = element.getAttribute('id');
    if (!id) continue;
    let free = id;
    for (let nth = 2; isTaken(free); nth++) free = `${id}-${nth}`;
    if (wanted.has(id)) writer.setAttribute('id', ids.set(id, free).get(id), element);
    else writer.removeAttribute('id', element);
  }
  let notes = 0;
  for (const link of links) {
    const target = targetOf(link)!;
    // CKEditor leaves a footnote's link empty, because only its commercial footnotes plugin fills in the number.
    if (link.isEmpty && link.findAncestor({ name: 'sup', classes: 'footnote' }))
      writer.appendChild(writer.createText(String(++notes)), link);
    if (ids.has(target)) writer.setAttribute('href', `#${ids.get(target)}`, link);
    else if (!isTaken(target)) writer.removeAttribute('href', link);
  }
}
