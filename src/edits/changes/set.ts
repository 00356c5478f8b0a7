import { OF_NUMBERING } from '../../html/numbering-attributes.js';
import { fields, optional } from '../../protocol/checks.js';
import { textElementsIn } from '../document/block-reader.js';
import { type GeneralHtmlValue, holdsBlockMarkup, partsOf, valueOfParts } from '../document/general-html.js';
import { type Attributes, canonicalJson } from '../document/style.js';
import { type Schema, type TreeElement, holdsText } from '../document/tree.js';
import { elementAtAddress, isAddress } from './address.js';
import { type BlockType, summariesOfType } from './block-type.js';
import type { Address, Form } from './content.js';
import { type Drawing, type Kind, ghostAt, highlightOver } from './kind.js';
import { isMarkdownBox, summariesOfSource, summariesOfTask } from './markdown-summary.js';
import { isForm, prepareForm, renumberedForm, sourcesIn } from './nodes.js';
import { type Summary, say } from './summary.js';

/** An edit that changes the name or the attributes of the addressed element. */
export interface Setting extends Address {
  type: 'set';
  form: Form;
  /**
   * The values that the form's attributes had. Of the element's markup, only what differs from these is changed, so
   * what was added meanwhile stays.
   */
  was?: Attributes;
}

const ALIGNMENTS = new Map<unknown, Summary>([
  ['left', say('alignLeft', 'Align left')],
  ['center', say('alignCenter', 'Centre')],
  ['right', say('alignRight', 'Align right')],
  ['justify', say('alignJustify', 'Justify')],
]);

const OF_LIST = /^list(?:Type|Indent|ItemId)$|^html(?:[OU]l|Li|P|H\d)Attributes$/;

/** The attributes of a heading's or a list's numbering that some markup has, as one text. */
const numberingIn = (markup: unknown) =>
  OF_NUMBERING.map((name) => (markup as GeneralHtmlValue | null | undefined)?.attributes?.[name]).join();

/**
 * Describes a change of form in words. Anything that has no sentence of its own is summed up as "Change the
 * layout".
 */
export function summariesOfForm({ name, attributes, item }: Form, was?: Attributes): Summary[] {
  const { listType, listIndent, alignment, alt, headingRows, colspan, rowspan } = attributes;
  const types: BlockType[] = [];
  if (name && /^heading\d$/.test(name)) types.push({ as: 'heading', level: Number(name.at(-1)) });
  else if (name === 'paragraph' || listType === null) types.push({ as: 'paragraph' });
  if (typeof listType === 'string') types.push({ as: /numbered/i.test(listType) ? 'numbered' : 'bulleted' });
  const summaries = [...(was ? summariesOfTask(attributes, was) : []), ...types.flatMap(summariesOfType)];
  if (typeof listIndent === 'number' && (listIndent || listType === undefined))
    summaries.push(say('nest', 'Indent to level {level}', { level: listIndent + 1 }));
  const isRenumbered = (key: string) => numberingIn(attributes[key]) !== numberingIn(was?.[key]);
  if (!summaries.length && Object.keys(attributes).some(isRenumbered))
    summaries.push(say('numbering', 'Change the numbering'));
  if (alignment !== undefined)
    summaries.push(ALIGNMENTS.get(alignment) ?? say('align', 'Change the alignment'));
  if (colspan !== undefined || rowspan !== undefined) summaries.push(say('span', 'Merge or split cells'));
  if (headingRows === 1) summaries.push(say('headerRow', 'Make the first row a header'));
  if (headingRows === null) summaries.push(say('noHeaderRow', 'Make the header an ordinary row'));
  if (typeof alt === 'string')
    summaries.push(say('alt', 'Set the image’s alternative text to ‘{text}’', { text: alt }));
  const isSaid = (key: string) =>
    ['alignment', 'alt', 'colspan', 'rowspan'].includes(key) ||
    (key === 'headingRows' && Number(headingRows) < 2) ||
    OF_LIST.test(key) ||
    (types.length && /^list/.test(key));
  if (
    !Object.keys(attributes).every(isSaid) ||
    (!summaries.length && (name ?? item ?? Object.keys(attributes).length))
  )
    summaries.push(say('layout', 'Change the layout'));
  return summaries;
}

