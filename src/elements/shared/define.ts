/** Registers an element, unless there is no registry, as on a server, or a second copy of this script came first. */
export function define(tag: string, element: CustomElementConstructor): void {
  if (globalThis.customElements && !customElements.get(tag)) customElements.define(tag, element);
}
