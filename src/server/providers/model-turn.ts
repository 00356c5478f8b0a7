import type { CallOptions, StreamPart } from './connection.js';
import { RawEvents } from './raw-events.js';

type Content = Extract<CallOptions['prompt'][number], { role: 'assistant' }>['content'];
type Words = Extract<Content[number], { type: 'text' | 'reasoning' }>;
type Metadata = CallOptions['providerOptions'];

interface ToolCall {
  toolCallId: string;
  toolName: string;
  /** The tool's parsed input, or `undefined` if the model wrote invalid JSON. */
  input: unknown;
}

function parse(input: string): unknown {
  try {
    return JSON.parse(input.trim() || '{}');
  } catch {
    return undefined;
  }
}

/**
 * Moves Gemini's thought signature to the key `google`. The SDK reports the signature under the connection's
 * name, `compatible`, but sends it back only from under `google`.
 */
const withSignature = (metadata: Metadata): Metadata =>
  metadata?.compatible?.thoughtSignature ? { google: metadata.compatible } : metadata;

/**
 * Collects all that a model outputs in one call: text, reasoning and tool calls. Providers require all of it
 * to be sent back unchanged along with the tools' results.
 */
export class ModelTurn {
  readonly toolCalls: ToolCall[] = [];
  readonly raw = new RawEvents();
  readonly #content: Content = [];
  readonly #open = new Map<string, Words>();

  /** The assistant's message, to be sent back with the results of its tool calls. */
  get message(): CallOptions['prompt'][number] {
    const { reasoningDetails } = this.raw;
    return {
      role: 'assistant',
      // Blank text parts are left out, because some providers reject them.
      content: this.#content.filter((part) => part.type !== 'text' || part.text.trim()),
      ...(reasoningDetails.length > 0 && {
        providerOptions: { openaiCompatible: { reasoning_details: reasoningDetails } },
      }),
    };
  }

  get text(): string {
    return this.#wordsOf('text');
  }

  get reasoning(): string {
    return this.#wordsOf('reasoning');
  }

  get hasReasoned(): boolean {
    return this.#content.some(({ type }) => type === 'reasoning');
  }

  add(part: StreamPart): void {
    switch (part.type) {
      case 'raw':
        return this.raw.add(part.rawValue);
      case 'text-start':
      case 'text-delta':
      case 'text-end':
        return this.#addWords('text', part);
      case 'reasoning-start':
      case 'reasoning-delta':
      case 'reasoning-end':
        return this.#addWords('reasoning', part);
      case 'tool-call': {
        const call = { toolCallId: part.toolCallId, toolName: part.toolName, input: parse(part.input) };
        const input = call.input?.constructor === Object ? call.input : {};
        const providerOptions = withSignature(part.providerMetadata);
        this.toolCalls.push(call);
        this.#content.push({ ...call, type: 'tool-call', input, providerOptions });
      }
    }
  }

  #addWords(type: Words['type'], part: { id: string; delta?: string; providerMetadata?: Metadata }): void {
    let words = this.#open.get(type + part.id);
    if (!words) {
      this.#open.set(type + part.id, (words = { type, text: '' } as Words));
      this.#content.push(words);
    }
    words.text += part.delta ?? '';
    if (part.providerMetadata) words.providerOptions = part.providerMetadata;
  }

  #wordsOf(type: Words['type']): string {
    return [...this.#open.values()].reduce(
      (all, words) => (words.type === type ? all + words.text : all),
      '',
    );
  }
}
