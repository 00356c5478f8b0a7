// Rewrites CKEditor's tags as WordPress saves them for its core blocks. Each function leaves alone a tag that is right.

import { piecesOf } from '../../html/tokenizer.js';
import type { CoreName } from './core-blocks.js';
import { Tag } from './tag.js';

const LIST_TYPES = new Map(
  Object.entries({ a: 'lower-alpha', A: 'upper-alpha', i: 'lower-roman', I: 'upper-roman' }),
);
/** The classes by which CKEditor, or our own dialog, puts an image to one side. */
const IMAGE_SIDE = /^image-(?:style-(?:block-)?align-|style-)?(left|center|right|side|block)$/;

/** Turns the CSS by which CKEditor aligns text into WordPress's class. Returns the side, if there is one. */
function alignByClass(from: Tag, to = from): string | undefined {
  const side = from.setStyle('text-align');
  if (!side) return undefined;
  to.takeClass(/^has-text-align-/);
  to.addClass(`has-text-align-${side}`);
  return side;
}

/** The outermost tag of a block. `hasClass` says whether it gets the class that names its block. */
export function adaptRoot(name: CoreName, tag: Tag, hasClass: boolean): void {
  const isText = name === 'paragraph' || name === 'heading';
  tag.takeClass(new RegExp(`^wp-block-(?!${name}$)(?:heading|list|quote|code|preformatted|verse)$`));
  if (hasClass) tag.addClass(`wp-block-${name}`, true);
  const side = isText && alignByClass(tag);
  if (name !== 'paragraph' || side === 'center' || side === 'right') tag.takeClass(/^has-drop-cap$/);
  // Only a paragraph can have a direction of its own. WordPress too drops it when the block's type changes.
  if (name !== 'paragraph') tag.set('dir');
  if (!isText) tag.setStyle('writing-mode');
  if (name === 'separator' && hasClass && !tag.findClass(/-opacity$/))
    tag.addClass('has-alpha-channel-opacity');
  if (name === 'table') tag.takeClass(/^table$/);
  if (name === 'list') {
    const type = tag.styles.get('list-style-type') ?? LIST_TYPES.get(tag.get('type') ?? '');
    tag.set('type').setStyle('list-style-type', /^(?:decimal|disc)$/.test(type ?? '') ? undefined : type);
    if (tag.get('reversed')) tag.set('reversed', '');
  }
  if (name === 'image' || name === 'table' || name === 'separator') return;
  const { styles } = tag;
  if (styles.has('color')) tag.addClass('has-text-color');
  if (styles.has('background-color') || styles.has('background')) tag.addClass('has-background');
  if (styles.has('border-color')) tag.addClass('has-border-color');
}

/** WordPress has an image's size on the `<img>`, and its alignment and every other class on the figure. */
export function adaptImage(figure: Tag, img: Tag): void {
  figure.takeClass(/^image(?:_resized)?$/);
  const [own, inner] = [figure.takeClass(IMAGE_SIDE)?.[1], img.takeClass(IMAGE_SIDE)?.[1]];
  const side = (own ?? inner)?.replace('side', 'right');
  for (const name of img.classes.filter((each) => !/^(?:wp-image-\d+$|has-)/.test(each)))
    figure.addClass(name);
  img.takeClass(/^(?!wp-image-\d+$|has-)/);
  if (side) figure.takeClass(/^align(?:left|center|right|wide|full|none)$/);
  if (side && side !== 'block') figure.addClass(`align${side}`);

  const [columns, rows] = [img.get('width'), img.get('height')];
  if (img.styles.get('aspect-ratio') === `${columns}/${rows}`) img.setStyle('aspect-ratio');
  const stated = columns && (/^[\d.]+$/.test(columns) ? `${columns}px` : columns);
  const width = figure.setStyle('width') ?? img.styles.get('width') ?? stated;
  const height = (figure.setStyle('height') ?? img.styles.get('height'))?.replace(/^auto$/, '');
  // WordPress adds these itself when it publishes the post.
  for (const name of ['width', 'height', 'srcset', 'sizes', 'loading', 'decoding']) img.set(name);
  img.set('alt', img.get('alt') ?? '');
  img.setStyle('width', width);
  img.setStyle('height', height || (width && 'auto'));
  if (width || height) figure.addClass('is-resized');
  else figure.takeClass(/^is-resized$/);
}

/** WordPress has no class on a `<code>`. Highlighters also find the language on the `<pre>`. */
export function adaptCode(pre: Tag, code: Tag): void {
  const language = code.takeClass(/^language-.*/)?.[0];
  if (!language || language === 'language-plaintext') return;
  pre.takeClass(/^language-/);
  pre.addClass(language);
}

/** Escapes code as WordPress does, so that it runs no shortcode and embeds no URL. */
export const escapeCode = (html: string) =>
  piecesOf(html)
    .map((token) => (token.kind === 'text' ? token.html.replaceAll('[', '&#91;') : token.html))
    .join('');

/** Moves the alignment of a cell's only paragraph to the cell. Returns whether the paragraph's tags are needless then. */
export function alignCell(cell: Tag, paragraph: Tag): boolean {
  if (paragraph.attributes.size > 1 || paragraph.styles.size !== paragraph.attributes.size) return false;
  const side = alignByClass(paragraph, cell);
  if (side) cell.set('data-align', side);
  return !paragraph.attributes.size;
}

/** Whether some HTML has a `<cite>`, and no words outside it. */
export const isCitation = (html: string) =>
  /<cite\b/i.test(html) && !html.replace(/<cite\b[^]*?<\/cite>|<[^>]*>|&nbsp;/gi, '').trim();

/**
 * Puts a whole run into one element, as WordPress needs it for a citation or a button. CKEditor treats that element as
 * formatting, so other formatting and typing can divide it or end up outside it. `open` is its former start tag.
 */
export function inOne(name: 'cite' | 'a', run: string, open = `<${name}>`): string {
  // CKEditor adds a no-break space to an empty block, and after a last line break.
  const tokens = piecesOf(run.replace(/(?<=^|<br>(?:<\/\w+>)*)&nbsp;$/, ''));
  const own = tokens.filter((token) => token.name === name);
  const former = new Tag(open);
  const tags = own.filter(({ kind }) => kind === 'open').map(({ html }) => new Tag(html));
  const tag = tags.find((each) => !open.includes(' class=') || each.classes.length) ?? former;
  const href = tags.map((each) => each.get('href')).find((each) => each && each !== former.get('href'));
  if (href) tag.set('href', href);
  const rest = tokens.filter((token) => token.name !== name);
  return `${tag.html}${rest.map(({ html }) => html).join('')}</${name}>`;
}
