import type { Notice, ToolDescription, Tools } from '../resolver.js';
import type { Ending, Round } from './complete.js';
import { RejectedError } from './provider-errors.js';
import { definitionOf } from './tool-definitions.js';

/** OpenAI's limit, and more than any model chooses well from. */
const MOST_TOOLS = 128;
/** OpenAI names the tool whose schema it refuses, and Anthropic and Gemini give its place. */
const BAD_SCHEMA =
  /schema for (?:function|tool) '([\w-]+)'|function_declarations\[(\d+)\]|tools\.(\d+)\.\S*schema/;

export interface ToolLoop {
  tools: Omit<Tools, 'list'>;
  offered: ToolDescription[];
  ask: (round: Round) => Promise<Ending>;
  notify: (notice: Notice) => void;
}

/** Asks the model, runs the tools that it calls, and asks again, until it answers or the calls are spent. */
export async function withTools({ tools, offered, ask, notify }: ToolLoop): Promise<Ending> {
  const taken = offered.slice(0, MOST_TOOLS);
  const definitions = taken.map(definitionOf);
  const names = new Map(definitions.map(({ name }, at) => [name, taken[at]!.name]));
  if (offered.length > MOST_TOOLS) {
    const message = `A model takes ${MOST_TOOLS} tools, so this reply does without the last ${offered.length - MOST_TOOLS}. Choose among them with "allowedTools".`;
    notify({ code: 'tool-left-out', message });
  }

  /** One tool that the provider cannot take must not cost the whole chat. */
  async function askWithout(error: unknown, round: Round): Promise<Ending> {
    const [, named, ...places] = (error instanceof RejectedError && error.match(BAD_SCHEMA)) || [];
    const at = definitions.findIndex(({ name }, at) => name === named || places.includes(String(at)));
    if (at < 0) throw error;
    const toolName = names.get(definitions.splice(at, 1)[0]!.name);
    const message = `The model does not accept the schema of the tool ${toolName}, so this reply does without it.`;
    notify({ code: 'tool-left-out', message, toolName });
    return askWithTools(round);
  }

  const askWithTools = (round: Round): Promise<Ending> =>
    ask(definitions.length ? { ...round, tools: definitions } : {}).catch((error) =>
      askWithout(error, round),
    );

  const turns: NonNullable<Round['turns']> = [];
  for (;;) {
    const isLast = tools.isSpent;
    const ending = await askWithTools({ turns, toolChoice: { type: isLast ? 'none' : 'auto' } });
    const { turn, finishReason } = ending;
    // Some servers say "stop" after a call. After any other ending, its input may be cut off.
    if (!turn.toolCalls.length || !['tool-calls', 'stop'].includes(finishReason)) return ending;

    const results = [];
    // One at a time, so that the writer is asked one question at a time.
    for (const { toolCallId, toolName, input } of turn.toolCalls) {
      const { text: value, isError } = await tools.call(names.get(toolName) ?? toolName, input);
      const output = { type: isError ? ('error-text' as const) : ('text' as const), value };
      results.push({ type: 'tool-result' as const, toolCallId, toolName, output });
    }
    if (isLast) return ending;
    turns.push({ role: 'assistant', content: turn.content }, { role: 'tool', content: results });
  }
}
