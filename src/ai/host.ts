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

/** The element's AI options. They are read on each use, since a page can change them while the editor runs. */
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

/** The part of the element that the AI code may use. */
export interface AiHost {
  readonly element: AiOptions;
  /** Returns false if a listener cancelled the event. */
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

/** A selection that follows its words through later edits, until it is released. */
export interface Bookmark {
  /** Whether the writer has these same words selected now. */
  readonly isSelected: boolean;
  /** Selects the words for the synchronous part of `work`, and then restores the writer's selection. */
  whileSelected<Result>(work: () => Result): Result;
  release(): void;
}

/** The writer's selection in the running editor. */
export interface WriterSelection {
  bookmark(): Bookmark;
  /** Shades the words of one bookmark in the text, or of none. */
  highlight(bookmark: Bookmark | undefined): void;
  /** Where the words of a bookmark are on screen, or else the selection or the caret. */
  boxes(bookmark?: Bookmark): DOMRect[];
  /**
   * Call this before a result is applied, and the returned function afterwards. That function puts the caret after the
   * last edit, and with a bookmark, after its words too. With `edits-in-view`, the writer keeps their place if the last
   * edit is off screen. A writer who is typing in another part of the text always keeps their place.
   */
  beforeEdits(): (place: Bookmark | 'edits' | 'edits-in-view') => void;
}
