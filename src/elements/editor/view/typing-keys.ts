/** Whether the focus in a shadow tree, however deep, is in something that takes text. */
function isTypingIn(root: ShadowRoot | null): boolean {
  const focused = root?.activeElement;
  if (!(focused instanceof HTMLElement)) return false;
  return focused.isContentEditable || focused.matches(':read-write') || isTypingIn(focused.shadowRoot);
}

/**
 * A page's hotkeys spare text fields, but all they see of ours is the element around its shadow tree. So a key that
 * types a character goes no further than that element.
 */
export function keepTypingKeys(host: HTMLElement): void {
  const keep = (event: KeyboardEvent) => {
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState('AltGraph');
    if (event.key?.length === 1 && !isShortcut && isTypingIn(host.shadowRoot)) event.stopPropagation();
  };
  for (const type of ['keydown', 'keypress', 'keyup'] as const) host.addEventListener(type, keep);
  // A hotkey library that listens in the capture phase hears the key first, and checks this property to skip text
  // fields.
  Object.defineProperty(host, 'isContentEditable', { get: () => isTypingIn(host.shadowRoot) });
}
