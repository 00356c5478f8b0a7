// Reads from a provider's own stream events what the AI SDK leaves out of its parts.

import type { JSONObject } from '@ai-sdk/provider';

interface RawEvent {
  response?: { status?: unknown };
  choices?: ({ delta?: { reasoning_details?: unknown } } | null)[];
  error?: { metadata?: unknown };
}

/** The field that is streamed in pieces, for each type of reasoning detail that has one. */
const STREAMED_FIELD = new Map<unknown, string>([
  ['reasoning.text', 'text'],
  ['reasoning.summary', 'summary'],
]);

const textIn = (value: unknown) => (typeof value === 'string' ? value : '');

/** The facts from the raw events of one call. */
export class RawEvents {
  /**
   * The Responses API has marked the reply as incomplete. The SDK detects that only by the stated reason, which a
   * gateway may omit.
   */
  isCutShort = false;
  /** An error event of OpenRouter, with the `metadata` that holds its cause. */
  error: object | undefined;
  /** The `reasoning_details` of OpenRouter and similar gateways, as whole blocks. */
  readonly reasoningDetails: JSONObject[] = [];

  add(event: unknown): void {
    const { response, choices, error } = Object(event) as RawEvent;
    this.isCutShort ||= response?.status === 'incomplete';
    if (error?.metadata) this.error = error;
    const details = choices?.[0]?.delta?.reasoning_details;
    if (Array.isArray(details)) for (const detail of details) this.#addDetail(Object(detail) as JSONObject);
  }

  /** Joins the pieces of a block, because its signature, which comes last, is valid only for the whole text. */
  #addDetail(piece: JSONObject): void {
    const [last, field] = [this.reasoningDetails.at(-1), STREAMED_FIELD.get(piece.type)];
    const isSameBlock = last && last.type === piece.type && last.index === piece.index;
    const startsAnother = last?.signature && piece.signature !== last.signature && piece.text;
    if (!field || !isSameBlock || startsAnother) return void this.reasoningDetails.push({ ...piece });
    const whole = textIn(last[field]) + textIn(piece[field]);
    for (const [name, value] of Object.entries(piece)) if (value) last[name] = value;
    last[field] = whole;
  }
}
