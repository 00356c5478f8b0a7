// The part of a prompt that teaches the operations on formatting, lists, tables and images.

import { EDIT_OPERATIONS } from '../replies/operations/index.js';
import type { RequestFields } from '../protocol/types.js';

/**
 * Whether the model may use the structure operations. That needs segments, and a page whose `contract` lists
 * these operations. Pages of older versions do not list them.
 */
export const knowsStructure = ({ contract, segments }: Pick<RequestFields, 'contract' | 'segments'>) =>
  segments.length > 0 &&
  Object.keys(EDIT_OPERATIONS).every((type) => type === 'set-html' || contract.operations.includes(type));

/** Whether the page also knows `set-html`, and the formatting that came with it. Only such a page sends `wrappers`. */
export const knowsHtml = (request: Pick<RequestFields, 'contract' | 'segments' | 'wrappers'>) =>
  knowsStructure(request) && !!request.wrappers && request.contract.operations.includes('set-html');

/** How a model gets the HTML of blocks: with the text, on asking, or not at all from a page of an older version. */
export type HtmlAccess = 'at-once' | 'on-asking' | 'none';

const VIEW = `The text is a list of segments. One without a kind is a paragraph, and a section runs from a heading to the next heading of the same or a higher rank. A list item's level is its depth. Numbered tags stand for formatting, and a segment's "tags" say for which. An image with inline="true" is within a line, and can have no caption.`;

const HTML = {
  'at-once': 'A block that has more markup than its segment says is followed by its <html>.',
  'on-asking':
    'First read the HTML that you will change or imitate: reply with <read-html segments="IDS"/> alone, and you will get it.',
};

const setHtml = (access: keyof typeof HTML) => `

Only for what those cannot say, such as a box, a header row, merged cells, terms and definitions, a picture, an anchor or a class:
<set-html segments="IDS">all that these blocks should be, in HTML</set-html> Repeat exactly what stays. Name a wrapper to change or remove its tag. With after="ID" instead, it adds new blocks. Use no other edit on the same blocks. ${HTML[access]}`;

function editsFor(access: HtmlAccess): string {
  const onlyWithHtml = (text: string) => (access === 'none' ? '' : text);
  return `Words:
<segment id="ID">The whole new text of a segment. A blank line starts another block.</segment>
<insert after="ID">New paragraphs, headings, list items or a table, in Markdown.</insert>
<replace-text find="old name" text="new name"/> replaces a word or phrase everywhere but in code, however often it occurs. It takes whole words in exactly that case, unless you add match-case="false" or whole-word="false". Limit it with segments="IDS".

Formatting:
<format-text segment="ID" quote="the words, without tags" bold="true"/> also takes italic, underline, strikethrough${onlyWithHtml(', subscript, superscript, highlight')} and code, each "true" or "false", ${onlyWithHtml('color="red", clear="true", ')}and link="ADDRESS", or link="" to remove a link. Without a quote it is for the whole segment. If the quote occurs twice in the segment, add occurrence="2" or "1".
<set-block segments="IDS" as="heading" level="2"/> makes them a paragraph, heading, bulleted, numbered, quote or code. For list items, level is the depth. ${onlyWithHtml('It also takes align="left", "center", "right" or "justify". ')}If a line was all bold to look like a heading, remove the bold when you make it one.

Order:
<move-blocks segments="IDS" after="ID"/> A list item takes its sub-items along.
<remove-blocks segments="IDS"/>

Tables, where any cell names its row or column:
<insert-row after="ID">first cell | second cell</insert-row> has one cell for each column. Write ^^ for a cell to make the one above reach down into the new row.
<insert-column after="ID">header | first row | second row</insert-column> has one cell for each row, in the rows' present order.
<remove-row segment="ID"/> and <remove-column segment="ID"/>
<order-rows segments="IDS"/> lists one cell of each row below the header, in the new order.

Images:
<set-image image="ID" alt="…" caption="…"/> takes either or both.${access === 'none' ? '' : setHtml(access)}

- IDS is a list such as "s2 s5", or a range such as "s4-s9", which includes all within it. Wherever there is after="ID", before="ID" works too. In edits of whole blocks, a cell stands for its table, and the id of an image${onlyWithHtml(', object or wrapper')} works too.${onlyWithHtml(' What goes beside a segment in a wrapper goes into that wrapper.')}
- Never type again what only moves, or changes its form: use the edit that is made for it, so that links, images and styles are kept. Give no segment that does not change.
- In a segment, keep <1>…</1> around the words it belongs to, and keep every <2/>. Add no tags or HTML. Write < as &lt; and & as &amp;, and in an attribute " as &quot;. To turn running text into a list, write the items in the segment as a Markdown list. To give an item its first sub-items, write them in its segment too, as an indented list below its words.
- Every id means the text as you were given it. A quote is of the segment's new words, if you change them too.
- Leave placeholders such as {{ name }} as they are, and code unless you are asked to change it. Invent no address: if one is needed and you do not have it, propose no link.${onlyWithHtml(' Link to a heading as "#" and its anchor.')}
- Follow each edit with <reason>why, in a few words</reason>. Edits that make sense only together get the same group="1".`;
}

/**
 * The rules for a reply that may change formatting and structure: `edit` for Ask AI, and `message` for the
 * chat.
 */
export const STRUCTURE_RULES = {
  markdown:
    'The document is stored as Markdown. It cannot have underline, subscript, superscript, colours, highlights, alignment outside table columns, captions, merged cells, classes or styles. If the writer asks for one of these, say so and do not make that edit. Leave each widget, and each element with data-markdown, exactly as it is.',
  edit: (access: HtmlAccess) => `${VIEW}

Reply with the edits that do what the writer asks, and no others. These are the edits there are:

${editsFor(access)}
- If nothing needs to change, reply with <unchanged/> alone.
- Write nothing else, and use no code fence.`,
  message: (access: HtmlAccess) => `${VIEW}

Reply in Markdown. The writer cannot see ids or tags, so never mention them. Only if the writer asks for a change to the text, say in a sentence or two what you propose, and end your reply with the edits that do it, and no others. These are the edits there are:

${editsFor(access)}
- Use no code fence around the edits.
- The writer accepts or rejects each edit, so say that you propose it, not that you made it. The text that you are given is always the current one.`,
};
