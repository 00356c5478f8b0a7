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
  /** The name of the MCP server and of its tool, as `<server>-<tool>`. */
  name: string;
  description?: string;
  inputSchema: Record<string, unknown>;
}

export interface ToolOutcome {
  /** The text to pass to the model: the tool's result, or the reason why there is none. */
  text: string;
  isError: boolean;
  /** The raw MCP result, if the tool returned one. */
  result?: unknown;
}

/** The MCP tools that this request may use. Their progress, results and failures are sent to the page automatically. */
export interface Tools {
  list(): Promise<ToolDescription[]>;
  /** Calls a tool. A failed call resolves with `isError`. The promise rejects only if the request is stopped. */
  call(name: string, input: unknown): Promise<ToolOutcome>;
  /** Whether the request has reached its limit of tool calls. */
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
  /** Looks up the tenant's key for a provider in the vault. The built-in resolvers call this themselves. */
  getKey: (provider: string) => Promise<FoundKey | undefined>;
  /** Shows the progress or result of a tool of your own. */
  onToolData: (toolData: Omit<ToolData, 'attributes'> & Partial<ToolData>) => void;
}

export type ServerResolver = (request: ServerRequest) => AiResponse | string | Promise<AiResponse | string>;

/** An event that is sent to the page while a resolver runs. */
export type CallEvent =
  | { event: 'delta'; data: string }
  | { event: 'tool'; data: ToolData }
  | { event: 'progress'; data: Progress }
  | { event: 'notice'; data: Notice }
  | { event: 'approval'; data: { id: string; toolName: string; input: unknown } };

export type Emit = (event: CallEvent) => void;
