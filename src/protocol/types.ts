export type Scope = 'selection' | 'document';
export type Target = 'selection-preview' | 'selection' | 'document' | 'insert';
export type Format = 'text' | 'markdown' | 'html';

/** All count from 1. A merged cell has the place of its first row and column. */
export interface CellPlace {
  table: number;
  row: number;
  column: number;
  /** Given only where more than 1. */
  rowSpan?: number;
  columnSpan?: number;
}

/** A table that has some of a request's segments. */
export interface RequestTable {
  table: number;
  rows: number;
  columns: number;
  headerRows: number;
  /** Cells with no text are no segments. A response can use their ids as it does those of segments. */
  emptyCells: (CellPlace & { id: string })[];
}

export interface RequestImage {
  id: string;
  /** The segment that it follows, or is in. Absent: it comes before the first. */
  after?: string;
  alt: string;
  /** It stands within a line of text, and so can have no caption. */
  inline?: true;
}

/** One block of text. `<1>…</1>` marks a formatted run and `<2/>` an inline object or soft break. */
export interface Segment {
  id: string;
  text: string;
  /** In a request: what kind of block it is. Absent for a paragraph. */
  kind?: 'heading' | 'item' | 'cell' | 'quote' | 'caption' | 'code';
  /** In a request: a heading's level, or a list item's depth from 1. */
  level?: number;
  /** In a request: the kind of list that an item is in. */
  list?: 'bulleted' | 'numbered';
  /** In a request: its place in a table. */
  cell?: CellPlace;
  /** In a request: what each numbered tag stands for, such as `{ "1": ["bold", "link"] }`. */
  tags?: Record<string, string[]>;
  /** In a request with an instruction of the writer's: the address of each tag that is a link. */
  links?: Record<string, string>;
  /** In a response: the text has Markdown beside its numbered tags. */
  format?: 'markdown';
  /** In a response: all with the same group are one suggestion. */
  group?: string;
  /** In a response: why this segment changed. */
  reason?: string;
  /** In a response: why each stretch changed. Offsets are in the old text without its tags; `<2/>` counts as one. */
  reasons?: { from: number; to: number; reason: string }[];
}

/** New blocks, as Markdown, beside a segment that was sent. */
export interface SegmentInsertion {
  /** The segment or image they follow. Absent: they come before the first. */
  after?: string;
  /** The segment or image that they go directly before, past any image, table or sub-list. Wins over `after`. */
  before?: string;
  text: string;
  reason?: string;
  group?: string;
}

/** Progress of an MCP tool, or its result. */
export interface ToolData {
  type: 'notification' | 'result';
  /** `<server>-<tool>`. */
  toolName: string;
  data: unknown;
  attributes: Record<string, unknown>;
}

/** A tool call that came to nothing, and why. */
export interface ToolNotice {
  code: string;
  message: string;
  toolName?: string;
}

/** A tool call that waits for the writer's word. */
export interface ApprovalRequest {
  id: string;
  toolName: string;
  input: unknown;
}

/** Data for one MCP server, or for one of its tools. */
export interface ContextItem {
  type: 'mcp-tool-context';
  id: string;
  mcpServerName: string;
  toolName?: string;
  data: unknown;
}

export interface Message {
  role: 'user' | 'assistant';
  content: string;
}

/** A file, as `text`, or for a PDF or an image as `data` in base64. */
export interface Attachment {
  name: string;
  type: string;
  text?: string;
  data?: string;
}

/** What the server is doing with a text that the model cannot take at once. */
export type Progress = { step: 'parts'; done: number; count: number } | { step: 'reading' | 'searching' };

/** A model that the server offers. */
export interface ModelChoice {
  id: string;
  title: string;
}

export interface Snapshot {
  hasSelection: boolean;
  rangeHTML: string;
  text: string;
  wholeText: string;
}

/** A comment that a model is asked to answer with edits. */
export interface RequestComment {
  id: string;
  /** The segments that it is on. */
  segments: string[];
  quote: string;
  text: string;
  replies: Reply[];
}

export interface StyleTerm {
  use: string;
  avoid: string[];
  /** The reason that a suggestion of `use` gives. */
  note?: string;
}

export interface StyleGuide {
  /** For the model, in every prompt. */
  instructions?: string;
  terms?: StyleTerm[];
  /** Words that must stay as they are. */
  keep?: string[];
}

