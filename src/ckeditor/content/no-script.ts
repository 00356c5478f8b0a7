import {
  Plugin,
  type ViewDocumentFragment,
  type ViewElement,
  ViewUpcastWriter,
  trustedHtml,
} from 'ckeditor5';
import { escapeText } from '../../edits/document/tags.js';
import { RteError } from '../../protocol/errors.js';
import { BARRED, cutScript, runsScript } from '../../source/script.js';
import { mediaOf } from '../media/host.js';

const parse = (html: string) =>
  new DOMParser().parseFromString(trustedHtml(`<body>${html}`), 'text/html').body;

let entityReader: HTMLTemplateElement | undefined;
const entities = new Map<string, string>();

export function decode(entity: string): string {
  if (!entities.has(entity)) {
    (entityReader ??= document.createElement('template')).innerHTML = trustedHtml(entity);
    // Addresses are full of things that only look like entities.
    if (entities.size > 5000) entities.clear();
    entities.set(entity, entityReader.content.textContent);
  }
  return entities.get(entity)!;
}

/** Returns whether there was anything to remove. */
function cleanDom(parent: ParentNode): boolean {
  let hasRemoved = false;
  // A form's fields hide its members of the same name, so these are called from the prototype.
  const { getAttributeNames, getAttribute, removeAttribute } = Element.prototype;
  for (const element of parent.querySelectorAll('*')) {
    if (element instanceof HTMLTemplateElement && cleanDom(element.content)) hasRemoved = true;
    if (BARRED.has(element.localName)) {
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

/** How a browser reads what is in these depends on where they stand, so the tags alone do not tell. */
const AMBIGUOUS = /<(?:svg|math|noscript|select|template|plaintext|frameset)/i;

/** Whether a browser finds script that the tags did not show. In a page, unlike here, `<noscript>` holds plain text. */
function hidesScript(html: string): boolean {
  if (!AMBIGUOUS.test(html)) return false;
  const asInPage = html.replace(/(<\/?)noembed/gi, '$1noframes').replace(/(<\/?)noscript/gi, '$1noembed');
  return [...new Set([html, asInPage])].some((reading) => cleanDom(parse(reading).getRootNode() as Document));
}

export const hasScript = (html: string) => cutScript(html, decode) !== html || hidesScript(html);

/** HTML without its script. Where that can be cut out, all else stays as it was written. */
function withoutScript(html: string): string {
  // What is left can come together as new markup, or be read in a new way.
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
      // Browsers and office programs put these into every copy.
      if (typeof content === 'string' && hasScript(content.replace(/<(?:meta|link)\b[^>]*>/gi, '')))
        this.#tell();
    });
  }

  /** For HTML that is kept as a string. */
  clean(html: string): string {
    const cleaned = withoutScript(html);
    if (cleaned !== html) this.#tell();
    return cleaned;
  }

  #tell(): void {
    const error = new RteError(
      'script-removed',
      'Script, event handlers or elements that change the page were removed from the content. Keep them in the page’s template.',
    );
    // A listener may read or write the value, and the editor is in the middle of a change.
    queueMicrotask(() => mediaOf(this.editor).host.report(error));
  }
}
