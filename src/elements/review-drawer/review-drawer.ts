import { Panel, type ViewHost } from '../shared/panel.js';

/**
 * Lists the suggestions of an editor, to be decided one by one or together. The editor creates one when it is needed.
 *
 * @tagname ai-review-drawer
 * @csspart drawer - The whole panel.
 * @csspart card - One suggestion.
 */
export class ReviewDrawer extends Panel {
  /** @internal */
  protected readonly panelName = 'review';

  /** @internal */
  protected async loadView(host: ViewHost) {
    const { DrawerView } = await import('./drawer-view.js');
    return new DrawerView(host);
  }
}