/** The fields of a request that travel as JSON. */
export interface RequestFields {
  actionId: string;
  mode: string;
  scope: Scope;
  /** Plain text to work on. Blocks are joined by a blank line; a soft break is one newline. */
  source: string;
  /** The blocks of `source`, with their formatting as numbered tags. */
  segments: Segment[];
  images?: RequestImage[];
  tables?: RequestTable[];
  /** The level of the last heading before the text. */
  headingLevel?: number;
  selectionText: string;
  documentText: string;
  snapshot: Snapshot;
  prompt: string;
  /** The translation target, else empty. */
  language: string;
  messages: Message[];
  attributes?: Record<string, unknown>;
  context?: unknown[];
  /** Set when a long scope was split. `index` counts from 0. */
  part?: { index: number; count: number };
  /** The id of the server's model that the writer picked. */
  model?: string;
  /** In a chat: the files that the writer attached. */
  attachments?: Attachment[];
  /** In the mode `address`. */
  comments?: RequestComment[];
  styleGuide?: StyleGuide;
  contract: { operations: string[] };
}

export interface AiRequest<Editor = unknown> extends RequestFields {
  /** The `<rte-editor>`. Absent on a server. */
  editor?: Editor;
  /** Aborted on Stop. */
  signal: AbortSignal;
  /** Call with each new piece of text to stream it. */
  onDelta: (text: string) => void;
  /** In a chat: call with a tool's progress or result, to pass it to the page's callbacks. */
  onToolData?: (toolData: Omit<ToolData, 'attributes'> & Partial<ToolData>) => void;
}

export interface Operation {
  type: string;
  text?: string;
  reason?: string;
  message?: string;
  group?: string;
  [field: string]: unknown;
}

export interface Usage {
  inputTokens?: number;
  outputTokens?: number;
  /** Those of `inputTokens` that the provider read from its cache, and those that it wrote to it. */
  cachedInputTokens?: number;
  cacheWriteTokens?: number;
}

export interface AiResponse {
  result?: string;
  /** Changed segments only. Wins over `result`. */
  segments?: Segment[];
  insertions?: SegmentInsertion[];
  /** Detected when omitted. */
  format?: Format;
  reason?: string;
  message?: string;
  operations?: Operation[];
  target?: Target;
  /** Apply without asking, as one undo step. */
  autoRun?: boolean;
  usage?: Usage;
  /** Anything but `stop` marks the reply as incomplete, and it cannot be applied. */
  finishReason?: string;
  /** The output comes from fixed rules, not a model, and is labelled so. */
  demo?: boolean;
}

export type Resolver<Editor = unknown> = (
  request: AiRequest<Editor>,
) => AiResponse | string | Promise<AiResponse | string>;

export interface Action {
  id: string;
  title: string;
  target?: Target;
  /** The `mode` of its requests. Defaults to `id`. */
  resolverMode?: string;
}

export interface DialogMode {
  id: string;
  title: string;
  description?: string;
}

export type SuggestionStatus = 'pending' | 'accepted' | 'rejected' | 'outdated';

export interface Warning {
  code:
    | 'number-changed'
    | 'url-changed'
    | 'negation-changed'
    | 'formatting-lost'
    | 'protected-changed'
    | 'style-guide';
  message: string;
  /** The words concerned, without a sentence around them, for showing in another language. */
  detail?: string;
}

export interface Reply {
  id: string;
  author?: string;
  text: string;
  /** ISO 8601. */
  createdAt: string;
}

export interface Suggestion {
  id: string;
  kind: 'edit' | 'comment';
  status: SuggestionStatus;
  /** The words it is about. Empty when it adds whole blocks. */
  original: string;
  /** The words that take their place, or the comment. */
  text: string;
  /** In English, what its words do not show: "Make bold", "Add a row". */
  summary?: string;
  reason: string;
  actionId: string;
  warnings: Warning[];
  /** ISO 8601. */
  createdAt: string;
  /** Why it is outdated. */
  outdatedBecause?: 'changed' | 'missing' | 'ambiguous' | 'overlapped';
  /** The `userName` of whoever accepted or rejected it, and when. */
  decidedBy?: string;
  decidedAt?: string;
  /** It came from the demo resolver. */
  demo?: boolean;
  /** Who wrote it, or who asked the AI for it. */
  author?: string;
  /** The editor always gives this and `replies`. */
  origin?: 'ai' | 'person' | 'agent' | 'file';
  /** The oldest first. */
  replies?: Reply[];
  /** The id of the comment that it answers. */
  answers?: string;
}
