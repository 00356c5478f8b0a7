import type { Editor } from 'ckeditor5';
import type { MarkdownLimits } from '../../edits/open-document.js';
import type { RteError } from '../../protocol/errors.js';
import type { Merger, Reader } from '../../source/format.js';
import type { readableHtml } from '../../source/markdown/readable.js';
import type { VersionLoader, mergeMarkdown } from '../../source/markdown/versions.js';
import type { Patch } from '../../source/patches.js';
import type { BlockNode } from '../../source/tree.js';
import type { Versions } from '../../source/versions/three-way.js';
import type { SlashItem } from '../menus/slash-item.js';

/** What the rest of the editor uses of the plugin for Markdown. */
export interface MarkdownSupport extends Reader, MarkdownLimits {
  readonly versions: VersionLoader;
  readonly offers: {
    /** Whether a toolbar item is left out without a warning, so that a page can use one toolbar for all formats. */
    lacks(item: string): boolean;
    presetFrom(items: string[]): string[];
  };
  /** The error for a source that is nested too deeply to load, or undefined if it can be loaded. */
  refusalOf(source: string): RteError | undefined;
  withoutScript(source: string): string;
  mergerFor(source: string, base: BlockNode | undefined): Merger;
  merge(versions: Versions): ReturnType<typeof mergeMarkdown>;
  /** Writes HTML as a new document, in the habits of the source `model`. */
  fromHtml(html: string, model: string): string;
  readonly readableHtml: typeof readableHtml;
  /** In live editing: keeps the spaces at the caret that the source lacks through a colleague's edit (`live/unwritten.ts`). */
  keepUnwritten(
    editor: Editor,
    old: string,
    next: string,
    patches: Patch[],
    known?: number,
  ): () => number | undefined;
  dropUnwritten(editor: Editor, andBlock: boolean): void;
  /** The HTML for pasted text, if it is plainly Markdown. */
  htmlOfMarkdown(text: string): string | undefined;
  /** The items that the slash menu has only in Markdown. */
  slashItems(): Omit<SlashItem, 'group'>[];
  /** Adds the styles of boxes, tasks and the like to the shadow root that holds `element`. */
  adoptStyles(element: Element): void;
}

/** The plugin for Markdown, if that is the editor's format. It is found by name, so that other editors do not load it. */
export const markdownOf = ({ plugins }: Editor): MarkdownSupport | undefined =>
  plugins.has('RteMarkdown') ? (plugins.get('RteMarkdown') as unknown as MarkdownSupport) : undefined;
