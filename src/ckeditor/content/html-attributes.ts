// General HTML Support stores the attributes that no CKEditor feature knows in one model attribute for each HTML
// element. A list item's block holds those of its `<li>` and of its list too, since the model has no element for them.
import type { GHSViewAttributes, ModelElement, ModelWriter } from 'ckeditor5';

export const ITEM_KEY = 'htmlLiAttributes';

/** The model attribute for the block's own tag. */
export function ownKeyOf({ name }: ModelElement): string {
  if (name === 'paragraph') return 'htmlPAttributes';
  if (name === 'htmlDivParagraph') return 'htmlDivAttributes';
  if (name === 'codeBlock') return 'htmlPreAttributes';
  if (name === 'blockQuote') return 'htmlBlockquoteAttributes';
  return name.startsWith('heading') ? `htmlH${name.at(-1)}Attributes` : `${name}Attributes`;
}

/** The model attribute for the `<ul>` or `<ol>` that the block is in. */
export const listKeyOf = (block: ModelElement) =>
  /numbered/i.test(block.getAttribute('listType') as string) ? 'htmlOlAttributes' : 'htmlUlAttributes';

type Group = 'attributes' | 'styles';

const storedIn = (element: ModelElement, key: string) =>
  (element.getAttribute(key) ?? {}) as GHSViewAttributes;

/** Reads one HTML attribute or CSS property. */
export const readHtml = (element: ModelElement, key: string, group: Group, name: string) =>
  storedIn(element, key)[group]?.[name] as string | undefined;

/** Sets one HTML attribute or CSS property, or removes it if `value` is undefined. */
export function writeHtml(
  writer: ModelWriter,
  element: ModelElement,
  key: string,
  group: Group,
  name: string,
  value: string | undefined,
): void {
  if (readHtml(element, key, group, name) === value) return;
  const stored = storedIn(element, key);
  const entries = Object.entries({ ...stored[group], [name]: value }).filter(
    ([, each]) => each !== undefined,
  );
  const groups = Object.entries({ ...stored, [group]: Object.fromEntries(entries) }).filter(
    ([, each]) => Object.keys(each).length,
  );
  if (groups.length) writer.setAttribute(key, Object.fromEntries(groups), element);
  else writer.removeAttribute(key, element);
}
