// Reads and writes the messages of Hocuspocus's protocol. Its own message handler is not used, because that applies
// and relays whatever a client sends, and confirms an update before it is stored.
import { IncomingMessage, MessageType, OutgoingMessage } from '@hocuspocus/server';
import { hasContent } from 'lib0/decoding';
import { createEncoder, toUint8Array, writeVarString, writeVarUint, writeVarUint8Array } from 'lib0/encoding';
import { messageYjsSyncStep1, messageYjsSyncStep2, messageYjsUpdate } from 'y-protocols/sync';
import { z } from 'zod';
import type { Credentials, PageMessage } from '../../protocol/collaboration.js';
import { RteError } from '../../protocol/errors.js';
import { isRteError } from '../errors.js';
import { validate } from '../validate.js';

/** `step1` asks for what a state vector lacks, `step2` answers that, and `update` is an edit after that. */
const SYNC_TYPES = { step1: messageYjsSyncStep1, step2: messageYjsSyncStep2, update: messageYjsUpdate };
export type SyncType = keyof typeof SYNC_TYPES;

/** One person's entry in a Yjs awareness update. The JSON `null` says that the person has left. */
export interface AwarenessEntry {
  id: number;
  clock: number;
  json: string;
}

export type Message =
  | PageMessage
  | { type: 'token'; credentials: Credentials }
  | { type: SyncType; bytes: Uint8Array }
  | { type: 'awareness'; entries: AwarenessEntry[] }
  | { type: 'query-awareness' }
  | { type: 'close' };

const headers = z.record(z.string(), z.string());
const credentials = z.object({
  headers: headers.default({}),
  generation: z.string().optional(),
  knowsMarkdown: z.boolean().optional(),
});
const pageMessage = z.discriminatedUnion('type', [
  z.object({ type: z.literal('seed'), value: z.string(), format: z.enum(['html', 'markdown']).optional() }),
  z.object({ type: z.literal('mark'), mark: z.number() }),
  z.object({ type: z.literal('headers'), headers }),
]);
/** An awareness update lists only people whom the server has shown, and they are far fewer than this. */
const MOST_ENTRIES = 10_000;

export const malformed = (what: string) => new RteError('invalid-request', `The page sent ${what}.`);

function entriesOf(update: IncomingMessage): AwarenessEntry[] {
  const length = update.readVarUint();
  if (length > MOST_ENTRIES) throw malformed('the presence of too many people');
  return Array.from({ length }, () => ({
    id: update.readVarUint(),
    clock: update.readVarUint(),
    json: update.readVarString(),
  }));
}

function bodyOf(message: IncomingMessage): Message {
  const json = <Output>(schema: z.ZodType<Output>, subject: string) =>
    validate(schema, JSON.parse(message.readVarString() || '{}'), 'invalid-request', subject);
  const kind: MessageType = message.readVarUint();
  switch (kind) {
    case MessageType.Sync: {
      const step = message.readVarUint();
      const type = (Object.keys(SYNC_TYPES) as SyncType[]).find((name) => SYNC_TYPES[name] === step);
      if (!type) throw malformed(`a sync message of the unknown type ${step}`);
      // The bytes are copied, because lib0 would read past their end into the rest of the buffer.
      return { type, bytes: message.readVarUint8Array().slice() };
    }
    case MessageType.Awareness:
      return { type: 'awareness', entries: entriesOf(new IncomingMessage(message.readVarUint8Array())) };
    case MessageType.Auth:
      message.readVarUint();
      return { type: 'token', credentials: json(credentials, 'the token') };
    case MessageType.Stateless:
      return json(pageMessage, 'the stateless message');
    case MessageType.QueryAwareness:
      return { type: 'query-awareness' };
    case MessageType.CLOSE:
      return { type: 'close' };
    default:
      throw malformed(`a message of type ${kind}, which pages may not send`);
  }
}

/** Reads the name of the document that a message is about, and returns a function that reads the rest. */
export function readMessage(data: Buffer): { name: string; body: () => Message } {
  // Node's small buffers share their memory with other data, which lib0 would read if a length were wrong.
  const message = new IncomingMessage(new Uint8Array(data));
  const checked = <Result>(read: () => Result) => {
    try {
      return read();
    } catch (thrown) {
      throw isRteError(thrown) ? thrown : malformed('a message that cannot be read');
    }
  };
  return {
    name: checked(() => message.readVarString()),
    body() {
      const body = checked(() => bodyOf(message));
      if (body.type !== 'close' && hasContent(message.decoder)) throw malformed('a message that is too long');
      return body;
    },
  };
}

export function syncMessage(name: string, type: SyncType, bytes: Uint8Array): Uint8Array {
  const message = new OutgoingMessage(name).createSyncMessage();
  writeVarUint(message.encoder, SYNC_TYPES[type]);
  writeVarUint8Array(message.encoder, bytes);
  return message.toUint8Array();
}

export function awarenessEntry({ id, clock, json }: AwarenessEntry): Uint8Array {
  const encoder = createEncoder();
  writeVarUint(encoder, id);
  writeVarUint(encoder, clock);
  writeVarString(encoder, json);
  return toUint8Array(encoder);
}

/** Joins entries that `awarenessEntry` has encoded, which are shared by the messages to many pages. */
export function awarenessMessage(name: string, entries: Uint8Array[]): Uint8Array {
  const count = createEncoder();
  writeVarUint(count, entries.length);
  const message = new OutgoingMessage(name);
  writeVarUint(message.encoder, MessageType.Awareness);
  writeVarUint8Array(message.encoder, Buffer.concat([toUint8Array(count), ...entries]));
  return message.toUint8Array();
}
