// The plugin that makes an editor's value Markdown. This folder loads only with `value-format="markdown"`.

import { Plugin } from 'ckeditor5';
import type { MarkdownLimits } from '../../edits/open-document.js';
import { RteError } from '../../protocol/errors.js';
import type { Merger, Reader } from '../../source/format.js';
import { parseBlocks } from '../../source/html/parse.js';
import { readDocument } from '../../source/markdown/document.js';
import { HtmlBlocks } from '../../source/markdown/from-html.js';
import { MarkdownMerger } from '../../source/markdown/merger.js';
import { readableHtml } from '../../source/markdown/readable.js';
import { markdownWithoutScript } from '../../source/markdown/script.js';
import { htmlOfBlocks, markdownToHtml } from '../../source/markdown/to-html.js';
import { VersionLoader, mergeMarkdown } from '../../source/markdown/versions.js';
import type { BlockNode } from '../../source/tree.js';
import type { Versions } from '../../source/versions/three-way.js';
import { decode, withoutScript } from '../content/no-script.js';
import { MarkdownBoxes } from './boxes.js';
import { reducedChange } from './reduced-changes.js';

export class Markdown extends Plugin implements Reader, MarkdownLimits {
  readonly toHtml = markdownToHtml;
  readonly readableHtml = readableHtml;
  readonly reduceChange = reducedChange;
  readonly versions = new VersionLoader(decode);

  static get pluginName() {
    return 'RteMarkdown' as const;
  }

  static get requires() {
    return [MarkdownBoxes];
  }

  /** The error for a source that is nested too deeply to load, or undefined if it can be loaded. */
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

  reduceHtml(html: string): string {
    return htmlOfBlocks(new HtmlBlocks(decode).in(parseBlocks(html, true)));
  }

  /** Writes HTML as a new document, in the habits of the source `model`. */
  fromHtml(html: string, model: string): string {
    return this.mergerFor(model, undefined).merge(parseBlocks(html, true));
  }
}
