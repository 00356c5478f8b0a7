import type { Notice, ToolDescription, Tools } from '../resolver.js';
import type { CallResult, Round } from './complete.js';
import { RejectedError } from './provider-errors.js';
import { definitionOf } from './tool-definitions.js';

/**
 * The most tools that are offered to a model. This is OpenAI's limit, and models choose badly among so many
 * anyway.
 */
const MOST_TOOLS = 128;
/**
 * Matches the error for a rejected tool schema. It captures the tool's name from OpenAI, or its index from
 * Gemini and Anthropic.
 */
const BAD_SCHEMA =
  /schema for (?:function|tool) '([\w-]+)'|function_declarations\[(\d+)\]|tools\.(\d+)\.\S*schema/;

export interface ToolLoop {
  tools: Omit<Tools, 'list'>;
  offered: ToolDescription[];
  ask: (round: Round) => Promise<CallResult>;
  notify: (notice: Notice) => void;
}

/**
 * Asks the model, runs the tools that it calls, and asks again with their results, until the model answers or
 * the limit on tool calls is reached.
 */
export async function withTools({ tools, offered, ask, notify }: ToolLoop): Promise<CallResult> {
  const taken = offered.slice(0, MOST_TOOLS);
  const definitions = taken.map(definitionOf);
  const names = new Map(definitions.map(({ name }, at) => [name, taken[at]!.name]));
  if (offered.length > MOST_TOOLS) {
    const message = `A model takes ${MOST_TOOLS} tools, so this reply does without the last ${offered.length - MOST_TOOLS}. Choose among them with "allowedTools".`;
    notify({ code: 'tool-left-out', message });
  }

  /**
   * If the provider rejected one tool's schema, asks again without that tool, so that the chat still works.
   * Any other error is rethrown.
   */
  async function askWithout(error: unknown, round: Round): Promise<CallResult> {
    const [, named, ...places] = (error instanceof RejectedError && error.match(BAD_SCHEMA)) || [];
    const at = definitions.findIndex(({ name }, at) => name === named || places.includes(String(at)));
    if (at < 0) throw error;
    const toolName = names.get(definitions.splice(at, 1)[0]!.name);
    const message = `The model does not accept the schema of the tool ${toolName}, so this reply does without it.`;
    notify({ code: 'tool-left-out', message, toolName });
    return askWithTools(round);
  }

  const askWithTools = (round: Round): Promise<CallResult> =>
    ask(definitions.length ? { ...round, tools: definitions } : {}).catch((error) =>
      askWithout(error, round),
    );

  const turns: NonNullable<Round['turns']> = [];
  for (;;) {
    const isLast = tools.isSpent;
    const result = await askWithTools({ turns, toolChoice: { type: isLast ? 'none' : 'auto' } });
    const { turn, finishReason } = result;
    // Some servers finish a tool call with `stop`. With any other finish reason, the call's input may be cut
    // off, so the tool is not run.
    if (!turn.toolCalls.length || !['tool-calls', 'stop'].includes(finishReason)) return result;

    const results = [];
    // The tools run one after another, so that the writer is never asked for several approvals at once.
    for (const { toolCallId, toolName, input } of turn.toolCalls) {
      const { text: value, isError } = await tools.call(names.get(toolName) ?? toolName, input);
      const output = { type: isError ? ('error-text' as const) : ('text' as const), value };
      results.push({ type: 'tool-result' as const, toolCallId, toolName, output });
    }
    if (isLast) return result;
    turns.push(turn.message, { role: 'tool', content: results });
  }
}
