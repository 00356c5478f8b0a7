import type { HistorySupport } from '../editor/lifecycle/history-support.js';
import type { EditorLink } from '../panels/editor-link.js';
import { Panel, type PanelContext } from '../panels/panel.js';

/**
 * Lists an editor's revisions, to name, compare and restore them. The editor creates one when it is needed.
 *
 * @tagname rte-revision-history
 * @csspart history - The floating window.
 */
export class RevisionHistory extends Panel<HistorySupport> {
  /** @internal */
  protected readonly panelName = 'history';

  /** @internal */
  protected ownerIn({ history }: EditorLink) {
    return history;
  }

  /** @internal */
  protected async loadView(context: PanelContext, history: HistorySupport) {
    const { HistoryView } = await import('./history-view.js');
    return new HistoryView(context, history);
  }
}
