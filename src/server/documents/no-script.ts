// Removes script from text that pages have shared. It follows `ckeditor/content/no-script.ts`, with parse5 in the
// place of the browser's parser. It uses parse5's own tree, because that of `parseHtml` has no comments.
import { type DefaultTreeAdapterTypes as Parsed, parse, parseFragment, serialize } from 'parse5';
import { CONTEXT_DEPENDENT_TAGS, RAW_TEXT_TAGS } from '../../html/elements.js';
import { decodeEntities } from '../../html/parse.js';
import { BARRED, isHarmlessMeta, runsScript } from '../../html/policy/page-content.js';
import { cutScript } from '../../html/script.js';
import { escapeText } from '../../html/serialise.js';

const AMBIGUOUS = new RegExp(`<(?:${[...CONTEXT_DEPENDENT_TAGS, ...RAW_TEXT_TAGS].join('|')})`, 'i');
const ROUNDS = 6;

const isAllowed = (node: Parsed.ChildNode) =>
  !('tagName' in node && BARRED.has(node.tagName)) ||
  (node.tagName === 'meta' && isHarmlessMeta(node.attrs.map(({ name, value }) => [name, value])));

/** Removes script from a tree, and returns whether there was any. */
function clean(root: Parsed.ParentNode): boolean {
  let hasRemoved = false;
  const keep = <Item>(items: Item[], isKept: (item: Item) => boolean) => {
    const kept = items.filter(isKept);
    hasRemoved ||= kept.length < items.length;
    return kept;
  };
  for (let parents = [root], parent; (parent = parents.pop());) {
    parent.childNodes = keep(parent.childNodes, isAllowed);
    for (const node of parent.childNodes) {
      if (!('tagName' in node)) continue;
      node.attrs = keep(node.attrs, ({ name, value }) => !runsScript(node.tagName, name, value));
      parents.push('content' in node ? node.content : node);
    }
  }
  return hasRemoved;
}

/**
 * Cuts script out of HTML. The rest stays as it was written, unless only a parser can find the script. Cutting can
 * join the text around it into new script, so it is repeated, and HTML that never comes clean is escaped as text.
 */
export function withoutScript(html: string): string {
  for (let round = 0; round < ROUNDS; round++) {
    const cut = cutScript(html, decodeEntities);
    if (cut !== html) {
      html = cut;
      continue;
    }
    if (!AMBIGUOUS.test(html)) return html;
    // `<noscript>` holds raw text in a page that runs script, and markup elsewhere.
    const reading = [{ scriptingEnabled: true }, { scriptingEnabled: false }].find((options) =>
      clean(parse(`<body>${html}`, options)),
    );
    if (!reading) return html;
    const fragment = parseFragment(html, reading);
    clean(fragment);
    html = serialize(fragment, reading);
  }
  return escapeText(html);
}
