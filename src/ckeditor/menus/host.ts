import type { Translate } from '../../i18n/index.js';
import type { AskMenuOptions } from '../toolbar/ask-menu.js';

export interface MenuAi extends AskMenuOptions {
  /** Opens Write with AI. */
  write(): void;
}

/** The part of the element that the menus use. It is read on each use, since options and roles can change. */
export interface MenuHost {
  readonly element: { selectionMenu: boolean; slashMenu: boolean };
  readonly t: Translate;
  /** The AI actions that the menus offer, or undefined if the AI is off. */
  readonly ai: MenuAi | undefined;
  /** Whether the text is locked only because the person is here to comment. */
  isCommenting(): boolean;
  /**
   * The model's version when the text first got the focus. A later version means that the writer typed while the menus
   * loaded.
   */
  readonly since: number;
}
