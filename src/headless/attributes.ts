import type { Attributes } from '../edits/document/style.js';
import { type GeneralHtmlValue, htmlAttributesKey, modelNameOf } from '../edits/document/general-html.js';
import { parseStyle } from '../html/style.js';
import type { HtmlElement } from '../html/tree.js';
import { INLINE_STYLES } from './nodes.js';

const SYNONYMS = new Map(Object.entries({ b: 'strong', em: 'i', del: 's', strike: 's' }));

/** The CSS declarations that CKEditor reads as formatting, such as `font-weight: bold` for `<strong>`. */
const FLAG_RULES: [flag: string, property: string, value: RegExp][] = [
  ['bold', 'font-weight', /^(?:bold|[6-9]\d\d)$/],
  ['italic', 'font-style', /^italic$/],
  ['underline', 'text-decoration', /^underline$/],
  ['strikethrough', 'text-decoration', /^line-through$/],
  ['subscript', 'vertical-align', /^sub$/],
  ['superscript', 'vertical-align', /^super$/],
];
export const COLOURS = { fontColor: 'color', fontBackgroundColor: 'background-color' };

export const declarationsOf = ({ attributes: { style = '' } }: HtmlElement) => parseStyle(style);

/**
 * Collects what General HTML Support would store for an element. `known` lists the attributes and CSS properties that
 * an editor feature already handles.
 */
function generalHtmlValueOf(element: HtmlElement, known: string[]): GeneralHtmlValue | undefined {
  const others = (all: Record<string, string>, ...more: string[]) =>
    Object.entries(all).filter(([key]) => !known.includes(key) && !more.includes(key));
  const attributes = others(element.attributes, 'style', 'class');
  const styles = others(declarationsOf(element));
  const classes = [...new Set(element.attributes.class?.match(/\S+/g))];
  if (!attributes.length && !styles.length && !classes.length) return undefined;
  return {
    ...(attributes.length > 0 && { attributes: Object.fromEntries(attributes) }),
    ...(styles.length > 0 && { styles: Object.fromEntries(styles) }),
    ...(classes.length > 0 && { classes }),
  };
}

/** The model attribute in which General HTML Support stores a block's HTML attributes, apart from the `known` ones. */
export function otherAttributes(element: HtmlElement, ...known: string[]): Attributes {
  const leftovers = generalHtmlValueOf(element, known);
  return leftovers ? { [htmlAttributesKey(element.name)]: leftovers } : {};
}

/** The formatting that an element's `style` gives its text. `known` lists the CSS properties that were used for it. */
export function declaredFormat(element: HtmlElement): { format: Attributes; known: string[] } {
  const declarations = declarationsOf(element);
  const [format, known] = [{} as Attributes, [] as string[]];
  for (const [flag, property, value] of FLAG_RULES) {
    if (!value.test(declarations[property] ?? '')) continue;
    format[flag] = true;
    known.push(property);
  }
  for (const [name, property] of element.name === 'span' ? Object.entries(COLOURS) : []) {
    if (!declarations[property]) continue;
    format[name] = declarations[property].replace(/\s/g, '');
    known.push(property);
  }
  return { format, known };
}

/** The formatting of the text inside an inline element. `outer` is the formatting of the text around the element. */
export function formatIn(element: HtmlElement, outer: Attributes): Attributes {
  const { name, attributes } = element;
  // As in the editor, the `<b style="font-weight:normal">` that Google Docs puts around everything is no formatting.
  if (name === 'b' && /^(?:normal|400)$/.test(declarationsOf(element)['font-weight'] ?? '')) return outer;
  const { format, known } = declaredFormat(element);
  const plainName = SYNONYMS.get(name) ?? name;
  if (Object.hasOwn(INLINE_STYLES, plainName)) format[INLINE_STYLES[plainName]!] = true;
  if (name === 'a' && attributes.href !== undefined) format.linkHref = attributes.href;
  if (name === 'font' && /^#?\w+$/.test(attributes.color ?? '')) format.fontColor = attributes.color;
  const leftovers = generalHtmlValueOf(element, [...known, 'href', ...(name === 'font' ? ['color'] : [])]);
  const key = modelNameOf(name);
  if (leftovers ?? !Object.keys(format).length) format[key] = merged(leftovers ?? {}, outer[key] ?? {});
  return { ...outer, ...format };
}

/** Merges the attributes of two nested tags with the same name, which CKEditor stores as one tag. */
function merged(inner: GeneralHtmlValue, outer: GeneralHtmlValue): GeneralHtmlValue {
  const all = { ...outer };
  if (inner.attributes) all.attributes = { ...outer.attributes, ...inner.attributes };
  if (inner.styles) all.styles = { ...outer.styles, ...inner.styles };
  if (inner.classes) all.classes = [...new Set([...(outer.classes ?? []), ...inner.classes])];
  return all;
}
