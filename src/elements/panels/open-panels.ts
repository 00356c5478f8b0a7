import { Observable } from '../../protocol/observable.js';

export interface PanelFacts {
  /** Whether a panel stands beside the text, rather than where the page has put it. */
  isDocked(panel: string): boolean;
  /** Whether a panel is a tab of the editor's own side panel. */
  isTab(panel: string): boolean;
  hasFocus(panel: string): boolean;
  /** Whether the person may go on typing words, unaware that a panel is about to take the focus. */
  mayTypeOn(): boolean;
  /** Names the panel that is to take the focus once it is drawn. `undefined` ends the wait. */
  focusAwaited(panel: string | undefined): void;
  toggled(panel: string, open: boolean): void;
}

/** The set of open panels. Each panel element mirrors this state in its `open` property. */
export class OpenPanels extends Observable {
  readonly #open = new Set<string>();
  #awaitingFocus: string | undefined;
  #mayTypeOn = false;

  constructor(private readonly host: PanelFacts) {
    super();
  }

  isOpen(panel: string): boolean {
    return this.#open.has(panel);
  }

  /** The open tab that is visible, which is the one that was opened last. */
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
    if (open && focus) this.#awaitFocus(panel);
    else if (!open && panel === this.#awaitingFocus) this.#awaitFocus(undefined);
    if (changes || focus || front !== this.front) this.notify();
    if (changes) this.host.toggled(panel, open);
  }

  /** Opens and focuses a panel. If it is docked, the other docked panels close. */
  switchTo(panel: string): void {
    const { host } = this;
    for (const other of [...this.#open]) {
      if (other !== panel && host.isDocked(other) && host.isDocked(panel)) this.set(other, false);
    }
    this.set(panel, true, { focus: true });
  }

  /** Calls `focus` if the panel was asked to take the focus, and has not yet done so. */
  handFocusTo(panel: string, focus: (mayTypeOn: boolean) => void): void {
    if (panel !== this.#awaitingFocus) return;
    focus(this.#mayTypeOn);
    this.#awaitFocus(undefined);
  }

  #awaitFocus(panel: string | undefined): void {
    this.#awaitingFocus = panel;
    this.#mayTypeOn = this.host.mayTypeOn();
    this.host.focusAwaited(panel);
  }
}
