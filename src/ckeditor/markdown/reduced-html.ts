// Reduces HTML that comes into the editor, as by a paste, to what Markdown can hold.

import {
  type ClipboardInputTransformationEvent,
  ClipboardPipeline,
  Plugin,
  ViewDataTransfer,
  type ViewDocumentClipboardInputEvent,
  type ViewDocumentFragment,
  type ViewElement,
  ViewUpcastWriter,
} from 'ckeditor5';
import { writeHtml } from '../../html/serialise.js';
import { mayHaveNotes } from '../../html/take-notes.js';
import { latexIn } from '../../html/mathml.js';
import { parseBlocks } from '../../source/html/parse.js';
import { BOX, BOX_SOURCE, TASK, decodeSource, encodeSource } from '../../source/markdown/attributes.js';
import { HtmlBlocks, boxOfMath } from '../../source/markdown/from-html.js';
import { convertNotes } from '../../source/markdown/notes.js';
import { htmlOfBlocks } from '../../source/markdown/to-html.js';
import { htmlOfView } from '../content/equations.js';
import { NoScript, decode } from '../content/no-script.js';
import type { EquationEditing } from '../equations/index.js';
import { LateFeatures } from '../late-features.js';
import { elementsIn, treeOf } from '../paste/view-tree.js';

const EMBED = /^(?:iframe|object|embed|oembed|video|audio)$/;
/** Elements that the schema reduces by itself. */
const SIMPLE = /^(?:p|br|strong|i|s|code)$/;
const INLINE = /^(?:a|b|br|code|em|i|img|math|s|span|strong|sub|sup|u)$/;
/** The tag for each style that means a mark. Word and Google Docs format text in this way. */
const STYLE_MARKS = [
  ['strong', 'font-weight', /^(?:bold|[6-9]00)/],
  ['i', 'font-style', /^italic/],
  ['s', 'text-decoration', /line-through/],
] as const;

/** Replaces an embed with a link to its address. */
function linkTo(embed: ViewElement, writer: ViewUpcastWriter): void {
  const [href] = [embed, ...elementsIn(embed)].flatMap((each) =>
    ['src', 'data', 'url'].flatMap((name) => each.getAttribute(name) || []),
  );
  if (!href) return;
  const link = writer.createElement('a', { href }, writer.createText(embed.getAttribute('title') || href));
  const fallback =
    embed.name === 'iframe' || embed.isEmpty ? [] : [writer.createText(' '), ...embed.getChildren()];
  writer.replace(embed, writer.createElement('span', {}, [link, ...fallback]));
}

/** Makes a list item a task if it starts with a checkbox, as on GitHub. */
function makeTask(checkbox: ViewElement, writer: ViewUpcastWriter): void {
  const item = checkbox.findAncestor('li');
  if (!item || item.hasAttribute(TASK)) return;
  writer.setAttribute(TASK, checkbox.hasAttribute('checked') ? 'done' : 'open', item);
  const text = checkbox.nextSibling;
  if (text?.is('$text')) {
    writer.insertChild(text.index!, writer.createText(text.data.trimStart()), text.parent!);
    writer.removeChildren(text.index!, 1, text.parent!);
  }
  writer.remove(checkbox);
}

export class ReducedHtml extends Plugin {
  readonly #writer = new ViewUpcastWriter(this.editor.data.viewDocument);

  static get pluginName() {
    return 'RteReducedHtml' as const;
  }

  static get requires() {
    return [ClipboardPipeline, NoScript];
  }

  init(): void {
    this.listenTo<ClipboardInputTransformationEvent>(
      this.editor.plugins.get(ClipboardPipeline),
      'inputTransformation',
      (_event, data) => (data.content = this.#ofPasted(data.content)),
      // This is after the cleaning of a paste from an office program, and before the conversion to the model.
      { priority: -10 },
    );
    this.#awaitCodeForMathml();
  }

  get #equations(): EquationEditing | undefined {
    const { plugins } = this.editor;
    return plugins.has('RteEquationEditing')
      ? (plugins.get('RteEquationEditing') as EquationEditing)
      : undefined;
  }

