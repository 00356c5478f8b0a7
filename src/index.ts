import { AskDialog } from './elements/ask-dialog/ask-dialog.js';
import { ChatPanel } from './elements/chat-panel/chat-panel.js';
import type { EventDetails } from './elements/editor/events.js';
import { RteEditor } from './elements/editor/rte-editor.js';
import { ReviewDrawer } from './elements/review-drawer/review-drawer.js';
import { define } from './elements/shared/define.js';

define('rte-editor', RteEditor);
define('ai-ask-dialog', AskDialog);
define('ai-chat-panel', ChatPanel);
define('ai-review-drawer', ReviewDrawer);

export { RichTextEditor, type RichTextEditorOptions } from './elements/editor/rich-text-editor.js';
export { defaultResolveAction } from './protocol/demo-resolver.js';

export type { AskDialog, ChatPanel, ReviewDrawer, RteEditor };
export type { EditorState } from './elements/editor/lifecycle.js';
export type { Strings } from './i18n/index.js';
export type { RteError } from './protocol/errors.js';
export type {
  Action,
  AiRequest,
  AiResponse,
  DialogMode,
  Operation,
  Resolver,
  Segment,
  Suggestion,
  SuggestionStatus,
  ToolData,
  Warning,
} from './protocol/types.js';
export type { AiToolkit, NewSuggestion } from './toolkit/ai-toolkit.js';
export type { ChatMessage } from './toolkit/chat/conversation.js';
export type { ToolApi, ToolDataCallback } from './toolkit/chat/tool-feed.js';
export type { OperationHandler } from './toolkit/host.js';

/** The events of `<rte-editor>` that have names of their own. */
export type RteEventMap = {
  [Type in Exclude<keyof EventDetails, 'input' | 'change'>]: CustomEvent<EventDetails<RteEditor>[Type]>;
};

declare global {
  interface HTMLElementTagNameMap {
    'rte-editor': RteEditor;
    'ai-ask-dialog': AskDialog;
    'ai-chat-panel': ChatPanel;
    'ai-review-drawer': ReviewDrawer;
  }

  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- they bubble, so any ancestor can listen.
  interface GlobalEventHandlersEventMap extends RteEventMap {}
}
