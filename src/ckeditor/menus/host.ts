import type { Translate } from '../../i18n/index.js';
import type { AskMenuOptions } from '../toolbar/ask-menu.js';

export interface MenuAi extends AskMenuOptions {
  /** Opens Write with AI. */
  write(): void;
}

/** All that the menus know of the element. It is read anew each time, since options and roles can change. */
export interface MenuHost {
  readonly element: { selectionMenu: boolean; slashMenu: boolean };
  readonly t: Translate;
  /** Absent with AI off. */
  readonly ai: MenuAi | undefined;
  /** Whether the text is locked only because the person is here to comment. */
  isCommenting(): boolean;
  /** The version of the document when the writer came to it. They may have typed on while this code loaded. */
  readonly since: number;
}
