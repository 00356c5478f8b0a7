// Exports a table of contents as Word's TOC field.

import { type IStylesOptions, LeaderType, TabStopType } from 'docx';
import { CONTENTS_LEVELS, CONTENTS_ROLE } from '../html/numbering-attributes.js';
import { type HtmlElement, isElement, wordsIn } from '../html/tree.js';
import { ranksOf } from '../numbering/contents.js';
import { fragmentOf } from '../html/fragment.js';
import { isList, rankOf } from './roles.js';

const RANKS = [1, 2, 3, 4, 5, 6];
/** The indent for each rank, in twips. */
const STEP = 280;

export interface ContentsField {
  /** What the `<nav>` has before its list, such as a title. */
  lead: HtmlElement[];
  instruction: string;
  entries: { link: HtmlElement; style: string }[];
}

const linksIn = (element: HtmlElement): HtmlElement[] =>
  element.name === 'a' ? [element] : element.children.filter(isElement).flatMap(linksIn);

const inkOf = (nodes: HtmlElement['children']) => nodes.map(wordsIn).join('').replace(/\s/g, '');

/**
 * The field for an element, if that is a table of contents. One that another program wrote counts if it is a list of
 * links to headings, and has no other words that Word's update would drop. `elements` are those with an id.
 */
export function contentsFieldOf(
  nav: HtmlElement,
  elements: Map<string, HtmlElement>,
): ContentsField | undefined {
  if (nav.attributes.role !== CONTENTS_ROLE) return undefined;
  const children = nav.children.filter(isElement);
  const lead = children.slice(0, Math.max(0, children.findIndex(isList)));
  const links = children.slice(lead.length).flatMap(linksIn);
  const ranks = links.map(({ attributes: { href = '' } }) =>
    href.startsWith('#') ? rankOf(elements.get(fragmentOf(href))) : undefined,
  );
  const stated = nav.attributes[CONTENTS_LEVELS];
  if (
    inkOf([...lead, ...links]) !== inkOf(nav.children) ||
    (!stated && !(links.length && ranks.every(Boolean)))
  )
    return undefined;
  const used = RANKS.filter((rank) => ranks.includes(rank));
  const [from, to] = ranksOf(stated ?? `${used[0]}-${used.at(-1)}`);
  return {
    lead,
    instruction: `TOC \\o "${from}-${to}" \\h \\z \\u`,
    entries: links.map((link, at) => ({ link, style: `TOC${ranks[at] ?? from}` })),
  };
}

/** Adds the styles of the entries. Word writes its page numbers at their tab stop, which is at `width`. */
export const withContentsStyles = (styles: IStylesOptions, width: number): IStylesOptions => ({
  ...styles,
  paragraphStyles: [
    ...(styles.paragraphStyles ?? []),
    ...RANKS.map((rank) => ({
      id: `TOC${rank}`,
      name: `toc ${rank}`,
      basedOn: 'Normal',
      paragraph: {
        tabStops: [{ type: TabStopType.RIGHT, position: width, leader: LeaderType.DOT }],
        spacing: { after: 60 },
        indent: { left: STEP * (rank - 1) },
      },
    })),
  ],
});
