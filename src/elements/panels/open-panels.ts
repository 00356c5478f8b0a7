import { Observable } from '../../protocol/observable.js';

export interface PanelFacts {
  /** Whether a panel stands beside the text, rather than where the page has put it. */
  isDocked(panel: string): boolean;
  /** Whether it is a tab of the editor's own side panel. */
  isTab(panel: string): boolean;
  hasFocus(panel: string): boolean;
  toggled(panel: string, open: boolean): void;
}

/** Which panels are open. The elements follow this. */
export class OpenPanels extends Observable {
  readonly #open = new Set<string>();
  readonly #awaitingFocus = new Set<string>();

  constructor(private readonly host: PanelFacts) {
    super();
  }

  isOpen(panel: string): boolean {
    return this.#open.has(panel);
  }

  /** Of the open tabs, the one that shows: the last that was asked for. */
  get front(): string | undefined {
    return [...this.#open].findLast((panel) => this.host.isTab(panel));
  }

  set(panel: string, open: boolean, { focus = false } = {}): void {
    const [changes, { front }] = [open !== this.isOpen(panel), this];
    this.#open.delete(panel);
    if (open) this.#open.add(panel);
    // The tab that the writer is in stays in front.
    if (open && !focus && front && this.host.hasFocus(front) && this.#open.delete(front))
      this.#open.add(front);
    if (!open) this.#awaitingFocus.delete(panel);
    else if (focus) this.#awaitingFocus.add(panel);
    if (changes || focus || front !== this.front) this.notify();
    if (changes) this.host.toggled(panel, open);
  }

  /** Takes the writer to a side panel. One that would have to share the room with it closes. */
  switchTo(panel: string): void {
    const { host } = this;
    for (const other of [...this.#open]) {
      if (other !== panel && host.isDocked(other) && host.isDocked(panel)) this.set(other, false);
    }
    this.set(panel, true, { focus: true });
  }

  awaitsFocus(panel: string): boolean {
    return this.#awaitingFocus.has(panel);
  }

  /** True once for each time that the panel was asked to take the focus. */
  takeFocus(panel: string): boolean {
    return this.#awaitingFocus.delete(panel);
  }
}
