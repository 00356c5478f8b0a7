import { type ModelDocumentFragment, type ModelSelection, type ModelWriter, Plugin } from 'ckeditor5';
import { loneComments } from '../../html/tokenizer.js';
import { RteError } from '../../protocol/errors.js';
import type { Source } from '../../source/html/merge.js';
import type { BlockNode } from '../../source/tree.js';
import { NoScript, decode, hasScript } from '../content/no-script.js';
import { settleBreaks } from '../content/settled-breaks.js';
import { inDetachedChange } from '../internals/model.js';
import { showInSourceView } from '../internals/source-view.js';
import { trimTrailingSpace } from '../internals/trailing-space.js';
import { replaceConversion, stockConversion } from '../internals/data-conversion.js';
import { HiddenContent, createHiddenBox } from './hidden-content.js';
import { DATA_OPTIONS, Rendering } from './rendering.js';
import { commentConverter } from './source-comments.js';

/** On the root, so that undo brings back the source together with the content. */
const SOURCE = 'rteSource';

interface Loaded {
  html: string;
  /** Its rendering, once the change that loads it has ended. */
  base?: BlockNode;
  /** Made at the first edit. */
  source?: Source;
}

let mergeCode: { Source: typeof Source } | undefined;

/** The text is shown without waiting for this. Until it has come, an edit gives CKEditor's rendering. */
export async function loadMerging(): Promise<void> {
  mergeCode ??= await import('../../source/html/merge.js');
}

/** Where a page's `config` asks for it, a post-fixer gives a bullet the format of its text. None runs on an excerpt. */
const withoutMarkerFormat = (tag: string) =>
  tag
    .replace(/--ck-content-list-marker-[^;]*;| ?ck-list-marker-[\w-]+/g, '')
    .replace(/=" /, '="')
    .replace(/ (?:class|style)=""/g, '');

/**
 * Keeps the HTML that was loaded, and gives it back with the edits merged into it. It reads through `getData()`, so
 * plugins that listen there still work. `data.parse` and `data.stringify` have no events, and are replaced.
 */
export class StoredHtml extends Plugin {
  /** In suggest mode: the value, whatever the editor shows. */
  held: string | undefined;
  readonly #sources = new Map<unknown, Loaded>();
  readonly #stock = stockConversion(this.editor);
  readonly #rendering = new Rendering(this.editor, this.#stock.stringify);
  #latest: { rendered: object; value: string } | undefined;
  #loads = 0;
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

    let expected = 0;
    for (const name of ['init', 'set']) this.listenTo(data, name, () => expected++, { priority: 'high' });
    const parse: typeof data.parse = (html, context) => {
      if (!expected || context !== this.#root) return this.#stock.parse(html, context);
      expected--;
      return this.#isHtml
        ? model.change((writer) => this.#load(html, writer))
        : this.#stock.parse(html, context);
    };
    const stringify: typeof data.stringify = (node, options) => {
      if (node !== this.#root || !this.#isHtml) return this.#stock.stringify(node, options);
      if (this.#isReading) return this.#value();
      if (!this.#source()?.html.includes('<!--')) return this.#stock.stringify(node, options);
      const value = this.#value();
      return withComments(() =>
        this.#stock.stringify(
          inDetachedChange(model, () => this.#stock.parse(value, node)),
          options,
        ),
      );
    };
    replaceConversion(editor, { parse, stringify });
    // By now the post-fixers have had their say.
    this.listenTo(model.document, 'change', () => this.#source(), { priority: 'highest' });
    this.#letGoWithTheContent();
    showInSourceView(editor, () => this.read());
  }

  read(): string {
    if (this.held !== undefined) return this.held;
    // An open source view is written to the model first, and whoever hears of that may read too.
    const was = this.#isReading;
    this.#isReading = true;
    try {
      return this.editor.getData({ ...DATA_OPTIONS, trim: this.#isHtml ? 'none' : 'empty' });
    } finally {
      this.#isReading = was;
    }
  }

  /** Call before the whole content is replaced as an edit. */
  refuseIfHeld(): void {
    if (this.held !== undefined)
      throw new RteError(
        'read-only',
        'Replacing the whole document cannot be a suggestion. Switch to editing first.',
      );
  }

  get #root() {
    return this.editor.model.document.getRoot()!;
  }

  /** A plugin can make the data Markdown, or a whole page. */
  get #isHtml(): boolean {
    return this.editor.data.processor === this.editor.data.htmlProcessor;
  }

  get #isEmpty(): boolean {
    return !this.editor.model.hasContent(this.#root, { ignoreWhitespaces: true });
  }

  #value(): string {
    const [loaded, rendered] = [this.#source(), this.#rendering.read()];
    if (loaded?.base?.html === rendered.html) return loaded.html;
    if (this.#isEmpty) return '';
    if (!loaded || !mergeCode) return rendered.html;
    if (this.#latest?.rendered !== rendered) {
      loaded.source ??= new mergeCode.Source(loaded.html, loaded.base!, {
        decode,
        load: (html) => this.#rendered(html),
      });
      this.#latest = { rendered, value: loaded.source.merge(rendered) };
    }
    return this.#latest.value;
  }

  #source(): Loaded | undefined {
    const loaded = this.#sources.get(this.#root.getAttribute(SOURCE));
    if (loaded) loaded.base ??= this.#rendering.read();
    return loaded;
  }

  #rendered(html: string): string | undefined {
    if (hasScript(html)) return undefined;
    try {
      const content = inDetachedChange(this.editor.model, () => this.#contentOf(html));
      return this.#stock
        .stringify(content, DATA_OPTIONS)
        .replace(/<li [^>]*ck-list-marker[^>]*>/g, withoutMarkerFormat);
    } catch {
      // An excerpt can be what no converter expects, and is then no evidence.
      return undefined;
    }
  }

  #contentOf(html: string): ModelDocumentFragment {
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

  #load(given: string, writer: ModelWriter): ModelDocumentFragment {
    const { plugins } = this.editor;
    const html = plugins.get(NoScript).clean(given);
    let content = this.#contentOf(html);
    if (!writer.batch.isUndoable) this.#sources.clear();
    writer.setAttribute(SOURCE, ++this.#loads, this.#root);
    if (plugins.get(HiddenContent).hides(html, content)) {
      content = writer.createDocumentFragment();
      writer.append(createHiddenBox(writer, html), content);
    } else if (html) this.#sources.set(this.#loads, { html });
    return content;
  }

  /** Who deletes everything means what cannot be seen too. Who only deletes the last word is shown what is left. */
  #letGoWithTheContent(): void {
    const { model, commands } = this.editor;
    const letGo = (writer: ModelWriter) => writer.setAttribute(SOURCE, 0, this.#root);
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
        const isMeant = !selection.isCollapsed && (isAllSelected || anchor!.parent !== focus!.parent);
        if (isMeant && selection.containsEntireContent(this.#root)) model.change(letGo);
      },
      { priority: 'high' },
    );
    model.document.registerPostFixer((writer) => {
      const source = this.#sources.get(this.#root.getAttribute(SOURCE));
      if (!source?.base || this.held !== undefined || !this.#isEmpty) return false;
      const left = loneComments(source.html).join('\n');
      if (!left) return false;
      letGo(writer);
      writer.insert(createHiddenBox(writer, left), this.#root, 0);
      return true;
    });
  }
}
