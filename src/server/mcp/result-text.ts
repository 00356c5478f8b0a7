import type { CallToolResult } from '@modelcontextprotocol/client';

/**
 * The model gets at most this much of a tool's result, which is about 12,000 tokens. The page still gets all
 * of it.
 */
const MOST_CHARACTERS = 50_000;

function wordsOf(block: CallToolResult['content'][number]): string {
  if (block.type === 'text') return block.text;
  if (block.type === 'resource_link') return `[${block.name}: ${block.uri}]`;
  if (block.type === 'resource' && 'text' in block.resource) return block.resource.text;
  return `[${block.type}, not shown to you]`;
}

/** Returns a tool's result as plain text for the model. Content that is not text is only named. */
export function resultText({ content = [], structuredContent }: CallToolResult): string {
  const parts = content.map(wordsOf);
  const structured = structuredContent === undefined ? undefined : JSON.stringify(structuredContent);
  // MCP servers often return the same JSON as both text and structured content, and the model needs it only
  // once.
  if (structured && !parts.includes(structured)) parts.push(structured);
  const text = parts.join('\n\n') || 'The tool gave no output.';
  if (text.length <= MOST_CHARACTERS) return text;
  return `${text.slice(0, MOST_CHARACTERS).toWellFormed()}\n[Cut off: the result has ${text.length} characters.]`;
}
