import { Panel, type ViewHost } from '../shared/panel.js';

/**
 * A conversation about the document, whose edits arrive as suggestions. The editor creates one when it is needed.
 *
 * @tagname ai-chat-panel
 * @csspart chat - The whole panel.
 * @csspart message - One message.
 */
export class ChatPanel extends Panel {
  /** @internal */
  protected readonly panelName = 'chat';

  /** @internal */
  protected async loadView(host: ViewHost) {
    const { ChatView } = await import('./chat-view.js');
    return new ChatView(host);
  }
}
