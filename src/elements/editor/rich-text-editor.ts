import type { LitElement } from 'lit';
import { RteError, warn } from '../../protocol/errors.js';
import type { EditorOptions } from './options/editor-options.js';
import { adoptedFields } from './form/light-dom.js';
import { isOption } from './options/option-checks.js';
import type { RteEditor } from './rte-editor.js';

type OptionName = Exclude<keyof EditorOptions, keyof LitElement> | 'value' | 'lang' | 'dir';

export type RichTextEditorOptions = Partial<Pick<RteEditor, OptionName>> & {
  /** The label of the Ask AI button. */
  text_aiassist?: string;
};

function find(target: string | Element): Element {
  const found = typeof target === 'string' ? document.querySelector(target) : target;
  if (found instanceof Element) return found;
  const problem =
    typeof target === 'string' ? `Nothing on the page matches "${target}"` : 'The target is no element';
  throw new RteError(
    'target-not-found',
    `${problem}. Pass a selector or an element, once it is on the page.`,
  );
}

function create(
  target: string | Element,
  { text_aiassist: askAi, ...options }: RichTextEditorOptions = {},
): RteEditor {
  const place = find(target);
  const editor = (
    place.localName === 'rte-editor' ? place : document.createElement('rte-editor')
  ) as RteEditor;
  if (place instanceof HTMLTextAreaElement) {
    const { placeholder, disabled, readOnly: readonly } = place;
    Object.assign(editor, { placeholder, disabled, readonly, label: place.labels[0]?.textContent?.trim() });
    adoptedFields.set(editor, place);
  } else if (place !== editor) editor.setAttribute('value', place.innerHTML.trim());

  for (const [name, value] of Object.entries(options)) {
    if (isOption(name)) Object.assign(editor, { [name]: value });
    else warn('unknown-option', `"${name}" is no option, so it is ignored. Check its spelling.`);
  }
  if (askAi) editor.strings = { ...editor.strings, askAi };

  if (place instanceof HTMLTextAreaElement) {
    place.style.display = 'none';
    place.after(editor);
  } else if (place !== editor) place.replaceChildren(editor);
  return editor;
}

/**
 * Creates an `<rte-editor>` in an element, starting from its content, and returns it. A `<textarea>` is hidden and
 * kept up to date instead.
 */
export const RichTextEditor = create as unknown as new (
  target: string | Element,
  options?: RichTextEditorOptions,
) => RteEditor;
