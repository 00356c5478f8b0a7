import { Panel, type ViewHost } from '../shared/panel.js';

/**
 * Asks for an AI edit, and shows the result before anything changes. The editor creates one when it is needed.
 *
 * @tagname ai-ask-dialog
 * @csspart dialog - The floating window.
 */
export class AskDialog extends Panel {
  /** @internal */
  protected readonly panelName = 'dialog';

  /** @internal */
  protected async loadView(host: ViewHost) {
    const { DialogView } = await import('./dialog-view.js');
    return new DialogView(host);
  }
}
