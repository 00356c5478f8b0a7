import type { Exportable } from '../docx/browser-export.js';
import type { ExportDocxOptions } from '../docx/export-docx.js';
import type { RteError } from '../protocol/errors.js';
import type {
  Action,
  AiRequest,
  AiResponse,
  DialogMode,
  Operation,
  Resolver,
  StyleGuide,
  ToolData,
} from '../protocol/types.js';
import type { ReviewEvents, ReviewOptions } from '../review/host.js';

export type OperationHandler<Editor = unknown> = (
  operation: Operation,
  tools: { editor: Editor; escape: (text: string) => string },
) => unknown;

/** The element's options that bear on AI. They are read anew each time, since they can change while it runs. */
export interface AiOptions
  extends Exportable, Pick<ReviewOptions, 'aiToolkitHeaders' | 'aiToolkitImageHosts'> {
  aiToolkitResolver: Resolver<never> | null;
  aiToolkitUrl: string;
  aiToolkitActions: readonly Action[];
  aiToolkitDialogModes: readonly DialogMode[];
  aiToolkitOperationHandlers: Record<string, OperationHandler<never>>;
  aiToolkitProtect: readonly RegExp[];
  aiToolkitChunkSize: number;
  aiToolkitTimeout: number;
  liveCheck: Resolver<never> | boolean | null;
  styleGuide: StyleGuide | null;
  exportDocx(options?: ExportDocxOptions): Promise<Blob>;
}

/** The `detail` of each event that the AI dispatches. */
export interface AiEvents<Editor = unknown> extends Pick<ReviewEvents, 'ai-before-apply'> {
  'ai-request': {
    request: AiRequest<Editor>;
    respondWith: (reply: AiResponse | string | Promise<AiResponse | string>) => void;
  };
  'ai-response': { request: AiRequest<Editor>; response: AiResponse };
  'ai-error': { request: AiRequest<Editor>; error: RteError };
  'ai-tool-data': ToolData;
}

/** All that the AI knows of the element. */
export interface AiHost {
  readonly element: AiOptions;
  /** Returns false if a listener cancelled it. */
  emit<Type extends keyof AiEvents>(type: Type, detail: AiEvents[Type]): boolean;
  /** Reports a failure that no caller is waiting for. */
  report(error: RteError): void;
}

type AiPanel = 'dialog' | 'chat' | 'review';

/** Opens and closes the panels that show the AI's work. */
export interface PanelSwitch {
  isOpen(panel: AiPanel): boolean;
  set(panel: AiPanel, open: boolean, options?: { focus?: boolean }): void;
  switchTo(panel: AiPanel): void;
  subscribe(listener: () => void): unknown;
}
