import { type Schema, type TreeElement, holdsText } from '../document/tree.js';
import { elementAtAddress, isAddress } from './address.js';
import { type BlockType, summariesOfType } from './block-type.js';
import type { Address, Form } from './content.js';
import { type Drawing, type Kind, ghostAt, highlightOver } from './kind.js';
import { isForm, prepareForm, sourcesIn } from './nodes.js';
import { type Summary, say } from './summary.js';

/** An edit that changes the name or the attributes of the addressed element. Suggest mode produces it. */
export interface Setting extends Address {
  type: 'set';
  form: Form;
}

const OF_LIST = /^list(?:Type|Indent|ItemId)$|^html(?:[OU]l|Li|P|H\d)Attributes$/;

/**
 * Describes a change of form in words. Anything that has no sentence of its own is summed up as "Change the
 * layout".
 */
export function summariesOfForm({ name, attributes, item }: Form): Summary[] {
  const { listType, listIndent, alignment, alt } = attributes;
  const types: BlockType[] = [];
  if (name && /^heading\d$/.test(name)) types.push({ as: 'heading', level: Number(name.at(-1)) });
  else if (name === 'paragraph' || listType === null) types.push({ as: 'paragraph' });
  if (typeof listType === 'string') types.push({ as: /numbered/i.test(listType) ? 'numbered' : 'bulleted' });
  const summaries = types.flatMap(summariesOfType);
  if (typeof listIndent === 'number' && (listIndent || listType === undefined))
    summaries.push(say('nest', 'Indent to level {level}', { level: listIndent + 1 }));
  if (alignment !== undefined) summaries.push(say('align', 'Change the alignment'));
  if (typeof alt === 'string')
    summaries.push(say('alt', 'Set the image’s alternative text to ‘{text}’', { text: alt }));
  const isSaid = (key: string) =>
    ['alignment', 'alt'].includes(key) || OF_LIST.test(key) || (types.length && /^list/.test(key));
  if (
    !Object.keys(attributes).every(isSaid) ||
    (!summaries.length && (name ?? item ?? Object.keys(attributes).length))
  )
    summaries.push(say('layout', 'Change the layout'));
  return summaries;
}

/** The drawings that show that an element gets a different name or attributes. */
export function drawingsOfForm(element: TreeElement, form: Form, schema: Schema): Drawing[] {
  if (!holdsText(element, schema))
    return /^image|^table$/.test(element.name) ? [highlightOver(element, 'changed')] : [];
  const label = ghostAt(
    { parent: element, offset: element.maxOffset },
    'label',
    summariesOfForm(form).slice(0, 1),
  );
  return [{ parent: element, from: 0, to: element.maxOffset, look: 'changed' as const }, label].slice(
    element.maxOffset ? 0 : 1,
  );
}

export const set: Kind<Setting> = {
  since: 3,
  fields: { form: isForm },
  isWithin: (edit) => isAddress(edit),
  sanitise: (edit, sanitiser) => ({ ...edit, form: sanitiser.form(edit.form) }),
  fits(edit, site) {
    const [element, { name, item }] = [elementAtAddress(edit, site), edit.form];
    if (!element || (item && !elementAtAddress(item, site))) return false;
    return !name || (holdsText(element, site.schema) && site.schema.allowsChild(element.parent!, name));
  },
  stage: () => 'retype',
  apply(edit, site, writer) {
    const [element, reform] = [elementAtAddress(edit, site)!, prepareForm(edit.form, site, writer)];
    return () => reform(element);
  },
  describe: ({ form, name, span }) => ({
    about: name ? [] : [span],
    summaries: summariesOfForm(form),
    sources: sourcesIn([form]),
  }),
  draw(edit, site) {
    const element = elementAtAddress(edit, site);
    return element ? drawingsOfForm(element, edit.form, site.schema) : [];
  },
};
