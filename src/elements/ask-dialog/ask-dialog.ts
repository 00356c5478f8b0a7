import { AiPanel } from '../panels/ai-panel.js';

/**
 * Asks for an AI edit, and shows the result before anything changes. The editor creates one when it is needed.
 *
 * @tagname ai-ask-dialog
 * @csspart dialog - The floating window.
 */
export class AskDialog extends AiPanel {
  /** @internal */
  protected readonly panelName = 'dialog';

  /** @internal */
  protected async loadViewClass() {
    return (await import('./dialog-view.js')).DialogView;
  }
}
