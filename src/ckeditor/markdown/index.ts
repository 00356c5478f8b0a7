// The plugin that makes an editor's value Markdown. This folder loads only with `value-format="markdown"`.

import { type Editor, Plugin, type PluginConstructor } from 'ckeditor5';
import { RteError } from '../../protocol/errors.js';
import type { Merger } from '../../source/format.js';
import { parseBlocks } from '../../source/html/parse.js';
import { readDocument } from '../../source/markdown/document.js';
import { MarkdownMerger } from '../../source/markdown/merger.js';
import { readableHtml } from '../../source/markdown/readable.js';
import { markdownWithoutScript } from '../../source/markdown/script.js';
import { markdownToHtml } from '../../source/markdown/to-html.js';
import { VersionLoader, mergeMarkdown } from '../../source/markdown/versions.js';
import type { BlockNode } from '../../source/tree.js';
import type { Versions } from '../../source/versions/three-way.js';
import { decode, withoutScript } from '../content/no-script.js';
import { dropUnwritten, keepUnwritten } from '../live/unwritten.js';
import { adoptLateStyles } from '../styles.js';
import type { MarkdownSupport } from '../value/markdown-of.js';
import { ALERT_ICON_CSS } from './alert-icons.js';
import { MarkdownAlerts } from './alerts.js';
import { MarkdownBoxes } from './boxes.js';
import { MarkdownFootnotes } from './footnotes.js';
import { FrontMatter } from './front-matter.js';
import css from './markdown.css';
import { MarkdownOffers, isFeatureOfMarkdown } from './offers.js';
import { htmlOfPasted } from './read-source.js';
import { reducedChange } from './reduced-changes.js';
import { ReducedHtml } from './reduced-html.js';
import { ReducedModel } from './reduced-model.js';
import { MarkdownShortcuts } from './shortcuts.js';
import { MarkdownTables } from './tables.js';
import { MarkdownTasks } from './tasks.js';

export { MARKDOWN_CONFIG } from './offers.js';

/** The plugins of a Markdown editor, given those of any other. */
export const featuresFrom = (features: PluginConstructor<Editor>[]) => [
  ...features.filter(isFeatureOfMarkdown),
  Markdown,
];

export class Markdown extends Plugin implements MarkdownSupport {
  readonly toHtml = markdownToHtml;
  readonly readableHtml = readableHtml;
  readonly reduceChange = reducedChange;
  readonly keepUnwritten = keepUnwritten;
  readonly dropUnwritten = dropUnwritten;
  readonly versions = new VersionLoader(decode);

  static get pluginName() {
    return 'RteMarkdown' as const;
  }

  static get requires() {
    return [
      MarkdownBoxes,
      FrontMatter,
      MarkdownTasks,
      MarkdownAlerts,
      MarkdownFootnotes,
      MarkdownOffers,
      MarkdownShortcuts,
      ReducedHtml,
      // Its post-fixer removes merged cells, and the next one counts on that.
      ReducedModel,
      MarkdownTables,
    ];
  }

  get offers(): MarkdownOffers {
    return this.editor.plugins.get(MarkdownOffers);
  }

  adoptStyles(element: Element): void {
    adoptLateStyles(element, css + ALERT_ICON_CSS);
  }

  slashItems() {
    const { plugins } = this.editor;
    return [...plugins.get(MarkdownTasks).slashItems(), ...plugins.get(MarkdownAlerts).slashItems()];
  }

  reduceHtml(html: string): string {
    return this.editor.plugins.get(ReducedHtml).of(html);
  }

  htmlOfMarkdown(text: string): string | undefined {
    return htmlOfPasted(this.editor, text);
  }

  refusalOf(source: string): RteError | undefined {
    try {
      return void readDocument(source);
    } catch (thrown) {
      if (thrown instanceof RteError) return thrown;
      throw thrown;
    }
  }

  withoutScript(source: string): string {
    return markdownWithoutScript(source, withoutScript);
  }

  mergerFor(source: string, base: BlockNode | undefined): Merger {
    return new MarkdownMerger(source, base, decode, withoutScript);
  }

  merge(versions: Versions): ReturnType<typeof mergeMarkdown> {
    return mergeMarkdown(versions, decode);
  }

  fromHtml(html: string, model: string): string {
    const page = this.editor.plugins.get(ReducedHtml).withOwnNotes(html);
    return this.mergerFor(model, undefined).merge(parseBlocks(page, true));
  }
}