  /** Holds back a paste of MathML that has no LaTeX, until the code that finds its LaTeX has loaded. */
  #awaitCodeForMathml(): void {
    const { plugins, editing } = this.editor;
    const repeated = new WeakSet<object>();
    this.listenTo<ViewDocumentClipboardInputEvent>(
      editing.view.document,
      'clipboardInput',
      (event, data) => {
        const html = data.dataTransfer.getData('text/html');
        if (
          this.#equations ||
          repeated.has(data) ||
          !html.split(/(?=<math\b)/).some((part) => part.startsWith('<math') && !latexIn(part))
        )
          return;
        event.stop();
        // The browser empties its own data once the event is over.
        const copy = new DataTransfer();
        copy.setData('text/html', html);
        const again = { ...data, dataTransfer: new ViewDataTransfer(copy) };
        repeated.add(again);
        void plugins
          .get(LateFeatures)
          .load('equation')
          .then(() => this.editor.state === 'ready' && editing.view.document.fire('clipboardInput', again));
      },
      { priority: 'highest' },
    );
  }

  of(html: string): string {
    return this.#htmlOf(this.editor.data.htmlProcessor.toView(html));
  }

  /** HTML whose footnotes have become Markdown's. */
  withOwnNotes(html: string): string {
    if (!mayHaveNotes(html)) return html;
    const root = treeOf(this.editor.data.htmlProcessor.toView(html));
    convertNotes(root);
    return writeHtml(root.children);
  }

  #htmlOf(content: ViewDocumentFragment): string {
    for (const element of elementsIn(content).reverse()) this.#spellOut(element);
    const html = this.withOwnNotes(this.editor.data.htmlProcessor.toData(content));
    return htmlOfBlocks(new HtmlBlocks(decode).in(parseBlocks(html, true)));
  }

  /** Says with tags and text what an element says only in its attributes, which the reduction would drop. */
  #spellOut(element: ViewElement): void {
    const writer = this.#writer;
    const source = element.getAttribute(BOX_SOURCE);
    if (source) {
      const cleaned = this.editor.plugins.get(NoScript).clean(decodeSource(source));
      writer.setAttribute(BOX_SOURCE, cleaned.trim() && encodeSource(cleaned), element);
    } else if (element.name === 'math') writer.replace(element, this.#boxFor(element));
    else if (EMBED.test(element.name)) linkTo(element, writer);
    else if (element.name === 'input' && element.getAttribute('type') === 'checkbox')
      makeTask(element, writer);
    else if (element.name === 'span') {
      for (const [tag, style, pattern] of STYLE_MARKS)
        if (pattern.test(element.getStyle(style) ?? ''))
          writer.appendChild(writer.createElement(tag, {}, [...element.getChildren()]), element);
    }
  }

  #boxFor(math: ViewElement): ViewElement {
    const mathml = htmlOfView(math);
    const { text } = boxOfMath(mathml, this.#equations?.latexOf(mathml), !!math.findAncestor(/^t[dh]$/));
    return this.#writer.createElement('span', { [BOX]: 'math', [BOX_SOURCE]: encodeSource(text) });
  }

  #ofPasted(content: ViewDocumentFragment): ViewDocumentFragment {
    const [writer, elements] = [this.#writer, elementsIn(content)];
    if (elements.every(({ name }) => SIMPLE.test(name))) return content;
    // An image that is uploading has no address yet, so the id of its upload stands in for one.
    const uploads = new Set<string | undefined>();
    for (const image of elements.filter((element) => element.hasAttribute('uploadId'))) {
      uploads.add(image.getAttribute('uploadId'));
      writer.setAttribute('src', image.getAttribute('uploadId')!, image);
    }
    const reduced = this.editor.data.htmlProcessor.toView(this.#htmlOf(content));
    for (const image of uploads.size ? elementsIn(reduced) : []) {
      if (!uploads.has(image.getAttribute('src'))) continue;
      writer.setAttribute('uploadId', image.getAttribute('src')!, image);
      writer.setAttribute('src', '', image);
    }
    // Words that were in no block stay so, and take the type of the block that they are pasted into.
    const first = reduced.getChild(0);
    if (
      reduced.childCount === 1 &&
      first?.is('element', 'p') &&
      elements.every(({ name }) => INLINE.test(name))
    )
      writer.unwrapElement(first);
    return reduced;
  }
}
