import type { Transport } from '@modelcontextprotocol/client';
import type { McpSettings } from './options.js';

/**
 * A hard limit on the bytes of one message, to protect memory. The smaller `maxResultBytes` is checked only
 * after a whole message has arrived, so that exceeding it does not break the connection.
 */
const LARGEST_MESSAGE = 64 * 1024 * 1024;

async function boundedFetch(url: string | URL, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  // Only responses to POST are limited. A GET is the stream of notifications, which stays open and has no
  // bounded size.
  if (!response.body || init?.method !== 'POST' || !response.ok) return response;
  let size = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      size += chunk.length;
      if (size > LARGEST_MESSAGE) throw new RangeError('The message is too large.');
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter), response);
}

export async function createTransport(settings: McpSettings): Promise<Transport> {
  const { url, headers, command = '', args, env, cwd, stderr } = settings;
  if (url) {
    const { StreamableHTTPClientTransport } = await import('@modelcontextprotocol/client');
    return new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers }, fetch: boundedFetch });
  }
  const { StdioClientTransport } = await import('@modelcontextprotocol/client/stdio');
  return new StdioClientTransport({ command, args, env, cwd, stderr, maxBufferSize: LARGEST_MESSAGE });
}
