export type Scope = 'selection' | 'document';
export type Target = 'selection-preview' | 'selection' | 'document' | 'insert';
export type Format = 'text' | 'markdown' | 'html';

/**
 * The position of a table cell. All numbers count from 1. A merged cell has the position of its first row and column.
 */
export interface CellPlace {
  table: number;
  row: number;
  column: number;
  /** How many rows the cell covers. This field and `columnSpan` are present only if they are greater than 1. */
  rowSpan?: number;
  columnSpan?: number;
}

/** A table that contains at least one of a request's segments. */
export interface RequestTable {
  table: number;
  rows: number;
  columns: number;
  headerRows: number;
  /** Empty cells are not sent as segments. A response can use their ids like segment ids, for example to fill them. */
  emptyCells: (CellPlace & { id: string })[];
  /** With an instruction: the table's HTML, if it has more than its segments say. */
  html?: string;
}

/** A block that is neither text nor an image. */
export interface RequestObject {
  /** For a table with no text, this is the id of its first cell. */
  id: string;
  /** The id of the segment, image or object that it follows. It is absent if it comes first. */
  after?: string;
  kind: 'rule' | 'embed' | 'widget' | 'empty' | 'table';
  html?: string;
}

/** An element around blocks, such as a `<div>`, a `<details>` or a `<blockquote>`. */
export interface RequestWrapper {
  id: string;
  tag: string;
  attributes: Record<string, string>;
  /** The ids of the first and the last segment, image or object in it. */
  first: string;
  last: string;
}

export interface RequestImage {
  id: string;
  /**
   * The id of the segment that the image follows or is in. It is absent if the image comes before the first segment.
   */
  after?: string;
  alt: string;
  /** The image is inside a line of text, and so cannot have a caption. */
  inline?: true;
  /** The writer has selected this image. */
  selected?: true;
  /** With an instruction: the HTML of the image's block, unless that block is a segment or is in a table. */
  html?: string;
}

/** One block of text. `<1>…</1>` marks a formatted run and `<2/>` an inline object or soft break. */
export interface Segment {
  id: string;
  text: string;
  /** In a request: the kind of block. It is absent for a paragraph. */
  kind?: 'heading' | 'item' | 'cell' | 'quote' | 'caption' | 'code' | 'term' | 'definition' | 'summary';
  /** In a request: the language of a code block. */
  language?: string;
  /** In a request: the block is a further block of the list item before it, and not an item of its own. */
  continues?: true;
  /** In a request that has an instruction: the `id` attribute of a heading. */
  anchor?: string;
  /** In a request that has an instruction: the block's HTML, if it has more than the other fields say. */
  html?: string;
  /** In a request: a heading's level, or a list item's depth from 1. */
  level?: number;
  /** In a request: the kind of list that an item is in. */
  list?: 'bulleted' | 'numbered';
  /** In a request: the position of the table cell that contains the segment. */
  cell?: CellPlace;
  /** In a request: what each numbered tag stands for, such as `{ "1": ["bold", "link"] }`. */
  tags?: Record<string, string[]>;
  /** In a request that has an instruction from the writer: the URL of each numbered tag that is a link. */
  links?: Record<string, string>;
  /** In a request to proofread: the ranges of protected text. Offsets count as in `reasons`. */
  protected?: { from: number; to: number }[];
  /** In a request to proofread: the ranges whose markup has a `lang`. Offsets count as in `reasons`. */
  languages?: { from: number; to: number; lang: string }[];
  /** In a response: the text contains Markdown as well as numbered tags. */
  format?: 'markdown';
  /** In a response: all edits with the same group become one suggestion. */
  group?: string;
  /** In a response: why this segment changed. */
  reason?: string;
  /**
   * In a response: a reason for each changed range. Offsets are in the old text without its tags, where `<2/>` counts
   * as one character.
   */
  reasons?: { from: number; to: number; reason: string }[];
}

/** New blocks, written in Markdown, to insert before or after a segment of the request. */
export interface SegmentInsertion {
  /** The id of the segment or image that the new blocks follow. If it is absent, they go before the first segment. */
  after?: string;
  /**
   * The id of the segment or image that the new blocks go directly before, after any image, table or sub-list in front
   * of it. It takes precedence over `after`.
   */
  before?: string;
  text: string;
  reason?: string;
  group?: string;
}

/** Progress of an MCP tool, or its result. */
export interface ToolData {
  type: 'notification' | 'result';
  /** The name of the MCP server and of its tool, as `<server>-<tool>`. */
  toolName: string;
  data: unknown;
  attributes: Record<string, unknown>;
}

/** Says why a tool call gave no result. */
export interface ToolNotice {
  code: string;
  message: string;
  toolName?: string;
}

/** A tool call that waits for the writer to approve or decline it. */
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

/** An attached file. A text file has `text`, and a PDF or an image has `data` in base64. */
export interface Attachment {
  name: string;
  type: string;
  text?: string;
  data?: string;
}

