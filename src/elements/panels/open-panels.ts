import { Observable } from '../../protocol/observable.js';
import type { Host, PanelName } from '../../ai/host.js';

/** Which panels are open. The elements follow this. */
export class Panels extends Observable {
  readonly #open = new Set<PanelName>();
  readonly #awaitingFocus = new Set<PanelName>();

  constructor(private readonly host: Pick<Host, 'emit' | 'isDocked'>) {
    super();
  }

  isOpen(panel: PanelName): boolean {
    return this.#open.has(panel);
  }

  set(panel: PanelName, open: boolean, { focus = false } = {}): void {
    const changes = open !== this.isOpen(panel);
    this.#open[open ? 'add' : 'delete'](panel);
    if (!open) this.#awaitingFocus.delete(panel);
    else if (focus) this.#awaitingFocus.add(panel);
    if (changes || focus) this.notify();
    if (changes) this.host.emit('ai-panel-toggle', { panel, open });
  }

  /** Takes the writer to a side panel. One that would have to share the room with it closes. */
  switchTo(panel: PanelName): void {
    const { host } = this;
    for (const other of [...this.#open]) {
      if (other !== panel && host.isDocked(other) && host.isDocked(panel)) this.set(other, false);
    }
    this.set(panel, true, { focus: true });
  }

  awaitsFocus(panel: PanelName): boolean {
    return this.#awaitingFocus.has(panel);
  }

  /** True once for each time that the panel was asked to take the focus. */
  takeFocus(panel: PanelName): boolean {
    return this.#awaitingFocus.delete(panel);
  }
}
