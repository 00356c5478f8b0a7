import type { Assistant } from '../../ai/assistant.js';
import type { Review } from '../../review/review.js';
import type { EditorLink } from './editor-link.js';
import { Panel, type PanelContext, type PanelView } from './panel.js';

/** What a panel's view is given if it shows the suggestion queue. */
export interface ReviewViewHost extends PanelContext {
  readonly review: Review;
}

/** What a panel's view is given if it also needs the AI features. */
export interface AiViewHost extends ReviewViewHost {
  readonly assistant: Assistant;
}

export abstract class AiPanel extends Panel {
  /** @internal */
  protected abstract loadViewClass(): Promise<new (host: AiViewHost) => PanelView>;

  /** @internal */
  protected sourcesIn({ assistant, review }: EditorLink) {
    return [assistant, review];
  }

  /** @internal */
  protected async loadView(context: PanelContext): Promise<PanelView> {
    const { assistant, review } = context.link;
    const View = await this.loadViewClass();
    return new View(Object.assign(context, { assistant: assistant!, review: review! }));
  }
}
