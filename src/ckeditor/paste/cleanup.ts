import {
  type ClipboardInputTransformationEvent,
  ClipboardPipeline,
  Plugin,
  type ViewElement,
  ViewUpcastWriter,
} from 'ckeditor5';
import { escapeText } from '../../html/serialise.js';
import { mediaOf } from '../media/host.js';
import { Notices } from '../media/notices.js';
import { keepBookmarks, mendInnerLinks } from './inner-links.js';
import { type ViewParent, elementsIn } from './view-tree.js';

const FROM_OFFICE =
  /urn:schemas-microsoft-com|<meta[^>]+Microsoft Word|docs-internal-guid|<google-sheets-html-origin/i;
/**
 * Recognises a copy from a web page. Browsers inline all computed styles into it, including these two, which no author
 * writes.
 */
const FROM_WEB_PAGE = /style="[^"]*(?:-webkit-text-stroke-width|font-variant-caps): /;
/** The styles that express a writer's choice. All others are the source program's page layout and default font. */
const KEPT_STYLES =
  /^(?:font-weight|font-style|text-decoration|text-align|color|background-color|list-style-type)$/;
const DEFAULT_VALUE = /^(?:normal|400|none|transparent|black|windowtext|#000|#000000|rgb\(0, ?0, ?0\))$/i;
const KEPT_ATTRIBUTES = /^(?:style|id|href|src|alt|title|colspan|rowspan|start|reversed|data-ck-.*)$/;

function isOfficeStyle(element: ViewElement, name: string, value: string): boolean {
  if (name === 'vertical-align') return value === 'sub' || value === 'super';
  return (
    KEPT_STYLES.test(name) &&
    !DEFAULT_VALUE.test(value) &&
    !(element.name === 'li' && name === 'list-style-type')
  );
}

/**
 * Whether to keep a style from a web page. Colours and alignment come from that page's theme, so only bold and italic
 * on a `<span>` are kept.
 */
const isWebStyle = (element: ViewElement, name: string, value: string) =>
  element.name === 'span' && /^(?:font-weight:(?:bold|[6-9]00)|font-style:italic)$/.test(`${name}:${value}`);

function clean(content: ViewParent, writer: ViewUpcastWriter, isOffice: boolean): void {
  for (const element of elementsIn(content).reverse()) {
    const { name } = element;
    // Hidden content, such as the page numbers in Word's table of contents, is removed.
    const isHidden = element.getStyle('display') === 'none';
    const styles = element.getStyleNames(true).map((key) => [key, element.getStyle(key) ?? ''] as const);
    writer.removeAttribute('style', element);
    for (const [key, value] of styles)
      if ((isOffice ? isOfficeStyle : isWebStyle)(element, key, value)) writer.setStyle(key, value, element);
    for (const key of isOffice ? [...element.getAttributeKeys()] : []) {
      const isImageSize = name === 'img' && (key === 'width' || key === 'height');
      if (!isImageSize && !KEPT_ATTRIBUTES.test(key)) writer.removeAttribute(key, element);
    }
    const isBare = element.getAttributeKeys().next().done;
    if (isHidden || ['$comment', 'style', 'colgroup'].includes(name)) writer.remove(element);
    else if (name.includes(':') || (isBare && ['span', 'a', 'font'].includes(name)))
      writer.unwrapElement(element);
  }
}

/**
 * CKEditor turns the spaces at the ends of a text node into no-break spaces. This restores the ones that were ordinary
 * spaces in `html`.
 */
function restoreSpaces(parent: ViewParent, html: string, writer: ViewUpcastWriter): void {
  for (const child of [...parent.getChildren()]) {
    if (child.is('element')) restoreSpaces(child, html, writer);
    if (!child.is('$text')) continue;
    const text = child.data.replace(/^\u00a0(?=\S)|(?<=\S)\u00a0$/g, ' ');
    if (text === child.data || !html.includes(`>${escapeText(text)}<`)) continue;
    writer.insertChild(child.index!, writer.createText(text), parent);
    writer.removeChildren(child.index!, 1, parent);
  }
}

/** Removes the classes and styles that browsers and office programs add to a copy. The editor would keep them all. */
export class PasteCleanup extends Plugin {
  static get pluginName() {
    return 'RtePasteCleanup' as const;
  }

  static get requires() {
    return [ClipboardPipeline, Notices];
  }

  init(): void {
    const { editing, plugins } = this.editor;
    const writer = new ViewUpcastWriter(editing.view.document);
    const onPaste = (priority: 'highest' | 'normal', listener: (content: ViewParent, html: string) => void) =>
      this.listenTo<ClipboardInputTransformationEvent>(
        plugins.get(ClipboardPipeline),
        'inputTransformation',
        (_event, { content, dataTransfer, sourceEditorId }) => {
          if (!sourceEditorId) listener(content, dataTransfer.getData('text/html'));
        },
        { priority },
      );
    const isTaken = (id: string) => !!editing.view.getDomRoot()!.querySelector(`#${CSS.escape(id)}`);

    onPaste('highest', (content, html) => FROM_OFFICE.test(html) && keepBookmarks(content, writer));
    onPaste('normal', (content, html) => {
      this.#dropLocalImages(content, writer);
      const isOffice = FROM_OFFICE.test(html);
      if (!isOffice && !FROM_WEB_PAGE.test(html)) return;
      if (isOffice) mendInnerLinks(content, writer, isTaken);
      restoreSpaces(content, html, writer);
      clean(content, writer, isOffice);
    });
  }

  /**
   * Removes images with a `file:` address, with a notice. A web page cannot load them, and readers do not have them.
   */
  #dropLocalImages(content: ViewParent, writer: ViewUpcastWriter): void {
    const images = elementsIn(content).filter(
      (element) => element.name === 'img' && /^\s*file:/i.test(element.getAttribute('src') ?? ''),
    );
    for (const image of images) writer.remove(image);
    if (!images.length) return;
    this.editor.plugins
      .get(Notices)
      .show({ text: mediaOf(this.editor).t('pasteImages', { count: images.length }) });
  }
}
