import { parse } from '@wordpress/block-serialization-default-parser';

/** A block as WordPress writes it. */
export function block(name, html, attributes) {
  const opener = `<!-- wp:${name} ${attributes ? `${JSON.stringify(attributes)} ` : ''}`;
  return html ? `${opener}-->\n${html}\n<!-- /wp:${name} -->` : `${opener}/-->`;
}

export const post = (...blocks) => blocks.join('\n\n');
export const paragraph = (text, attributes) => block('paragraph', `<p>${text}</p>`, attributes);
export const heading = (text, level = 2) =>
  block(
    'heading',
    `<h${level} class="wp-block-heading">${text}</h${level}>`,
    level === 2 ? undefined : { level },
  );
export const list = (items, tag = 'ul') =>
  block(
    'list',
    `<${tag} class="wp-block-list">${post(...items.map((item) => block('list-item', `<li>${item}</li>`)))}</${tag}>`,
    tag === 'ol' ? { ordered: true } : undefined,
  );
export const quote = (blocks, citation = '') =>
  block('quote', `<blockquote class="wp-block-quote">${post(...blocks)}${citation}</blockquote>`);

/** The one element that each core block consists of, once its inner blocks are taken out. */
const ELEMENTS = {
  paragraph: () => 'p',
  heading: ({ level = 2 }) => `h${level}`,
  list: ({ ordered }) => (ordered ? 'ol' : 'ul'),
  'list-item': () => 'li',
  quote: () => 'blockquote.wp-block-quote',
  code: () => 'pre.wp-block-code:has(> code:only-child:not([class]))',
  image: () => '.wp-block-image:has(img):not(.image)',
  table: () => '.wp-block-table:not(.table)',
  separator: () => 'hr.wp-block-separator',
  group: () => '.wp-block-group',
  column: () => '.wp-block-column',
};

function* faultsOf({ blockName, attrs, innerHTML, innerBlocks }, parent) {
  const name = blockName?.replace('core/', '');
  for (const inner of innerBlocks) yield* faultsOf(inner, name);
  if (!name) return void (innerHTML.trim() && (yield `outside any block: ${innerHTML.trim()}`));
  if (!attrs) return void (yield `${name} has broken attributes`);
  if (/<!--\s+\/?wp:/.test(innerHTML)) yield `${name} holds half a block`;
  if ((name === 'list-item') !== (parent === 'list')) yield `${name} in ${parent}`;
  if (/^(?:paragraph|heading|code|table|image)$/.test(parent)) yield `${name} in ${parent}`;
  if (!ELEMENTS[name]) return;
  const { content } = Object.assign(document.createElement('template'), { innerHTML: innerHTML.trim() });
  const element = content.firstChild;
  if (content.childNodes.length !== 1 || !element.matches?.(ELEMENTS[name](attrs)))
    return void (yield `${name} ${JSON.stringify(attrs)} is ${innerHTML}`);
  const loose = [...element.childNodes].filter(
    (node) => node.textContent.trim() && node.localName !== 'cite',
  );
  if (/^(?:list|quote|group|column)$/.test(name) && innerBlocks.length && loose.length)
    yield `${name} has content beside its blocks: ${innerHTML}`;
  if (name === 'list' && String(attrs.start ?? null) !== String(element.getAttribute('start')))
    yield `list starts at ${attrs.start}: ${innerHTML}`;
  if (name === 'list' && !!attrs.reversed !== element.hasAttribute('reversed'))
    yield `reversed: ${innerHTML}`;
  if (name === 'paragraph' || name === 'heading') {
    const side = /has-text-align-(\w+)/.exec(element.className)?.[1] ?? element.style.textAlign;
    const stated = attrs.style?.typography?.textAlign ?? attrs.textAlign ?? attrs.align ?? '';
    if (side !== stated.replace(/wide|full/, '')) yield `${name} is aligned "${stated}": ${innerHTML}`;
  }
}

/** What is unsound in a post of blocks, as WordPress's own parser divides it. */
export function faultsIn(value) {
  const faults = parse(value).flatMap((each) => [...faultsOf(each)]);
  const count = (pattern) => value.match(pattern)?.length ?? 0;
  if (count(/<!-- wp:/g) !== count(/<!-- \/wp:/g) + count(/ \/-->/g)) faults.push('a comment has no partner');
  if (value.includes('data-rte')) faults.push('an attribute of the editor was stored');
  return faults;
}
