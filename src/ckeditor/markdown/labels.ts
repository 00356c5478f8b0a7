import type { Editor } from 'ckeditor5';
import { MARKDOWN_LABELS, type MarkdownStrings } from '../../i18n/markdown.js';
import { mediaOf } from '../media/host.js';

type NameIn<Key> = Key extends `markdown.${infer Name}` ? Name : never;

export type LabelName = NameIn<keyof MarkdownStrings>;

export const labelOf = (editor: Editor, name: LabelName) =>
  mediaOf(editor).t(`markdown.${name}`, {}, MARKDOWN_LABELS[`markdown.${name}`]);
