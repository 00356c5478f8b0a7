import type { EditorLink } from '../panels/editor-link.js';
import { Panel, type PanelContext } from '../panels/panel.js';

/**
 * Lists an editor's revisions, to name, compare and restore them. The editor creates one when it is needed.
 *
 * @tagname rte-revision-history
 * @csspart history - The whole panel.
 */
export class RevisionHistory extends Panel {
  /** @internal */
  protected readonly panelName = 'history';

  /** @internal */
  protected sourcesIn({ history }: EditorLink) {
    return [history];
  }

  /** @internal */
  protected async loadView(context: PanelContext) {
    const { HistoryView } = await import('./history-view.js');
    return new HistoryView(context);
  }
}