/** The drawings that show that an element gets a different name or attributes. */
export function drawingsOfForm(
  element: TreeElement,
  form: Form,
  schema: Schema,
  was?: Attributes,
): Drawing[] {
  const labelAt = (parent: TreeElement) =>
    ghostAt({ parent, offset: parent.maxOffset }, 'label', summariesOfForm(form, was).slice(0, 1));
  if (!holdsText(element, schema)) {
    // A wrapper, a row or a cell cannot be highlighted itself, so its first block gets the label.
    const [first] = textElementsIn(element, schema);
    const isWidget = /^image|^table$/.test(element.name) || !first;
    return [...(isWidget ? [highlightOver(element, 'changed')] : []), ...(first ? [labelAt(first)] : [])];
  }
  const label = labelAt(element);
  return [{ parent: element, from: 0, to: element.maxOffset, look: 'changed' as const }, label].slice(
    element.maxOffset ? 0 : 1,
  );
}

/** Whether an element that the address only leads to by counting is still the one that was meant, by its classes. */
function hasClassesOf(element: TreeElement, { name, was = {} }: Setting): boolean {
  const classesIn = (value: unknown) => partsOf(value).filter((part) => part.startsWith('{"classes'));
  return Object.entries(name ? was : {}).every(
    ([key, value]) =>
      !holdsBlockMarkup(key) ||
      classesIn(value).every((part) => classesIn(element.getAttribute(key)).includes(part)),
  );
}

/** The attributes to set, with the edit's changes of markup made to the markup that the element has now. */
function attributesFor(element: TreeElement, { form, was }: Setting): Attributes {
  const merged = Object.entries(form.attributes).map(([key, value]): [string, unknown] => {
    const current = element.getAttribute(key);
    if (!was || !holdsBlockMarkup(key) || canonicalJson(current) === canonicalJson(was[key]))
      return [key, value];
    const [old, next] = [partsOf(was[key]), partsOf(value)];
    const kept = partsOf(current).filter((part) => next.includes(part) || !old.includes(part));
    return [key, valueOfParts([...kept, ...next.filter((part) => !old.includes(part))])];
  });
  return Object.fromEntries(merged);
}

export const set: Kind<Setting> = {
  since: 3,
  fields: { form: isForm, was: optional(fields({})) },
  isWithin: (edit) => isAddress(edit),
  renumber: (edit, indexOf) => ({ ...edit, form: renumberedForm(edit.form, indexOf) }),
  sanitise: (edit, sanitiser) => ({ ...edit, form: sanitiser.form(edit.form, edit.was) }),
  fits(edit, site) {
    const [element, { name, item }] = [elementAtAddress(edit, site), edit.form];
    if (!element || !hasClassesOf(element, edit) || (item && !elementAtAddress(item, site))) return false;
    return !name || (holdsText(element, site.schema) && site.schema.allowsChild(element.parent!, name));
  },
  stage: () => 'retype',
  apply(edit, site, writer) {
    const element = elementAtAddress(edit, site)!;
    const reform = prepareForm({ ...edit.form, attributes: attributesFor(element, edit) }, site, writer);
    return () => reform(element);
  },
  describe: ({ form, name, span, was }) => ({
    about: name ? [] : [span],
    summaries: isMarkdownBox(name) ? summariesOfSource(form.attributes, was) : summariesOfForm(form, was),
    sources: sourcesIn([form]),
  }),
  draw(edit, site) {
    const element = elementAtAddress(edit, site);
    return element ? drawingsOfForm(element, edit.form, site.schema, edit.was) : [];
  },
};
