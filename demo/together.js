// Live editing between two tabs, with no server: a Yjs provider of the page's own, over a BroadcastChannel. The first
// tab is the host, which saves the document. Suggestions reach the second through IndexedDB, under the same key.

const ROOM_KEY = 'rte-ai-editor-demo/room';

const channelOf = (room) => new BroadcastChannel(`${ROOM_KEY}/${room}`);

/** Connects a new Yjs document to the channel, starting from `state` if that is given. */
async function share(channel, state) {
  const Y = await import('/dist/cdn/yjs.js');
  const { Awareness, applyAwarenessUpdate, encodeAwarenessUpdate } = Y.awarenessProtocol;
  const doc = new Y.Doc();
  const awareness = new Awareness(doc);
  const leaving = new AbortController();
  const { signal } = leaving;
  const announce = () => channel.postMessage({ presence: encodeAwarenessUpdate(awareness, [doc.clientID]) });
  const leave = () => {
    awareness.setLocalState(null);
    leaving.abort();
    doc.destroy();
  };
  const receive = ({ data: { update, presence, hasJoined } }) => {
    if (update) Y.applyUpdate(doc, update, channel);
    if (presence) applyAwarenessUpdate(awareness, presence, channel);
    // The newcomer has missed whatever was sent while it loaded.
    if (hasJoined) channel.postMessage({ update: Y.encodeStateAsUpdate(doc) });
    if (hasJoined) announce();
  };
  if (state) Y.applyUpdate(doc, state);
  doc.on('update', (update, origin) => origin === channel || channel.postMessage({ update }));
  awareness.on('update', (_change, origin) => origin === 'local' && announce());
  channel.addEventListener('message', receive, { signal });
  addEventListener('pagehide', leave, { signal });
  return { collaboration: { doc, awareness }, state: () => Y.encodeStateAsUpdate(doc), leave };
}

/** The first tab. It loads nothing for live editing until a second tab asks. */
export class Host {
  #editor;
  #channel;
  #sharing;

  constructor(editor) {
    // The room outlasts a reload, so that a second tab that is still open finds its host again.
    const room = sessionStorage.getItem(ROOM_KEY) ?? Math.random().toString(36).slice(2);
    sessionStorage.setItem(ROOM_KEY, room);
    this.address = `/second/?${new URLSearchParams({ room })}`;
    [this.#editor, this.#channel] = [editor, channelOf(room)];
    this.#channel.addEventListener('message', ({ data }) => data.asksToJoin && this.#welcome());
    this.#channel.postMessage({ isNewDocument: true });
  }

  /** Runs work that opens another document, which the second tab then opens too. */
  async whileAlone(work) {
    this.#editor.collaboration = null;
    (await this.#sharing)?.leave();
    this.#sharing = undefined;
    await work().finally(() => this.#channel.postMessage({ isNewDocument: true }));
  }

  async #welcome() {
    const editor = this.#editor;
    const { collaboration, state } = await (this.#sharing ??= share(this.#channel));
    editor.collaboration = collaboration;
    while (editor.connection === 'connecting')
      await new Promise((resolve) => editor.addEventListener('rte-connection', resolve, { once: true }));
    const { aiToolkitPersistenceKey: key, valueFormat } = editor;
    this.#channel.postMessage({ welcome: { key, valueFormat, state: state() } });
  }
}

/** Joins a host's document, and resolves to the editor's options for it. */
export async function join(room) {
  const channel = channelOf(room);
  const { key, valueFormat, state } = await new Promise((resolve) => {
    channel.addEventListener('message', ({ data }) => {
      if (data.isNewDocument) location.reload();
      if (data.welcome) resolve(data.welcome);
    });
    channel.postMessage({ asksToJoin: true });
  });
  const { collaboration } = await share(channel, state);
  channel.postMessage({ hasJoined: true });
  return { valueFormat, collaboration, aiToolkitPersistenceKey: key };
}
