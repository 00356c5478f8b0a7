// Makes the editor's value the HTML that the page gave, with the writer's edits merged in, instead of CKEditor's
// rewritten form of it. The merge itself is in `source/`.

import {
  type Batch,
  type ModelDocumentFragment,
  type ModelSelection,
  type ModelWriter,
  Plugin,
} from 'ckeditor5';
import { loneComments } from '../../html/tokenizer.js';
import { RteError } from '../../protocol/errors.js';
import type { ValueFormat } from '../../protocol/types.js';
import type { Merger, Reader } from '../../source/format.js';
import { htmlReader } from '../../source/html/reader.js';
import type { BlockNode } from '../../source/tree.js';
import { NoScript, decode, hasScript } from '../content/no-script.js';
import { settleBreaks } from '../content/settled-breaks.js';
import { settleTables } from '../content/settled-tables.js';
import { inDetachedChange } from '../internals/model.js';
import { showInSourceView } from '../internals/source-view.js';
import { trimTrailingSpace } from '../internals/trailing-space.js';
import { replaceConversion, stockConversion } from '../internals/data-conversion.js';
import { HiddenContent, createHiddenBox, isHiddenBox } from './hidden-content.js';
import { markdownOf } from './markdown-of.js';
import { DATA_OPTIONS, Rendering } from './rendering.js';
import { commentConverter } from './source-comments.js';

/**
 * The model attribute that says which loaded source the content belongs to. It is on the root element, so that undo
 * restores the source together with the content.
 */
const SOURCE = 'rteSource';

/** Whether a batch gives the editor another source, as an import does. Its content must then stay as it loaded. */
export const loadsSource = ({ operations }: Batch) =>
  operations.some((each) => 'key' in each && each.key === SOURCE);

/** HTML that was loaded into the editor. */
interface Loaded {
  html: string;
  /** The format that it was read in. */
  format: ValueFormat;
  /** Whether nothing of it is left in the editor. It then only says in which format new content is written. */
  isDropped?: boolean;
  /** The editor's rendering of the HTML, taken as soon as the change that loaded it has ended. */
  base?: BlockNode;
  /** The merger for this HTML, which is made when the value is first read after an edit. */
  source?: Merger;
}

const importMerging = async () => {
  const [formats, posts] = await Promise.all([
    import('../../source/formats.js'),
    import('../wordpress/index.js'),
  ]);
  return { ...formats, ...posts };
};
let mergeCode: Awaited<ReturnType<typeof importMerging>> | undefined;

/**
 * Loads the merge code, and the formats besides HTML. The editor shows HTML without waiting for it, and until it
 * arrives, the value of an edited document is CKEditor's rendering.
 */
export async function loadMerging(): Promise<void> {
  mergeCode ??= await importMerging();
}

/**
 * Removes the formatting of a list marker from an `<li>` tag. If a page enables it, a post-fixer gives each marker
 * the formatting of its text. Post-fixers do not run on an excerpt, so the merge's checks ignore that formatting.
 */
