// Decides which fields of a response or event are text to filter, and which are ids or data that must stay
// intact.

import { isEditOperation } from '../../replies/operations/index.js';
import type { AiResponse } from '../../protocol/types.js';
import type { CallEvent } from '../resolver.js';
import { type Clean, HTML, SEGMENT, cleanAcrossTags } from './across-tags.js';

type Fields = Record<string, unknown>;

/** For each type of MCP content block, the fields that are not text and must not be filtered. */
const NOT_WORDS = new Map([
  ['text', ['type']],
  ['resource', ['type']],
  ['resource_link', ['type', 'mimeType']],
  ['image', ['type', 'mimeType', 'data']],
  ['audio', ['type', 'mimeType', 'data']],
]);

/**
 * Filters every string in a value at any depth, except the top-level fields that `except` names and the
 * non-text fields of MCP content.
 */
async function cleanAll<Value>(value: Value, clean: Clean, except: string[] = []): Promise<Value> {
  if (typeof value === 'string') return (await clean(value)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value))
    return (await Promise.all(value.map((item) => cleanAll<unknown>(item, clean)))) as Value;
  const { type, uri } = value as Fields;
  const kept = [...except, ...(NOT_WORDS.get(type as string) ?? []), ...(uri ? ['blob'] : [])];
  const fields = Object.entries(value as Fields).map(async ([name, field]) => [
    name,
    kept.includes(name) ? field : await cleanAll(field, clean),
  ]);
  return Object.fromEntries(await Promise.all(fields)) as Value;
}

/**
 * Returns the value as it will be after JSON encoding, so that a `Date`, for example, is filtered as the
 * string that is sent.
 */
const asSent = <Value>(value: Value) => JSON.parse(JSON.stringify(value)) as Value;

/**
 * Filters every text of a response. Ids, types and formats stay as they are, because the page needs them to
 * apply the response.
 */
export async function cleanResponse(response: AiResponse, clean: Clean): Promise<AiResponse> {
  const { segments, insertions, operations, result, ...rest } = asSent(response);
  const cleaned: AiResponse = await cleanAll(rest, clean, ['format', 'target', 'finishReason']);
  const each = <Item>(items: Item[], except: string[]) =>
    Promise.all(items.map((item) => cleanAll(item, clean, except)));
  if (insertions) cleaned.insertions = await each(insertions, ['after', 'before']);
  if (operations) {
    // `quote` and `find` are not filtered either. They repeat the document's own text to locate it, and are
    // never shown or inserted.
    const names = [
      'type',
      'segment',
      'segments',
      'after',
      'before',
      'image',
      'as',
      'align',
      'quote',
      'find',
      'html',
    ];
    cleaned.operations = await Promise.all(
      operations.map(async (item) => {
        if (!isEditOperation(item.type)) return cleanAll(item, clean, ['type']);
        const { html } = item;
        const words =
          typeof html === 'string' ? await cleanAcrossTags(html, HTML, clean) : await cleanAll(html, clean);
        return { ...(await cleanAll(item, clean, names)), ...(html !== undefined && { html: words }) };
      }),
    );
  }
  if (segments) {
    cleaned.segments = await each(segments, ['id', 'kind', 'format', 'text']);
    for (const segment of cleaned.segments)
      segment.text = await cleanAcrossTags(segment.text, SEGMENT, clean);
  }
  if (result !== undefined) {
    cleaned.result = await (rest.format === 'html' ? cleanAcrossTags(result, HTML, clean) : clean(result));
  }
  return cleaned;
}

export async function cleanEvent({ event, data }: CallEvent, clean: Clean): Promise<CallEvent> {
  const names = ['id', 'type', 'code', 'toolName', 'attributes'];
  return { event, data: await cleanAll(asSent(data), clean, names) } as CallEvent;
}
