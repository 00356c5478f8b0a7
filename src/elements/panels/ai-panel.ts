import type { Toolkit } from '../../ai/assistant.js';
import type { EditorLink } from './editor-link.js';
import { Panel, type PanelContext, type PanelView, type ViewHost } from './panel.js';

/** A panel that shows some of the toolkit. */
export abstract class AiPanel extends Panel<Toolkit> {
  /** @internal */
  protected abstract loadViewClass(): Promise<new (host: ViewHost) => PanelView>;

  /** @internal */
  protected ownerIn({ toolkit }: EditorLink) {
    return toolkit;
  }

  /** @internal */
  protected async loadView(context: PanelContext, toolkit: Toolkit): Promise<PanelView> {
    const View = await this.loadViewClass();
    return new View(Object.assign(context, { toolkit }));
  }
}
