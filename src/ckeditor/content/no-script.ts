import {
  Plugin,
  type ViewDocumentFragment,
  type ViewElement,
  ViewUpcastWriter,
  trustedHtml,
} from 'ckeditor5';

/** Elements that run script, or that change the page around the content. */
const BARRED = new Set(['script', 'base', 'link', 'meta', 'frame', 'frameset', 'applet']);
const URL_ATTRIBUTE =
  /^(?:href|xlink:href|src|data|action|formaction|poster|background|url|to|from|by|values)$/;
const SCRIPT_URL = /(?:^|;)(?:javascript|vbscript):|^data:(?:text\/|application\/(?:xhtml|xml)|image\/svg)/i;
/** Written out and parsed again, this would end a raw-text element early and turn an attribute into markup. */
const CLOSES_RAW_TEXT = /<\/(?:noscript|noembed|noframes|style|title|textarea|xmp|iframe)/i;

function runsScript(element: string, attribute: string, value: string): boolean {
  const name = attribute.toLowerCase();
  if (name.startsWith('on') || name === 'srcdoc' || CLOSES_RAW_TEXT.test(value)) return true;
  // Whatever an image holds, it runs nothing.
  if (element === 'img' && /^data:image\//i.test(value)) return false;
  // eslint-disable-next-line no-control-regex -- browsers skip control characters when they read a scheme.
  return URL_ATTRIBUTE.test(name) && SCRIPT_URL.test(value.replace(/[\u0000-\u0020]/g, ''));
}

function cleanDom(parent: ParentNode): void {
  for (const element of parent.querySelectorAll('*')) {
    if (BARRED.has(element.localName)) element.remove();
    if (element instanceof HTMLTemplateElement) cleanDom(element.content);
    for (const { name, value } of [...element.attributes]) {
      if (runsScript(element.localName, name, value)) element.removeAttribute(name);
    }
  }
}

function cleanRawHtml(html: string): string {
  const template = document.createElement('template');
  template.innerHTML = trustedHtml(html);
  cleanDom(template.content);
  return template.innerHTML;
}

/** Keeps script out of the content, however it arrives: `value`, paste, drop or source editing. */
export class NoScript extends Plugin {
  static get pluginName() {
    return 'RteNoScript' as const;
  }

  init(): void {
    const writer = new ViewUpcastWriter(this.editor.data.viewDocument);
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
    this.listenTo(this.editor.data, 'toModel', (_event, [view]: [ViewDocumentFragment]) => clean(view), {
      priority: 'high',
    });
  }
}
