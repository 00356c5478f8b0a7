// The tags of the shared text, and which may stand inside which. `repair.ts` enforces these rules on what several people
// wrote together, and `labels.ts` exempts from them what one person wrote on purpose.

import { SOURCE_BLOCK_TAGS } from '../../html/blocks.js';
import { oncePer } from '../../edits/once-per.js';

/**
 * A tag, a comment, a raw-text element or a note link. It is one indivisible item of the shared text, so no edit can tear it. A tag
 * with none of the three ids was written without a partner, and is left as it is.
 */
export interface Tag {
  html: string;
  /** The id of the element that this tag starts. Both halves of a split keep the id, and so does a changed tag. */
  start?: string;
  /** The id of the element that this tag ends. */
  end?: string;
  /** The id of an element that is a single tag, such as an image. */
  single?: string;
  /** Set on the start tag of an element that broke the rules as it was written. Its content is then not judged. */
  free?: true;
}

/** A run of text or one tag. */
export interface Piece {
  html: string;
  tag?: Tag;
}

/** The name that the rules use for text. That of the document itself is ''. */
export const TEXT = '#text';

/** Deeper elements are left out, which bounds the work for hostile input. The editor refuses such a depth anyway. */
export const MAX_DEPTH = 256;

const ROWS = ['tr'];
/** The elements that hold nothing but these parts. */
const PARTS = new Map(
  Object.entries({
    ul: ['li'],
    ol: ['li'],
    dl: ['dt', 'dd'],
    table: ['caption', 'colgroup', 'thead', 'tbody', 'tfoot', 'tr'],
    thead: ROWS,
    tbody: ROWS,
    tfoot: ROWS,
    tr: ['td', 'th'],
    colgroup: ['col'],
  }),
);
const table = (pairs: string) =>
  new Map(pairs.split(/\s+/).map((pair) => pair.split('>') as [string, string]));
/** The parent that a part gets when it has lost its own. */
export const HOME =
  table(`li>ul dt>dl dd>dl caption>table colgroup>table thead>table tbody>table tfoot>table tr>tbody
  td>tr th>tr col>colgroup figcaption>figure summary>details`);
/** The child that an element gets for content that it cannot hold itself. */
export const FILLER = table('>p blockquote>p ul>li ol>li dl>dd table>tbody thead>tr tbody>tr tfoot>tr tr>td');

const BLOCKS = new Set(SOURCE_BLOCK_TAGS);
const NAME = /^<\/?([a-z][^\s/>]*)|^<!--\s+\/?(wp:[\w/-]+)/i;

/** The element's name in lower case. For the comment of a WordPress block it is `wp:NAME`, and for others ''. */
export const nameOf = oncePer(({ html }: Tag) => {
  const [, element, block] = NAME.exec(html) ?? [];
  return element?.toLowerCase() ?? block ?? '';
});

export const isPostBlock = (name: string) => name.startsWith('wp:');
export const isBlock = (name: string) => BLOCKS.has(name);
export const isInline = (name: string) => name !== '' && !isBlock(name) && !isPostBlock(name);
export const isTextBlock = (name: string) => /^(?:p|h[1-6]|pre)$/.test(name);
export const holdsParts = (name: string) => PARTS.has(name);
export const mayBeEmpty = (name: string) => isTextBlock(name) || /^(?:li|t[dh]|d[dt])$/.test(name);
export const isBlankText = ({ html, tag }: Piece) => !tag && !/[^\t\n\f\r ]/.test(html);

export function accepts(parent: string, child: string): boolean {
  if (PARTS.has(parent)) return PARTS.get(parent)!.includes(child);
  if (HOME.has(child)) return parent === HOME.get(child);
  return isBlock(child) ? !isInline(parent) && !isTextBlock(parent) : !FILLER.has(parent);
}

/** Whether `parent` accepts a part, or would with implied elements between them, as a table does a cell. */
export const leadsTo = (parent: string, part: string): boolean =>
  HOME.has(part) && (accepts(parent, part) || leadsTo(parent, HOME.get(part)!));

/** The name by which the start tag at `at` is judged. A WordPress block counts as the element that it wraps. */
export function judgedName(pieces: Piece[], at: number): string {
  const own = nameOf(pieces[at]!.tag!);
  if (!isPostBlock(own)) return own;
  const next = pieces[at + (pieces[at + 1] && isBlankText(pieces[at + 1]!) ? 2 : 1)]?.tag;
  return next?.start !== undefined && isBlock(nameOf(next)) ? nameOf(next) : 'div';
}

/** Whether an inline element would only repeat one that is open around it. Links cannot be nested at all. */
export const repeats = (inner: Tag, outer: Tag) =>
  isInline(nameOf(inner)) && (inner.html === outer.html || (nameOf(inner) === 'a' && nameOf(outer) === 'a'));

/** A tag that takes the place of one of its family is the same element, changed. */
export function familyOf(name: string): string {
  if (isPostBlock(name)) return 'wp:';
  if (isTextBlock(name) || name === 'li') return 'p';
  return name === 'ol' ? 'ul' : name === 'th' ? 'td' : name;
}
