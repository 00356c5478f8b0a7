import type { EditorLink } from '../panels/editor-link.js';
import { Panel, type PanelContext } from '../panels/panel.js';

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
  protected sourcesIn({ review, assistant }: EditorLink) {
    return [review, assistant];
  }

  /** @internal */
  protected async loadView(context: PanelContext) {
    const review = context.link.review!;
    const { DrawerView } = await import('./drawer-view.js');
    return new DrawerView(Object.assign(context, { review }));
  }
}
