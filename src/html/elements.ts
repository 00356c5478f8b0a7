// How the HTML syntax treats each element. These are facts about HTML: what we allow is in `policy/`, and the lists of
// block elements are in `blocks.ts`, which a page does not need for its first screen.

/** Splits a list of tag or attribute names that is written with white space between them. */
export const names = (list: string) => list.split(/\s+/);

/** Void elements have no content and no end tag. */
export const VOID_TAGS = names('area base br col embed hr img input link meta param source track wbr');

/** Also true for the obsolete `<frame>`, which is void in a frameset and ignored anywhere else. */
export const isVoid = (name: string) => name === 'frame' || VOID_TAGS.includes(name);

/** The raw-text elements that often contain a `<` in real pages. The check of a value's depth skips only these. */
export const COMMON_RAW_TEXT_TAGS = names('script style textarea');

/** The content of these elements is text up to their end tag, even where it looks like markup. */
export const RAW_TEXT_TAGS = [...COMMON_RAW_TEXT_TAGS, ...names('title xmp iframe noembed noframes')];

/** The end tags of these elements may be left out, because the next sibling of the same name closes them. */
export const CLOSED_BY_SIBLING_TAGS = names('p li dt dd tr td th thead tbody tfoot option');

/** How a browser parses the content of these elements depends on where they stand, so a tokenizer alone cannot tell. */
export const CONTEXT_DEPENDENT_TAGS = names('svg math noscript select template plaintext frameset');
