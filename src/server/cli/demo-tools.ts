import { z } from 'zod';
import { defaultResolveAction } from '../../protocol/demo-resolver.js';
import { withInfo } from '../resolver-info.js';
import type { ServerResolver } from '../resolver.js';

export const demoToolRules = z
  .array(
    z.strictObject({
      whenMentioned: z.array(z.string().min(1)).min(1),
      tool: z.string().min(1),
      input: z.record(z.string(), z.unknown()).default({}),
    }),
  )
  .default([]);

/**
 * The demo resolver, extended to call a real MCP tool when a chat message contains one of a rule's `whenMentioned`
 * words.
 */
export function demoWithTools(rules: z.output<typeof demoToolRules>): ServerResolver {
  if (!rules.length) return defaultResolveAction;
  const resolver: ServerResolver = async (request) => {
    const message = request.mode === 'chat' ? request.prompt.toLowerCase() : '';
    for (const { whenMentioned, tool, input } of rules) {
      const word = whenMentioned.find((word) => message.includes(word.toLowerCase()));
      if (!word) continue;
      const { isError } = await request.tools.call(tool, input);
      const outcome = isError
        ? 'It gave no result.'
        : 'A real model would choose its tools, and read the result.';
      return {
        message: `Your message mentions “${word}”, so a fixed rule called the MCP tool \`${tool}\`. ${outcome}`,
        format: 'markdown',
        demo: true,
      };
    }
    return defaultResolveAction(request);
  };
  return withInfo(resolver, { provider: 'demo' });
}
