import {
  type ClipboardInputTransformationEvent,
  ClipboardPipeline,
  Plugin,
  type ViewDocumentFragment,
  type ViewElement,
  ViewUpcastWriter,
} from 'ckeditor5';
import { escapeText } from '../../edits/document/tags.js';

const FROM_OFFICE =
  /urn:schemas-microsoft-com|<meta[^>]+Microsoft Word|docs-internal-guid|<google-sheets-html-origin/i;
/** What a writer chose. The rest is the other program's page layout and default font. */
const KEPT_STYLES =
  /^(?:font-weight|font-style|text-decoration|text-align|color|background-color|list-style-type)$/;
const DEFAULT_VALUE = /^(?:normal|400|none|transparent|black|windowtext|#000|#000000|rgb\(0, ?0, ?0\))$/i;
const KEPT_ATTRIBUTES = /^(?:style|href|src|alt|title|colspan|rowspan|start|reversed|data-ck-.*)$/;

function isKeptStyle(element: ViewElement, name: string, value: string): boolean {
  if (name === 'vertical-align') return value === 'sub' || value === 'super';
  return (
    KEPT_STYLES.test(name) &&
    !DEFAULT_VALUE.test(value) &&
    !(element.name === 'li' && name === 'list-style-type')
  );
}

function clean(parent: ViewElement | ViewDocumentFragment, writer: ViewUpcastWriter): void {
  for (const child of [...parent.getChildren()]) {
    if (!child.is('element')) continue;
    clean(child, writer);
    const styles = child.getStyleNames(true).map((name) => [name, child.getStyle(name) ?? ''] as const);
    writer.removeAttribute('style', child);
    for (const [name, value] of styles)
      if (isKeptStyle(child, name, value)) writer.setStyle(name, value, child);
    for (const key of [...child.getAttributeKeys()]) {
      const isImageSize = child.name === 'img' && (key === 'width' || key === 'height');
      if (!isImageSize && !KEPT_ATTRIBUTES.test(key)) writer.removeAttribute(key, child);
    }
    const isBare = child.getAttributeKeys().next().done;
    if (['$comment', 'style', 'colgroup'].includes(child.name)) writer.remove(child);
    else if (child.name.includes(':') || (isBare && ['span', 'a', 'font'].includes(child.name))) {
      writer.unwrapElement(child);
    }
  }
}

/** CKEditor makes the spaces at the ends of a run non-breaking. Those that were ordinary in `html` become so again. */
function restoreSpaces(
  parent: ViewElement | ViewDocumentFragment,
  html: string,
  writer: ViewUpcastWriter,
): void {
  for (const child of [...parent.getChildren()]) {
    if (child.is('element')) restoreSpaces(child, html, writer);
    if (!child.is('$text')) continue;
    const text = child.data.replace(/^\u00a0(?=\S)|(?<=\S)\u00a0$/g, ' ');
    if (text === child.data || !html.includes(`>${escapeText(text)}<`)) continue;
    writer.insertChild(child.index!, writer.createText(text), parent);
    writer.removeChildren(child.index!, 1, parent);
  }
}

/** The editor keeps any class and style, so those that Word and Google Docs add to a paste must go beforehand. */
export class OfficeCleanup extends Plugin {
  static get pluginName() {
    return 'RteOfficeCleanup' as const;
  }

  static get requires() {
    return [ClipboardPipeline];
  }

  init(): void {
    const writer = new ViewUpcastWriter(this.editor.editing.view.document);
    this.listenTo<ClipboardInputTransformationEvent>(
      this.editor.plugins.get(ClipboardPipeline),
      'inputTransformation',
      (_event, { content, dataTransfer }) => {
        const html = dataTransfer.getData('text/html');
        if (!FROM_OFFICE.test(html)) return;
        restoreSpaces(content, html, writer);
        clean(content, writer);
      },
    );
  }
}
