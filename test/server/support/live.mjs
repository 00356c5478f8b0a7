import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { HocuspocusProvider, HocuspocusProviderWebsocket } from '@hocuspocus/provider';
import { WebSocket } from 'ws';
import * as Y from 'yjs';
import { generationOf, sourceOf, writeSource } from '../../../src/collaboration/shared-document.ts';
import { lmdbStore } from '../../../src/server/index.ts';
import { folderWith } from './folder.mjs';
import { startServer } from './servers.mjs';

export const socketUrlOf = ({ base }) => `${base.replace(/^http/, 'ws')}/ai/collaboration`;

/** Our server with a store of its own, unless the options name one. */
export const startLive = (t, options = {}) =>
  startServer(t, { ...options, store: options.store ?? lmdbStore({ directory: folderWith(t) }) });

/** Resolves to the first truthy result of `look`. */
export async function until(look, timeout = 30_000) {
  for (const end = Date.now() + timeout; ; await sleep(10)) {
    const found = await look();
    if (found) return found;
    if (Date.now() > end) throw new Error(`This never held: ${look}`);
  }
}

/**
 * A page: Hocuspocus's provider on one WebSocket, which is not opened again. `headers` go in its token, and
 * `upgradeHeaders` in the HTTP request. `failure` is the error with which the server refused or closed it.
 */
export function connect(t, server, options = {}) {
  const { key = 'doc', doc = new Y.Doc(), user, upgradeHeaders, query = '', state, knowsMarkdown } = options;
  const headers = { ...(user && { 'x-user': user }), ...options.headers };
  const page = { doc, messages: [], isClosed: false };
  let marks = 0;
  const socket = new HocuspocusProviderWebsocket({
    url: socketUrlOf(server) + query,
    maxAttempts: 1,
    autoConnect: false,
    WebSocketPolyfill: class extends WebSocket {
      constructor(url) {
        super(url, { headers: upgradeHeaders });
        page.webSocket = this.on('error', () => {}).on('close', () => (page.isClosed = true));
      }
    },
  });
  const provider = new HocuspocusProvider({
    websocketProvider: socket,
    name: key,
    document: doc,
    token: JSON.stringify({ headers, generation: generationOf(doc), knowsMarkdown }),
    onAuthenticationFailed: ({ reason }) => (page.failure = JSON.parse(reason)),
    onStateless({ payload }) {
      const message = JSON.parse(payload);
      page.messages.push(message);
      if (message.type === 'closing') page.failure = message.error;
    },
  });
  if (state) provider.setAwarenessField('rte', state);
  provider.attach();
  socket.createWebSocketConnection().catch(() => {});

  Object.assign(page, {
    provider,
    text: () => sourceOf(doc),
    replace: (from, to) => writeSource(doc, sourceOf(doc).replace(from, to)),
    say: (message) => provider.sendStateless(JSON.stringify(message)),
    said: (type) => page.messages.filter((message) => message.type === type),
    /** The `rte` states of the others. */
    peers: () =>
      [...provider.awareness.getStates()].flatMap(([id, { rte }]) => (id !== doc.clientID && rte) || []),
    mark() {
      page.say({ type: 'mark', mark: ++marks });
      return marks;
    },
    isStored: (mark) => page.said('stored').some((message) => message.mark === mark),
    async stored() {
      const mark = page.mark();
      await until(() => page.isStored(mark));
    },
    sees: (text) =>
      until(() => page.text() === text).catch(() => Promise.reject(new Error(`It has ${page.text()}`))),
    /** Resolves to the error's code once the server has closed the connection. */
    refusal: () => until(() => page.isClosed).then(() => page.failure?.code),
    async leave() {
      const closed = page.isClosed || once(page.webSocket, 'close').catch(() => {});
      provider.destroy();
      socket.destroy();
      await closed;
    },
  });
  t?.after(() => {
    page.webSocket.terminate();
    return page.leave();
  });
  return page;
}

/** Connects a page and waits for its first sync. With a `value`, it offers that, and waits for the document. */
export async function open(t, server, { value, ...options } = {}) {
  const page = connect(t, server, options);
  await until(() => page.provider.synced || page.isClosed);
  if (page.isClosed) throw new Error(`The page was refused: ${JSON.stringify(page.failure)}`);
  if (value === undefined || generationOf(page.doc)) return page;
  page.say({ type: 'seed', value });
  await until(() => generationOf(page.doc));
  return page;
}
