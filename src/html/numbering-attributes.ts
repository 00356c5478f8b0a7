// The attributes of numbered headings and clauses, of cross-references and of a table of contents. `numbering/` says
// what they mean. Only their names are here, for code that must recognise them without loading that folder.

/** On a heading or an `<ol>`: its scheme. */
export const NUMBERING = 'data-numbering';
/** Beside `NUMBERING`: the name of the count, where a document has several. */
export const SEQUENCE = 'data-sequence';
/** On a heading or an `<ol>`: the level from 1, if the tag or the nesting does not imply it. */
export const LEVEL = 'data-level';
/** On a heading or an `<li>`: the count at which it starts again. */
export const START = 'data-start';
export const OF_NUMBERING = [NUMBERING, SEQUENCE, LEVEL, START];

/** On a link: the kind of cross-reference that it is. */
export const REFERENCE = 'data-reference';

export const CONTENTS_ROLE = 'doc-toc';
/** On a table of contents that follows the headings: the ranks that it lists, such as "1-3". */
export const CONTENTS_LEVELS = 'data-levels';
/** On the heading that is the document's title, which a table of contents leaves out. */
export const UNLISTED = 'data-unlisted';
