import { createHash } from 'node:crypto';
import { addUsage } from '../../prompts/exchange.js';
import type { Usage } from '../../protocol/types.js';
import type { ToolDescription, Tools } from '../resolver.js';
import type { Ending, Round, ToolCall } from './complete.js';

/** Providers take only these names, and MCP allows more. */
function safeName(name: string): string {
  if (/^[\w-]{1,64}$/.test(name)) return name;
  const mark = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return `${name.replace(/[^\w-]/g, '_').slice(0, 55)}_${mark}`;
}

function inputOf({ input }: ToolCall): unknown {
  try {
    return JSON.parse(input.trim() || '{}');
  } catch {
    return undefined;
  }
}

/** Asks the model, runs the tools that it calls, and asks again, until it answers or the calls are spent. */
export async function withTools(
  tools: Tools,
  offered: ToolDescription[],
  ask: (round: Round) => Promise<Ending>,
): Promise<Ending> {
  const names = new Map(offered.map(({ name }) => [safeName(name), name]));
  const definitions = offered.map((tool) => ({
    ...tool,
    type: 'function' as const,
    name: safeName(tool.name),
  }));
  const turns: NonNullable<Round['turns']> = [];
  const usage: Usage = {};
  for (;;) {
    const isLast = tools.isSpent;
    const ending = await ask({ turns, tools: definitions, toolChoice: { type: isLast ? 'none' : 'auto' } });
    addUsage(usage, ending.usage);
    const { text, toolCalls, finishReason } = ending;
    // Some servers say "stop" after a call. After any other ending, its input may be cut off.
    if (!toolCalls.length || !['tool-calls', 'stop'].includes(finishReason)) return { ...ending, usage };

    const calls = [];
    const results = [];
    // One at a time, so that the writer is asked one question at a time.
    for (const call of toolCalls) {
      const { toolCallId, toolName, providerMetadata: providerOptions } = call;
      const input = inputOf(call);
      const { text: value, isError } = await tools.call(names.get(toolName) ?? toolName, input);
      const output = { type: isError ? ('error-text' as const) : ('text' as const), value };
      const asObject = input?.constructor === Object ? input : {};
      calls.push({ type: 'tool-call' as const, toolCallId, toolName, input: asObject, providerOptions });
      results.push({ type: 'tool-result' as const, toolCallId, toolName, output });
    }
    if (isLast) return { ...ending, usage };
    const said = text.trim() ? [{ type: 'text' as const, text }] : [];
    turns.push({ role: 'assistant', content: [...said, ...calls] }, { role: 'tool', content: results });
  }
}
