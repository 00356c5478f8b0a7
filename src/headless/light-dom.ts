// The DOM on which CKEditor runs where there is no browser. The build puts these exports in place of the globals of the
// same names (`tools/light-dom.mjs`), so the host's process gets no `window` that its other libraries would misread.
import domino from '@mixmark-io/domino';
import names from '@mixmark-io/domino/lib/xmlnames.js';

const ADDRESS = 'https://document.invalid/';

export const window = domino.createWindow('<!doctype html>', ADDRESS);
export const { document, location, DocumentFragment, Element, HTMLElement, HTMLTemplateElement } = window;
export const { Node, NodeFilter, Text } = window;

export class DOMParser {
  parseFromString(html: string): Document {
    return domino.createDocument(html, true);
  }
}

/** Nothing is drawn, so there is nothing to observe. */
export class MutationObserver {
  observe(): void {}
  disconnect(): void {}
}

/** CKEditor asks whether a node is one. None is. */
export class ShadowRoot {}

Object.assign(window, { EventTarget, MutationObserver, ShadowRoot });

// No event ever comes, and a listener on these two would keep its editor in memory for good.
for (const target of [window, document]) Object.defineProperty(target, 'addEventListener', { value() {} });

// domino allows only XML's names. Browsers also take `@click` and the like, and CKEditor drops what the DOM refuses.
names.isValidName = (name) => /^[^\0\t\n\f\r />=]+$/.test(name);

// The rest is what CKEditor uses of a DOM, and domino lacks.
Object.defineProperty(document, 'baseURI', { value: ADDRESS });
Object.defineProperty(window, Symbol.toStringTag, { value: 'Window' });
Object.defineProperty(Text.prototype, Symbol.toStringTag, { value: 'Text' });
Object.defineProperty(Node.prototype, Symbol.toStringTag, { value: 'Node' });
Object.defineProperty(Element.prototype, 'dataset', {
  get(this: Element) {
    const nameOf = (key: string) => `data-${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    const access: ProxyHandler<object> = {
      get: (_, key) => (typeof key === 'string' ? (this.getAttribute(nameOf(key)) ?? undefined) : undefined),
      set: (_, key: string, value: string) => (this.setAttribute(nameOf(key), value), true),
    };
    return new Proxy({}, access);
  },
});

// domino can write the `innerHTML` of HTML elements only, and CKEditor also writes that of `<math>` and `<svg>`.
const innerHTML = Object.getOwnPropertyDescriptor(HTMLElement.prototype, 'innerHTML')!;
const { createElementNS } = window.Document.prototype;
Object.assign(window.Document.prototype, {
  createElementNS(this: Document, namespace: string, name: string) {
    return Object.defineProperty(createElementNS.call(this, namespace, name), 'innerHTML', innerHTML);
  },
});