const withoutMarkerFormat = (tag: string) =>
  tag
    .replace(/--ck-content-list-marker-[^;]*;| ?ck-list-marker-[\w-]+/g, '')
    .replace(/=" /, '="')
    .replace(/ (?:class|style)=""/g, '');

/**
 * Remembers the HTML that was loaded, and returns it with the edits merged in. It reads through `getData()`, so
 * plugins that listen there still work. To do so it replaces `data.parse` and `data.stringify`, which fire no
 * events.
 */
export class StoredHtml extends Plugin {
  /** In suggest mode, the value to report. The editor then shows suggestions, which are not part of the value. */
  sandboxedValue: string | undefined;
  /** The loaded sources that undo can still return to, by the value of the root's `SOURCE` attribute. */
  readonly #sources = new Map<unknown, Loaded>();
  readonly #stock = stockConversion(this.editor);
  readonly #rendering = new Rendering(this.editor, this.#stock.stringify);
  /** The last merged value, and the rendering that it was merged from. */
  #latest: { rendered: object; value: string } | undefined;
  #loads = 0;
  /** The code for the formats besides HTML, once this editor is set up for them. */
  #formats: typeof mergeCode;
  /** Whether `read()` is running, as opposed to a plain `getData()` from the page or a plugin. */
  #isReading = false;

  static get pluginName() {
    return 'RteStoredHtml' as const;
  }

  static get requires() {
    return [HiddenContent, NoScript];
  }

  init(): void {
    const { editor } = this;
    const { data, model } = editor;
    const withComments = commentConverter(editor);
    model.schema.extend('$root', { allowAttributes: SOURCE });

    trimTrailingSpace(editor);

    // Only the parse that follows a `data.init` or `data.set` loads a new source. This counts those still to come.
    let expected = 0;
    for (const name of ['init', 'set']) this.listenTo(data, name, () => expected++, { priority: 'high' });
    const parse: typeof data.parse = (html, context) => {
      if (!expected || context !== this.#root)
        return this.#stock.parse(markdownOf(editor)?.reduceHtml(html) ?? html, context);
      expected--;
      return this.#isHtml
        ? model.change((writer) => this.#load(html, writer))
        : this.#stock.parse(html, context);
    };
    const stringify: typeof data.stringify = (node, options) => {
      if (node !== this.#root || !this.#isHtml) return this.#stock.stringify(node, options);
      if (this.#isReading) return this.#value();
      // A plain `getData()` returns CKEditor's rendering. The model holds no comments, so a value with comments is
      // parsed again, with them, and then rendered.
      if (markdownOf(editor) || !this.#source()?.html.includes('<!--'))
        return this.#stock.stringify(node, options);
      const value = this.#value();
      const reader = this.#readerOf(this.#source()!);
      const html = reader.withComments?.(value) ?? reader.toHtml(value);
      return withComments(() =>
        this.#stock.stringify(
          inDetachedChange(model, () => this.#stock.parse(html, node)),
          options,
        ),
      );
    };
    replaceConversion(editor, { parse, stringify });
    // The base rendering is taken on the first `change` event, because the post-fixers have run by then.
    this.listenTo(model.document, 'change', () => this.#source(), { priority: 'highest' });
    this.#dropSourceWhenEmptied();
    showInSourceView(editor, () => this.read());
  }

  afterInit(): void {
    this.addPostSupport();
  }

  /** Sets the editor up for WordPress posts, if the merge code has loaded. Until then it reads every source as HTML. */
  addPostSupport(): void {
    if (this.#formats) return;
    this.#formats = mergeCode;
    mergeCode?.supportPosts(this.editor, () => this.#source()?.format === 'wordpress');
  }

  /** Whether the source was read as HTML only because the code for its format had not loaded. */
  get isMisread(): boolean {
    const loaded = this.#source();
    return !!loaded && loaded.format !== this.formatOf(loaded.html);
  }

  /** The editor's value. */
  read(): string {
    if (this.sandboxedValue !== undefined) return this.sandboxedValue;
    // This can be re-entered: `getData()` first writes an open source view to the model, and listeners to that
    // change may read the value too.
    const was = this.#isReading;
    this.#isReading = true;
    try {
      return this.editor.getData({ ...DATA_OPTIONS, trim: this.#isHtml ? 'none' : 'empty' });
    } finally {
      this.#isReading = was;
    }
  }

  /** CKEditor's own HTML for the content. */
  get rendering(): BlockNode {
    return this.#rendering.read();
  }

  /** The format that a source has in this editor. */
  formatOf(source: string): ValueFormat {
    if (markdownOf(this.editor)) return 'markdown';
    const stated = this.editor.config.get('rte.valueFormat') as ValueFormat | undefined;
    return this.#formats?.formatOf(source, stated) ?? 'html';
  }

  /** The format of another version of the open document. A classic post stays one, even with one paragraph left. */
  formatOfVersion(version: string): ValueFormat {
    const open = this.#sources.get(this.#root.getAttribute(SOURCE));
    return open?.format === 'wordpress' && !open.html.includes('<!-- wp:')
      ? open.format
      : this.formatOf(version);
  }

  /** Makes `html` the source, within the change in which the content has been made to show what `html` loads as. */
  adopt(html: string, writer: ModelWriter): void {
    // The box for invisible content holds its HTML itself.
    const isDropped = !html || isHiddenBox(this.#root.getChild(0));
    const format = this.formatOfVersion(html);
    // Unless this change can be undone, the source keeps its key, so that undoing an earlier edit does not drop it.
    if (writer.batch.isUndoable || !this.#sources.has(this.#root.getAttribute(SOURCE)))
      writer.setAttribute(SOURCE, ++this.#loads, this.#root);
    this.#sources.set(this.#root.getAttribute(SOURCE), { html, format, isDropped });
    this.#latest = undefined;
  }

  /** Throws in suggest mode. Call it before an edit that replaces the whole content. */
  refuseIfSandboxed(): void {
    if (this.sandboxedValue !== undefined)
      throw new RteError(
        'read-only',
        'Replacing the whole document cannot be a suggestion. Switch to editing first.',
      );
  }

  get #root() {
    return this.editor.model.document.getRoot()!;
  }

  /**
   * Whether the editor's data is an HTML fragment. A plugin can make it Markdown or a whole page, and then nothing
   * is merged.
   */
  get #isHtml(): boolean {
    return this.editor.data.processor === this.editor.data.htmlProcessor;
  }

  #readerOf({ html, format }: Loaded): Reader {
    return (
      markdownOf(this.editor) ?? (format === 'html' ? htmlReader : this.#formats!.readerFor(html, format))
    );
  }

  get #isEmpty(): boolean {
    return !this.editor.model.hasContent(this.#root, { ignoreWhitespaces: true });
  }

  #value(): string {
    const [loaded, rendered] = [this.#source(), this.#rendering.read()];
    if (loaded?.base?.html === rendered.html) return loaded.html;
    const markdown = markdownOf(this.editor);
    if (this.#isEmpty) return '';
    if (!loaded || !(markdown ?? mergeCode)) return rendered.html;
    if (this.#latest?.rendered !== rendered) {
      loaded.source ??=
        markdown?.mergerFor(loaded.html, loaded.base) ??
        mergeCode!.mergerFor(
          loaded.html,
          loaded.base,
          { decode, hasScript, load: (html) => this.#rendered(html) },
          loaded.format,
        );
      this.#latest = { rendered, value: loaded.source.merge(rendered) };
    }
    return this.#latest.value;
  }

  /** The source of the current content, if it has one. The first call also takes its base rendering. */
  #source(): Loaded | undefined {
    const loaded = this.#sources.get(this.#root.getAttribute(SOURCE));
    if (loaded && !loaded.isDropped) loaded.base ??= this.#rendering.read();
    return loaded;
  }

  /** The merge's check by loading: the rendering of some HTML, made without touching the document. */
  #rendered(html: string): string | undefined {
    if (hasScript(html)) return undefined;
    try {
      const content = inDetachedChange(this.editor.model, () => this.contentOf(html));
      return this.#stock
        .stringify(content, DATA_OPTIONS)
        .replace(/<li [^>]*ck-list-marker[^>]*>/g, withoutMarkerFormat);
    } catch {
      // A converter may throw on an excerpt that it does not expect. The check then counts as failed.
      return undefined;
    }
  }

  /** Converts HTML to model content, without its comments. */
  contentOf(html: string): ModelDocumentFragment {
    const { htmlProcessor } = this.editor.data;
    const { skipComments } = htmlProcessor;
    htmlProcessor.skipComments = true;
    try {
      const content = this.#stock.parse(html, this.#root);
      this.editor.model.change((writer) => settleBreaks(content, writer));
      return content;
    } finally {
      htmlProcessor.skipComments = skipComments;
    }
  }

  /** Converts the HTML of a new document, and remembers it, without its script, as the source. */
  #load(given: string, writer: ModelWriter): ModelDocumentFragment {
    const { plugins } = this.editor;
    const html = plugins.get(NoScript).clean(given);
    const loaded = { html, format: this.formatOf(html) };
    let content = this.contentOf(this.#readerOf(loaded).toHtml(html));
    settleTables(content, writer);
    if (!writer.batch.isUndoable) this.#sources.clear();
    writer.setAttribute(SOURCE, ++this.#loads, this.#root);
    const isHidden = plugins.get(HiddenContent).hides(html, content);
    if (isHidden) {
      content = writer.createDocumentFragment();
      writer.append(createHiddenBox(writer, html), content);
    }
    this.#sources.set(this.#loads, { ...loaded, isDropped: isHidden || !html });
    return content;
  }

  /**
   * Deleting the whole document also drops its invisible markup, such as comments. If the document becomes empty in
   * any other way, as by deleting its last word, its standalone comments are kept and shown in a box.
   */
  #dropSourceWhenEmptied(): void {
    const { model, commands } = this.editor;
    const dropSource = (writer: ModelWriter) => {
      const { html = '', format = 'html' } = this.#sources.get(this.#root.getAttribute(SOURCE)) ?? {};
      this.#sources.set(++this.#loads, { html, format, isDropped: true });
      writer.setAttribute(SOURCE, this.#loads, this.#root);
    };
    let isAllSelected = false;
    this.listenTo(model.document.selection, 'change:range', () => (isAllSelected = false));
    this.editor.once('ready', () =>
      commands.get('selectAll')?.on('execute', () => (isAllSelected = true), { priority: 'low' }),
    );
    this.listenTo(
      model,
      'deleteContent',
      (_event, [selection]: [ModelSelection]) => {
        const { anchor, focus } = selection;
        const isDeliberate = !selection.isCollapsed && (isAllSelected || anchor!.parent !== focus!.parent);
        if (isDeliberate && selection.containsEntireContent(this.#root)) model.change(dropSource);
      },
      { priority: 'high' },
    );
    model.document.registerPostFixer((writer) => {
      const source = this.#sources.get(this.#root.getAttribute(SOURCE));
      if (!source?.base || this.sandboxedValue !== undefined || !this.#isEmpty) return false;
      const left = loneComments(this.#readerOf(source).toHtml(source.html))
        .map(({ html }) => html)
        .join('\n');
      if (!left) return false;
      dropSource(writer);
      writer.insert(createHiddenBox(writer, left), this.#root, 0);
      return true;
    });
  }
}
