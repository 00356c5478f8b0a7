import {
  Plugin,
  type ViewDocumentFragment,
  type ViewElement,
  ViewUpcastWriter,
  trustedHtml,
} from 'ckeditor5';
import { CONTEXT_DEPENDENT_TAGS, RAW_TEXT_TAGS } from '../../html/elements.js';
import { BARRED, isHarmlessMeta, runsScript } from '../../html/policy/page-content.js';
import { cutScript } from '../../html/script.js';
import { escapeText } from '../../html/serialise.js';
import { RteError } from '../../protocol/errors.js';
import { mediaOf } from '../media/host.js';
import { markdownOf } from '../value/markdown-of.js';

const parse = (html: string) =>
  new DOMParser().parseFromString(trustedHtml(`<body>${html}`), 'text/html').body;

let entityReader: HTMLTemplateElement | undefined;
const entities = new Map<string, string>();

/** Decodes one character reference with the browser's parser, so that the page needs no table of their names. */
export function decode(entity: string): string {
  if (!entities.has(entity)) {
    (entityReader ??= document.createElement('template')).innerHTML = trustedHtml(entity);
    // The cache needs a limit, because every parameter in a URL's query looks like a character reference.
    if (entities.size > 5000) entities.clear();
    entities.set(entity, entityReader.content.textContent);
  }
  return entities.get(entity)!;
}

/** Removes script from a DOM tree, and returns whether there was any. */
function cleanDom(parent: ParentNode): boolean {
  let hasRemoved = false;
  // A field named `getAttribute` would hide that method of its `<form>`, so the methods are taken from the prototype.
  const { getAttributeNames, getAttribute, removeAttribute } = Element.prototype;
  for (const element of parent.querySelectorAll('*')) {
    if (element instanceof HTMLTemplateElement && cleanDom(element.content)) hasRemoved = true;
    const isHarmless =
      element.localName === 'meta' &&
      isHarmlessMeta(Array.from(element.attributes, ({ name, value }) => [name, value]));
    if (BARRED.has(element.localName) && !isHarmless) {
      element.remove();
      hasRemoved = true;
    }
    for (const name of getAttributeNames.call(element)) {
      if (!runsScript(element.localName, name, getAttribute.call(element, name) ?? '')) continue;
      removeAttribute.call(element, name);
      hasRemoved = true;
    }
  }
  return hasRemoved;
}

function cleanRawHtml(html: string): string {
  const template = document.createElement('template');
  template.innerHTML = trustedHtml(html);
  cleanDom(template.content);
  return template.innerHTML;
}

const AMBIGUOUS = new RegExp(`<(?:${CONTEXT_DEPENDENT_TAGS.join('|')})`, 'i');
/** The tokenizer reads `<style/>` as XHTML does, and a browser takes it for a start tag. */
const RAW_TEXT = new RegExp(`<(?:${RAW_TEXT_TAGS.join('|')})`, 'i');

/**
 * Whether the browser's parser finds script that the tokenizer missed. `<noscript>` holds markup for `DOMParser` but
 * raw text in a live page, so the HTML is also parsed with `<noembed>`, which is always raw text, in its place.
 */
function hidesScript(html: string): boolean {
  if (!AMBIGUOUS.test(html) && !(RAW_TEXT.test(html) && html.includes('/>'))) return false;
  const asInPage = html.replace(/(<\/?)noembed/gi, '$1noframes').replace(/(<\/?)noscript/gi, '$1noembed');
  return [...new Set([html, asInPage])].some((reading) => cleanDom(parse(reading).ownerDocument));
}

export const hasScript = (html: string) => cutScript(html, decode) !== html || hidesScript(html);

/** Removes script from HTML. The rest stays as it was written, unless only the browser's parser can find the script. */
export function withoutScript(html: string): string {
  // Removing script can join the text around it into new script, so the check is repeated. HTML that still has script
  // after six rounds is escaped as text.
  for (let round = 0; round < 6; round++) {
    const cut = cutScript(html, decode);
    if (cut !== html) html = cut;
    else if (!hidesScript(html)) return html;
    else html = cleanRawHtml(html).replace(/<!--(?:(?!-->)[^])*?<\/noscript[^]*?-->/gi, '');
  }
  return escapeText(html);
}

/** Keeps script out of the content, however it arrives: `value`, paste, drop or source editing. */
export class NoScript extends Plugin {
  static get pluginName() {
    return 'RteNoScript' as const;
  }

  init(): void {
    const { data, editing } = this.editor;
    const writer = new ViewUpcastWriter(data.viewDocument);
    const clean = (parent: ViewElement | ViewDocumentFragment) => {
      for (const child of [...parent.getChildren()]) {
        if (!child.is('element')) continue;
        const name = child.name.toLowerCase();
        if (BARRED.has(name)) {
          writer.remove(child);
          continue;
        }
        for (const [key, value] of [...child.getAttributes()]) {
          if (runsScript(name, key, value)) writer.removeAttribute(key, child);
        }
        const raw = child.getCustomProperty('$rawContent');
        if (typeof raw === 'string' && raw && !['$comment', 'style', 'iframe'].includes(name)) {
          writer.setCustomProperty('$rawContent', cleanRawHtml(raw), child);
        }
        clean(child);
      }
    };
    this.listenTo(data, 'toModel', (_event, [view]: [ViewDocumentFragment]) => clean(view), {
      priority: 'high',
    });
    this.listenTo(editing.view.document, 'clipboardInput', (_event, { content }: { content: unknown }) => {
      // Browsers and office programs put `<meta>` and `<link>` into all copied HTML, so these deserve no warning.
      if (typeof content === 'string' && hasScript(content.replace(/<(?:meta|link)\b[^>]*>/gi, '')))
        this.#reportRemoval();
    });
  }

  /** Removes script from a source in the editor's format. */
  removedFrom(source: string): string {
    return markdownOf(this.editor)?.withoutScript(source) ?? withoutScript(source);
  }

  /** Removes script from a source, and reports it to the page if there was any. */
  clean(source: string): string {
    const cleaned = this.removedFrom(source);
    if (cleaned !== source) this.#reportRemoval();
    return cleaned;
  }

  #reportRemoval(): void {
    const error = new RteError(
      'script-removed',
      'Script, event handlers or elements that change the page were removed from the content. Keep them in the page’s template.',
    );
    // The report waits until the editor has finished its change, because a listener may read or write the value.
    queueMicrotask(() => mediaOf(this.editor).host.report(error));
  }
}
