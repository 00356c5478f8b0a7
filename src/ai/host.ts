import type { Exportable } from '../docx/browser-export.js';
import type {
  Action,
  AiRequest,
  AiResponse,
  DialogMode,
  Operation,
  Resolver,
  Suggestion,
  ToolData,
} from '../protocol/types.js';
import type { RteError } from '../protocol/errors.js';

export type OperationHandler<Editor = unknown> = (
  operation: Operation,
  tools: { editor: Editor; escape: (text: string) => string },
) => unknown;

export type HeadersOption =
  Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);

/** The options of the element, read anew each time since they can change while it runs. */
export interface ToolkitOptions extends Exportable {
  focus(): void;
  userName: string;
  aiToolkitResolver: Resolver<never> | null;
  aiToolkitUrl: string;
  aiToolkitHeaders: HeadersOption | null;
  aiToolkitActions: readonly Action[];
  aiToolkitDialogModes: readonly DialogMode[];
  aiToolkitOperationHandlers: Record<string, OperationHandler<never>>;
  aiToolkitPersistenceKey: string;
  aiToolkitSuggestionLedgerUrl: string;
  aiToolkitReviewLogUrl: string;
  aiToolkitReviewSyncInterval: number;
  aiToolkitChunkSize: number;
  aiToolkitTimeout: number;
  aiToolkitImageHosts: string | readonly string[];
}

export type PanelName = 'dialog' | 'review' | 'chat' | 'history';

/** The `detail` of each event that the toolkit dispatches. */
export interface ToolkitEvents<Editor = unknown> {
  'ai-request': {
    request: AiRequest<Editor>;
    respondWith: (reply: AiResponse | string | Promise<AiResponse | string>) => void;
  };
  'ai-response': { request: AiRequest<Editor>; response: AiResponse };
  'ai-error': { request: AiRequest<Editor>; error: RteError };
  /** Assign to `text` to apply other words. */
  'ai-before-apply': { suggestion: Suggestion; text: string };
  'ai-suggestions-change': { suggestions: Suggestion[] };
  'ai-tool-data': ToolData;
  'ai-panel-toggle': { panel: PanelName; open: boolean };
}

/** All that the toolkit knows of the element. */
export interface Host {
  readonly element: ToolkitOptions;
  /** Returns false if a listener cancelled it. */
  emit<Type extends keyof ToolkitEvents>(type: Type, detail: ToolkitEvents[Type]): boolean;
  /** Whether a panel stands beside the text, rather than where the page has put it. */
  isDocked(panel: PanelName): boolean;
  /** AI edits are about to change much of the document. */
  checkpoint(occasion: { before: 'accept-all' | 'replace-document'; actionIds: string[] }): void;
  /** Reports a failure that no caller is waiting for. */
  report(error: RteError): void;
}
