import type { Editor } from 'ckeditor5';
import type { Markdown } from '../markdown/index.js';

/** The plugin for Markdown, if that is the editor's format. It is found by name, so that other editors do not load it. */
export const markdownOf = ({ plugins }: Editor): Markdown | undefined =>
  plugins.has('RteMarkdown') ? (plugins.get('RteMarkdown') as Markdown) : undefined;
