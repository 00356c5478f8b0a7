import { isEditOperation } from '../../replies/operations/index.js';
import type { AiResponse } from '../../protocol/types.js';
import type { CallEvent } from '../resolver.js';
import { type Clean, HTML, SEGMENT, cleanAcrossTags } from './across-tags.js';

type Fields = Record<string, unknown>;

/** The fields of an MCP content block that are not words, by its type. */
const NOT_WORDS = new Map([
  ['text', ['type']],
  ['resource', ['type']],
  ['resource_link', ['type', 'mimeType']],
  ['image', ['type', 'mimeType', 'data']],
  ['audio', ['type', 'mimeType', 'data']],
]);

/** Filters every string in a value, but for the fields in `except` at its top. */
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

/** What would be sent: a date, for one, is then a string. */
const asSent = <Value>(value: Value) => JSON.parse(JSON.stringify(value)) as Value;

/** Every text of a response, and none of the ids and names that give it its meaning. */
export async function cleanResponse(response: AiResponse, clean: Clean): Promise<AiResponse> {
  const { segments, insertions, operations, result, ...rest } = asSent(response);
  const cleaned: AiResponse = await cleanAll(rest, clean, ['format', 'target', 'finishReason']);
  const each = <Item>(items: Item[], except: string[]) =>
    Promise.all(items.map((item) => cleanAll(item, clean, except)));
  if (insertions) cleaned.insertions = await each(insertions, ['after', 'before']);
  if (operations) {
    // What an operation looks for is the document's own text, and is never shown or written.
    const names = ['type', 'segment', 'segments', 'after', 'before', 'image', 'as', 'quote', 'find'];
    cleaned.operations = await Promise.all(
      operations.map((item) => cleanAll(item, clean, isEditOperation(item.type) ? names : ['type'])),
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
