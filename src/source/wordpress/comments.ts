// Writes the comments around a core block whose markup is new or has changed.

import { derive, openerFor, parseAttributes, setAt, valueAt } from './attributes.js';
import type { CoreName } from './core-blocks.js';
import type { Descent } from './origins.js';
import type { Origin } from './reader.js';

/** Where WordPress 7 has the alignment of text. It also reads the older attributes, so those are the default. */
const TEXT_ALIGN = 'style.typography.textAlign';
/** The attributes that mean something else, or nothing, to a block of another type. */
const OF_ONE_TYPE = 'level levelOptions dropCap direction align textAlign placeholder'.split(' ');

export const wrap = (name: string, html: string, opener = openerFor(name, {})) =>
  `${opener}\n${html}\n<!-- /wp:${name} -->`;

/**
 * Puts a block's markup between its comments. Of the attributes that it had, only those change whose markup has changed,
 * so the others stay, known or not. Returns `undefined` if no attributes could describe the markup.
 */
export function withComments(
  name: CoreName,
  html: string,
  descent: Descent | undefined,
  source: string,
): string | undefined {
  const block = descent?.origin.block?.isCore ? descent.origin.block : undefined;
  const oldHtml = block && source.slice(block.start, block.end).trim();
  const now = derive(name, html);
  const old = block && derive(block.name as CoreName, oldHtml!);
  if (now.surplus.some((each) => !old?.surplus.includes(each))) return undefined;

  const attributes = parseAttributes(block?.json ?? '');
  const before = JSON.stringify(attributes);
  const isSameType = block?.name === name;
  const isModern = !!valueAt(attributes, TEXT_ALIGN) || /"typography":\{[^{}]*"textAlign"/.test(source);
  if (!isSameType) for (const key of OF_ONE_TYPE) delete attributes[key];
  // A block's name, its notes and its bindings to other data belong to that one block.
  if (!descent?.isItself) delete attributes.metadata;
  for (const path of new Set([...now.values.keys(), ...(old?.values.keys() ?? [])])) {
    const value = now.values.get(path);
    if (isSameType && value === old!.values.get(path)) continue;
    if (path === 'textAlign') {
      const key = name === 'paragraph' ? 'align' : 'textAlign';
      if (/^(?:left|center|right|justify)$/.test(attributes.align as string)) delete attributes.align;
      delete attributes.textAlign;
      setAt(attributes, TEXT_ALIGN, undefined);
      if (value)
        setAt(attributes, name !== 'quote' && (isModern || key in attributes) ? TEXT_ALIGN : key, value);
    } else if (path === '#href') setAt(attributes, 'linkDestination', value ? 'custom' : 'none');
    else setAt(attributes, path, value);
  }
  if (oldHtml?.includes('has-link-color') && !html.includes('has-link-color'))
    setAt(attributes, 'style.elements.link', undefined);

  if (!isSameType) return wrap(name, html, openerFor(name, attributes));
  if (JSON.stringify(attributes) === before) return block.before + html + block.after;
  return reopened(block, attributes) + html + block.after;
}

type KnownBlock = NonNullable<Origin['block']>;

const reopened = ({ name, before, from, start }: KnownBlock, attributes: Record<string, unknown>) =>
  openerFor(name, attributes) + before.slice(start - from);

const embedUrlIn = (html: string) =>
  /wp-block-embed__wrapper[^>]*>\s*([^\s<]+)\s*<\/div>/.exec(html)?.[1]!.replaceAll('&amp;', '&');

/** What goes before the markup of a kept block. An embed has its URL both as its text and as an attribute. */
export function withEmbedUrl(block: KnownBlock, html: string, oldHtml: string): string {
  const url = embedUrlIn(html);
  if (!/^(?:embed$|core-embed\/)/.test(block.name) || !url || url === embedUrlIn(oldHtml))
    return block.before;
  return reopened(block, { ...parseAttributes(block.json), url });
}
