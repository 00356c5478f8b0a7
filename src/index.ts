import type { AskDialog } from './elements/ask-dialog/ask-dialog.js';
import type { ChatPanel } from './elements/chat-panel/chat-panel.js';
import { RteContext } from './elements/context/rte-context.js';
import type { EventDetails } from './elements/editor/events.js';
import { RteEditor } from './elements/editor/rte-editor.js';
import { KeySettings } from './elements/key-settings/key-settings.js';
import { PANELS } from './elements/panels/index.js';
import type { ReviewDrawer } from './elements/review-drawer/review-drawer.js';
import type { RevisionHistory } from './elements/revision-history/revision-history.js';
import { define } from './elements/shared/define.js';

// A context must be there before the editors inside it ask for one.
define('rte-context', RteContext);
define('rte-editor', RteEditor);
for (const { tag, element } of PANELS.values()) define(tag, element);
define('ai-key-settings', KeySettings);

export { RichTextEditor, type RichTextEditorOptions } from './elements/editor/rich-text-editor.js';
export { defaultResolveAction } from './protocol/demo-resolver.js';

export type { DocxWarning } from './docx/options.js';
export type { ImageFile, ImageInfo, ImageProvider } from './ckeditor/images/provider.js';
export type { Widget, WidgetView } from './ckeditor/widgets/definition.js';
export type { AskDialog, ChatPanel, KeySettings, ReviewDrawer, RevisionHistory, RteContext, RteEditor };
export type { EditorState } from './elements/editor/lifecycle/lifecycle.js';
export type { MergeValueOptions, MergeValueResult } from './elements/editor/lifecycle/other-versions.js';
export type { Crash, RecoveryOptions } from './elements/editor/lifecycle/recovery.js';
export type { Revision, RevisionAdapter, RevisionInfo } from './history/revision.js';
export type { Revisions } from './history/revisions.js';
export type { Strings } from './i18n/index.js';
export type { Collaboration, Connection, Peer } from './protocol/collaboration.js';
export type { RteError } from './protocol/errors.js';
export type {
  Action,
  AiRequest,
  AiResponse,
  Attachment,
  DialogMode,
  Operation,
  Reply,
  Resolver,
  Segment,
  StyleGuide,
  Suggestion,
  SuggestionStatus,
  ToolData,
  ValueFormat,
  Warning,
} from './protocol/types.js';
export type { AiToolkit } from './ai/ai-toolkit.js';
export type { NewComment, NewSuggestion, ReviewApi, SuggestValueOptions } from './review/review-api.js';
export type { ExportDocxOptions } from './docx/export-docx.js';
export type { ImportDocxOptions, ImportDocxResult } from './elements/editor/word/import-docx.js';
export type { ChatMessage } from './ai/chat/conversation.js';
export type { ToolApi, ToolDataCallback } from './ai/chat/tool-feed.js';
export type { OperationHandler } from './ai/host.js';

/** The events of `<rte-editor>` that have names of their own. */
export type RteEventMap = {
  [Type in Exclude<keyof EventDetails, 'input' | 'change'>]: CustomEvent<EventDetails<RteEditor>[Type]>;
};

declare global {
  interface HTMLElementTagNameMap {
    'rte-editor': RteEditor;
    'rte-context': RteContext;
    'rte-revision-history': RevisionHistory;
    'ai-key-settings': KeySettings;
    'ai-ask-dialog': AskDialog;
    'ai-chat-panel': ChatPanel;
    'ai-review-drawer': ReviewDrawer;
  }

  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- they bubble, so any ancestor can listen.
  interface GlobalEventHandlersEventMap extends RteEventMap {}
}
