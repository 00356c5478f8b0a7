import { AiPanel } from '../panels/ai-panel.js';

/**
 * Lists the suggestions of an editor, to be decided one by one or together. The editor creates one when it is needed.
 *
 * @tagname ai-review-drawer
 * @csspart drawer - The whole panel.
 * @csspart card - One suggestion.
 */
export class ReviewDrawer extends AiPanel {
  /** @internal */
  protected readonly panelName = 'review';

  /** @internal */
  protected async loadViewClass() {
    return (await import('./drawer-view.js')).DrawerView;
  }
}
