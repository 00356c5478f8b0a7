import { AiPanel } from '../panels/ai-panel.js';

/**
 * A conversation about the document, whose edits arrive as suggestions. The editor creates one when it is needed.
 *
 * @tagname ai-chat-panel
 * @csspart chat - The whole panel.
 * @csspart message - One message.
 */
export class ChatPanel extends AiPanel {
  /** @internal */
  protected readonly panelName = 'chat';

  /** @internal */
  protected async loadViewClass() {
    return (await import('./chat-view.js')).ChatView;
  }
}
