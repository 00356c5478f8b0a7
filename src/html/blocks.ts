// Which elements are blocks, for each part of the code that has to know. Each list says why it differs from the parser's.
import { names } from './elements.js';

export const HEADING_TAGS = names('h1 h2 h3 h4 h5 h6');
export const LIST_TAGS = names('ul ol menu dir');
export const TABLE_PART_TAGS = names('caption colgroup td th tr tbody thead tfoot');

/** These blocks only group other content. */
export const CONTAINER_TAGS = names(
  'address article aside center dd details div dl dt fieldset figure footer form header hgroup main nav section',
);

/** The blocks of the HTML parser: the start tag of any of these elements closes an open `<p>`. */
export const CLOSES_PARAGRAPH_TAGS = [
  ...CONTAINER_TAGS,
  ...HEADING_TAGS,
  ...LIST_TAGS,
  ...names('blockquote dialog figcaption hr li p pre summary'),
];

/** The blocks into which the source merge divides HTML. Its input may be a whole page. */
export const SOURCE_BLOCK_TAGS = [
  ...CLOSES_PARAGRAPH_TAGS,
  ...TABLE_PART_TAGS,
  ...names('table col legend html head body'),
];

/** The blocks of CKEditor's model. It keeps a `<dialog>` as an opaque object, and column widths as part of the table. */
export const EDITOR_BLOCK_TAGS = [...CLOSES_PARAGRAPH_TAGS, ...TABLE_PART_TAGS, 'table', 'legend'].filter(
  (tag) => tag !== 'dialog' && tag !== 'colgroup',
);

/** The elements that start a paragraph in Word. These are all that a browser draws on their own lines, also obsolete ones. */
export const WORD_BLOCK_TAGS = [
  ...CLOSES_PARAGRAPH_TAGS,
  ...names('body caption legend listing option search table td th tr xmp'),
];

/** The blocks that the history's comparison pairs. It treats `<hr>` as a word, and leaves out rare blocks. */
export const HISTORY_BLOCK_TAGS = [
  ...HEADING_TAGS,
  ...names(`p pre blockquote ul ol li dl dt dd table caption thead tbody tfoot tr td th figure figcaption div section
    article aside header footer nav main details summary address`),
];

/** When a model's HTML is read as plain text, these tags start a new line. Models write few other blocks. */
export const NEW_LINE_TAGS = [
  ...HEADING_TAGS,
  ...names('p li tr blockquote pre div figure figcaption caption hr'),
];

/** When a model's HTML is read as plain text, these tags separate words within a line. */
export const WORD_GAP_TAGS = names('br td th');