/** The server's progress on a document that is too long for the model to read in one request. */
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
  /** The ids of the segments that the comment refers to. */
  segments: string[];
  quote: string;
  text: string;
  replies: Reply[];
}

export interface StyleTerm {
  use: string;
  avoid: string[];
  /** The reason that is shown with a suggestion to write `use`. */
  note?: string;
}

export interface StyleGuide {
  /** Instructions that are added to every prompt for the model. */
  instructions?: string;
  terms?: StyleTerm[];
  /** Words that must stay as they are. */
  keep?: string[];
}

/** The fields of a request that can be sent to a server as JSON. */
export interface RequestFields {
  actionId: string;
  mode: string;
  scope: Scope;
  /** Plain text to work on. Blocks are joined by a blank line; a soft break is one newline. */
  source: string;
  /**
   * The blocks of `source`, with their formatting as numbered tags. With an instruction, the code blocks between them
   * are segments too.
   */
  segments: Segment[];
  images?: RequestImage[];
  tables?: RequestTable[];
  /** Present only if the writer gave an instruction, as are `wrappers`, which are listed from the outermost. */
  objects?: RequestObject[];
  wrappers?: RequestWrapper[];
  /** The pixels of the images that the writer asks about. The `name` of each is the image's id. */
  pictures?: Attachment[];
  /** The level of the last heading before the text. */
  headingLevel?: number;
  selectionText: string;
  documentText: string;
  snapshot: Snapshot;
  prompt: string;
  /** The language to translate into. It is empty in other modes. */
  language: string;
  messages: Message[];
  attributes?: Record<string, unknown>;
  context?: unknown[];
  /** Present when a long text was split into several requests. `index` counts from 0. */
  part?: { index: number; count: number };
  /** The id of the server's model that the writer picked. */
  model?: string;
  /** In a chat: the files that the writer attached. */
  attachments?: Attachment[];
  /** In the mode `address`: the comments that the model is to answer with edits. */
  comments?: RequestComment[];
  styleGuide?: StyleGuide;
  /** Set if the document is stored as Markdown, which cannot hold all formatting. */
  valueFormat?: 'markdown';
  contract: { operations: string[] };
}

export interface AiRequest<Editor = unknown> extends RequestFields {
  /** The `<rte-editor>`. Absent on a server. */
  editor?: Editor;
  /** This signal is aborted when the writer presses Stop. */
  signal: AbortSignal;
  /** Call with each new piece of text to stream it. */
  onDelta: (text: string) => void;
  /** In the page, if the writer asks about images: loads them, and resolves to what `pictures` would hold. */
  loadPictures?: () => Promise<Attachment[]>;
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
  /** How many of `inputTokens` the provider read from its prompt cache, and how many it wrote to that cache. */
  cachedInputTokens?: number;
  cacheWriteTokens?: number;
}

export interface AiResponse {
  result?: string;
  /** The segments that changed. If this is present, `result` is not used. */
  segments?: Segment[];
  insertions?: SegmentInsertion[];
  /** The format of `result`. If it is omitted, the format is detected from the text. */
  format?: Format;
  reason?: string;
  message?: string;
  operations?: Operation[];
  target?: Target;
  /** Apply without asking, as one undo step. */
  autoRun?: boolean;
  usage?: Usage;
  /** Why the model stopped. Any value but `stop` marks the reply as incomplete, so that it cannot be applied. */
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
    | 'markup-left-out'
    | 'protected-changed'
    | 'wrong-block'
    | 'style-guide';
  message: string;
  /** Only the words that the warning is about, so that a page can build the message in another language. */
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
  /** The words in the document that the suggestion is about. It is empty if the suggestion adds whole blocks. */
  original: string;
  /** The words that replace `original`, or the text of a comment. */
  text: string;
  /** An English description of a change that `original` and `text` do not show, such as "Make bold" or "Add a row". */
  summary?: string;
  reason: string;
  actionId: string;
  warnings: Warning[];
  /** ISO 8601. */
  createdAt: string;
  /** Why the suggestion no longer fits the document, if its status is `outdated`. */
  outdatedBecause?: 'changed' | 'missing' | 'ambiguous' | 'overlapped';
  /** The `userName` of the person who accepted or rejected the suggestion. `decidedAt` says when. */
  decidedBy?: string;
  decidedAt?: string;
  /** The suggestion came from the demo resolver, and not from a model. */
  demo?: boolean;
  /** The person who wrote the suggestion, or who asked the AI for it. */
  author?: string;
  /**
   * Where the suggestion came from. This field and `replies` are always present in suggestions that the editor gives
   * out.
   */
  origin?: 'ai' | 'person' | 'agent' | 'file';
  /** The replies in the suggestion's thread, oldest first. */
  replies?: Reply[];
  /** The id of the comment that this suggestion was made in answer to. */
  answers?: string;
  /** For a comment on suggested words, the id of their suggestion. */
  about?: string;
}

/** How `value` is written. */
export type ValueFormat = 'html' | 'markdown' | 'wordpress';
