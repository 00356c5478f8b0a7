// The attributes in a block's opening comment. WordPress rebuilds a block's HTML from them, and calls the block invalid
// if the result differs from what is stored. So they are derived from the markup here, and changed along with it.

import { piecesOf } from '../../html/tokenizer.js';
import type { CoreName } from './core-blocks.js';
import { Tag } from './tag.js';

type Json = Record<string, unknown>;

/** What a block's markup says. */
export interface Derived {
  /** The attributes that it calls for, by their paths, such as `style.color.text`. */
  values: Map<string, unknown>;
  /** The HTML attributes and CSS properties for which WordPress has no attribute. */
  surplus: string[];
}

const camelCase = (name: string) => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** The classes that stand for an attribute, which gets the class's first group. Those with no path need none. */
const CLASSES: [RegExp, string?][] = [
  [/^has-(?:text-color|background|border-color|link-color|custom-border)$|^is-resized$/],
  [/^wp-block-(?:heading|list|quote|code|preformatted|image|table|separator)$/],
  [/^has-text-align-(.+)$/, 'textAlign'],
  [/^has-(.+)-background-color$/, 'backgroundColor'],
  [/^has-(.+)-border-color$/, 'borderColor'],
  [/^has-(.+)-gradient-background$/, 'gradient'],
  [/^has-(.+)-color$/, 'textColor'],
  [/^has-(.+)-font-size$/, 'fontSize'],
  [/^has-(.+)-font-family$/, 'fontFamily'],
];
const OWN_CLASSES: Partial<Record<CoreName, typeof CLASSES>> = {
  paragraph: [[/^has-drop-cap$/, 'dropCap']],
  heading: [[/^align(wide|full)$/, 'align']],
  code: [[/^align(wide)$/, 'align']],
  image: [
    [/^align(left|center|right|wide|full)$/, 'align'],
    [/^size-(.+)$/, 'sizeSlug'],
  ],
  table: [[/^align(left|center|right|wide|full)$/, 'align']],
  separator: [[/^align(center|wide|full)$/, 'align'], [/^has-alpha-channel-opacity$/]],
};

/** The path under `style` for a CSS property of a block that holds text. */
function stylePathOf(property: string, value: string): string | undefined {
  if (property === 'color') return 'color.text';
  if (property === 'background-color') return 'color.background';
  if (property === 'background' && value.includes('gradient(')) return 'color.gradient';
  if (
    /^(?:font-(?:size|style|weight)|line-height|letter-spacing|text-(?:decoration|transform)|writing-mode)$/.test(
      property,
    )
  )
    return `typography.${camelCase(property)}`;
  if (/^(?:margin|padding)(?:-(?:top|right|bottom|left))?$/.test(property))
    return `spacing.${property.replace('-', '.')}`;
  if (/^border-(?:radius|(?:(?:top|right|bottom|left)-)?(?:color|style|width))$/.test(property))
    return property.replaceAll('-', '.');
  const [, side, corner] = /^border-(top|bottom)-(left|right)-radius$/.exec(property) ?? [];
  return side && `border.radius.${camelCase(`${side}-${corner}`)}`;
}

/** WordPress stores a theme's preset, such as `var(--wp--preset--spacing--50)`, as `var:preset|spacing|50`. */
const styleValueOf = (value: string) =>
  value.replace(/^var\(--wp--(preset--[\w-]+)\)$/, (_, path: string) => `var:${path.replaceAll('--', '|')}`);

/** The HTML attributes that each tag within an image or a table may have. WordPress reads them from the markup. */
const INNER_ATTRIBUTES: Record<string, RegExp> = {
  a: /^(?:href|target|rel|class)$/,
  img: /^(?:src|alt|title|class|style)$/,
  figcaption: /^class$/,
  table: /^class$/,
  td: /^(?:colspan|rowspan|data-align|class)$/,
  th: /^(?:colspan|rowspan|data-align|class|scope)$/,
};

