import type { AiRequest, AiResponse, Progress, ToolData } from '../protocol/types.js';
import type { FoundKey } from './vaults/vault.js';

export interface Caller {
  tenantId: string;
  userId: string;
}

/** Something the writer should know that does not fail the request. */
export interface Notice {
  code: string;
  message: string;
  toolName?: string;
}

export interface ToolDescription {
  /** `<server>-<tool>`. */
  name: string;
  description?: string;
  inputSchema: Record<string, unknown>;
}

export interface ToolOutcome {
  /** What to tell a model: the words of the result, or why there is none. */
  text: string;
  isError: boolean;
  /** The MCP result, if one came. */
  result?: unknown;
}

/** The MCP tools that this request may use. Progress, results and trouble reach the page by themselves. */
export interface Tools {
  list(): Promise<ToolDescription[]>;
  /** Rejects only once the request is stopped. */
  call(name: string, input: unknown): Promise<ToolOutcome>;
  /** Whether the request has made all the calls that it may. */
  readonly isSpent: boolean;
}

export const NO_TOOLS: Tools = {
  list: () => Promise.resolve([]),
  call: () => Promise.resolve({ text: 'This request has no tools.', isError: true }),
  isSpent: true,
};

/** What a resolver gets on the server. */
export interface ServerRequest extends AiRequest, Caller {
  tools: Tools;
  /** The tenant's entry in the vault for a provider. The shipped resolvers ask for it themselves. */
  getKey: (provider: string) => Promise<FoundKey | undefined>;
  /** Shows the progress or result of a tool of your own. */
  onToolData: (toolData: Omit<ToolData, 'attributes'> & Partial<ToolData>) => void;
}

export type ServerResolver = (request: ServerRequest) => AiResponse | string | Promise<AiResponse | string>;

/** What the page is told while a resolver runs. */
export type CallEvent =
  | { event: 'delta'; data: string }
  | { event: 'tool'; data: ToolData }
  | { event: 'progress'; data: Progress }
  | { event: 'notice'; data: Notice }
  | { event: 'approval'; data: { id: string; toolName: string; input: unknown } };

export type Emit = (event: CallEvent) => void;
