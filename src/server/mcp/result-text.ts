import type { CallToolResult } from '@modelcontextprotocol/client';

/** About 12,000 tokens. The page still gets the whole result. */
const MOST_CHARACTERS = 50_000;

function wordsOf(block: CallToolResult['content'][number]): string {
  if (block.type === 'text') return block.text;
  if (block.type === 'resource_link') return `[${block.name}: ${block.uri}]`;
  if (block.type === 'resource' && 'text' in block.resource) return block.resource.text;
  return `[${block.type}, not shown to you]`;
}

/** A tool's result as a model reads it. */
export function resultText({ content = [], structuredContent }: CallToolResult): string {
  const parts = content.map(wordsOf);
  const structured = structuredContent === undefined ? undefined : JSON.stringify(structuredContent);
  // Servers often give the same JSON both ways.
  if (structured && !parts.includes(structured)) parts.push(structured);
  const text = parts.join('\n\n') || 'The tool gave no output.';
  if (text.length <= MOST_CHARACTERS) return text;
  return `${text.slice(0, MOST_CHARACTERS).toWellFormed()}\n[Cut off: the result has ${text.length} characters.]`;
}