function deriveRoot(name: CoreName, tag: Tag, { values, surplus }: Derived): void {
  const custom = tag.classes.filter((each) => {
    const rule = [...(OWN_CLASSES[name] ?? []), ...CLASSES].find(([pattern]) => pattern.test(each));
    if (rule?.[1]) values.set(rule[1], rule[0].exec(each)![1] ?? true);
    return !rule;
  });
  if (custom.length) values.set('className', custom.join(' '));
  const isOrdered = tag.name === 'ol';
  if (isOrdered) values.set('ordered', true);
  if (name === 'heading' && tag.name !== 'h2') values.set('level', Number(tag.name[1]));
  const holdsText = !/^(?:image|table|separator)$/.test(name);
  for (const [property, value] of tag.styles) {
    const path = (holdsText || property.startsWith('margin')) && stylePathOf(property, value);
    if (path) values.set(`style.${path}`, styleValueOf(value));
    else if (isOrdered && property === 'list-style-type') values.set('type', value);
    else if (property === 'text-align' && /^(?:paragraph|heading)$/.test(name))
      values.set('textAlign', value);
    else surplus.push(property);
  }
  for (const [key, value] of tag.attributes) {
    if (key === 'id') values.set('anchor', value);
    else if (isOrdered && key === 'start') values.set(key, Number(value));
    else if (isOrdered && key === 'reversed') values.set(key, true);
    else if (name === 'paragraph' && key === 'dir' && /^(?:ltr|rtl)$/.test(value))
      values.set('direction', value);
    else if (key !== 'class' && key !== 'style') surplus.push(key);
  }
}

function deriveInner(tag: Tag, { values, surplus }: Derived): void {
  const { name } = tag;
  if (/^(?:caption|colgroup)$/.test(name)) surplus.push(name);
  for (const key of tag.attributes.keys())
    if (!INNER_ATTRIBUTES[name]?.test(key)) surplus.push(`${name} ${key}`);
  if (name === 'table') values.set('hasFixedLayout', tag.classes.includes('has-fixed-layout'));
  if (name === 'a') values.set('#href', tag.get('href'));
  if (name !== 'img') return;
  values.set('id', Number(tag.findClass(/^wp-image-(\d+)$/)?.[1]) || undefined);
  for (const each of tag.classes) if (!/^(?:wp-image-\d+$|has-)/.test(each)) surplus.push(`img .${each}`);
  for (const [property, value] of tag.styles) {
    if (/^(?:width|height|aspect-ratio)$/.test(property)) values.set(camelCase(property), value);
    else if (property === 'object-fit') values.set('scale', value);
    else if (property.startsWith('border') && stylePathOf(property, value))
      values.set(`style.${stylePathOf(property, value)}`, value);
    else surplus.push(`img ${property}`);
  }
}

/** Reads the markup of a core block, as WordPress stores it. */
export function derive(name: CoreName, html: string): Derived {
  const derived: Derived = { values: new Map(), surplus: [] };
  const isDeep = name === 'image' || name === 'table';
  const tokens = piecesOf(html);
  deriveRoot(name, new Tag(tokens[0]!.html), derived);
  if (name === 'code' && tokens[1]!.html.length > '<code>'.length) derived.surplus.push(tokens[1]!.html);
  // The content of a cell or a caption is rich text, which may be any HTML.
  let textDepth = 0;
  for (const { kind, name: tag, html: written } of isDeep ? tokens.slice(1) : []) {
    if (kind === 'open' && !textDepth) {
      if (tag === 'figure') deriveRoot(name, new Tag(written), derived);
      else deriveInner(new Tag(written), derived);
    }
    // WordPress would take the rows of a table within a cell for rows of the block.
    if (tag === 'table' && textDepth) derived.surplus.push('nested table');
    if (/^(?:t[dh]|figcaption)$/.test(tag)) textDepth += kind === 'open' ? 1 : -1;
  }
  return derived;
}

const isJson = (value: unknown): value is Json =>
  typeof value === 'object' && !!value && !Array.isArray(value);

export function parseAttributes(json: string): Json {
  try {
    return json ? (JSON.parse(json) as Json) : {};
  } catch {
    // WordPress too reads a block with broken JSON as one without attributes.
    return {};
  }
}

export const valueAt = (attributes: Json, path: string) =>
  path.split('.').reduce<unknown>((value, key) => (isJson(value) ? value[key] : undefined), attributes);

/** Sets an attribute by its path. `undefined` removes it, along with each object that this leaves empty. */
export function setAt(attributes: Json, path: string, value: unknown): void {
  const [key, ...rest] = path.split('.') as [string, ...string[]];
  if (rest.length) {
    const held = attributes[key];
    if (!isJson(held) && value === undefined) return;
    const inner = isJson(held) ? held : {};
    setAt(inner, rest.join('.'), value);
    value = Object.keys(inner).length ? inner : undefined;
  }
  if (value === undefined) delete attributes[key];
  else attributes[key] = value;
}

/** An opening comment. Like WordPress, it escapes whatever could end the comment or trouble a sanitiser. */
export function openerFor(name: string, attributes: Json): string {
  const escape = (sign: string) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const json = JSON.stringify(attributes).replace(/\\[\\"]|--|[<>&]/g, (signs) =>
    signs === '--' ? escape('-').repeat(2) : escape(signs.at(-1)!),
  );
  return `<!-- wp:${name} ${json === '{}' ? '' : `${json} `}-->`;
}
