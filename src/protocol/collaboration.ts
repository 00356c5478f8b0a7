// What a page and our server say to each other for live editing, on top of Hocuspocus's own protocol. A page opens one
// WebSocket for each document, and gives its persistence key as the document's name.

export type Connection = 'connecting' | 'synced' | 'saving' | 'offline' | 'refused';

/** A Yjs document that the page has connected itself. It is typed loosely, so that our types do not need Yjs's. */
export interface Collaboration {
  doc: object;
  awareness?: object | null;
}

/** Another person who has the document open. */
export interface Peer {
  /** Differs for each editor, so one person with two tabs is two peers. */
  id: string;
  name: string;
  /** A CSS colour: that of the person's caret and suggestions. */
  color: string;
  editMode: 'edit' | 'suggest' | 'comment';
}

/** A position in the text: its path in the editor's tree, and the characters around it in case that has changed. */
export interface TextPlace {
  path: number[];
  before: string;
  after: string;
}

/** A person's selection. A caret has no `anchor`. */
export interface PeerSelection {
  focus: TextPlace;
  anchor?: TextPlace;
}

/** The JSON that a page sends as its Hocuspocus token. */
export interface Credentials {
  headers: Record<string, string>;
  /**
   * The generation of the page's copy of the document, if it has one. If the stored document has another, or is gone,
   * the server refuses the page with the code `document-replaced` before it takes any update.
   */
  generation?: string;
  /** Whether the page can tell Markdown from HTML. Earlier releases cannot, and are kept out of a Markdown document. */
  knowsMarkdown?: boolean;
}

/** An error. When the server refuses a page, Hocuspocus's `reason` is the JSON of one. */
export interface Failure {
  code: string;
  message: string;
}

/** A page's stateless messages, as JSON. */
export type PageMessage =
  /** Offers the page's initial value. The server uses it only if it has no document. */
  | { type: 'seed'; value: string; format?: 'html' | 'markdown' }
  /** Asks for a `stored` message, once every update that was sent before this message is stored durably. */
  | { type: 'mark'; mark: number }
  /** Replaces the headers with which the server repeats `authorize`, since a token may expire. */
  | { type: 'headers'; headers: Record<string, string> };

/** The server's stateless messages, as JSON. */
export type ServerMessage =
  /** Comes first, and again whenever the role changes. `document` differs between tenants that use the same key. */
  | { type: 'you'; you: { role: string; userId?: string; name?: string }; document: string }
  | { type: 'stored'; mark: number }
  /** Says that `documents.save` fails, and with no `error` that it works again. The edits are stored meanwhile. */
  | { type: 'file'; error?: Failure }
  /** Says why the server is about to close the connection. */
  | { type: 'closing'; error: Failure };
