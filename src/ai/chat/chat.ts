import { RteError, asRteError } from '../../protocol/errors.js';
import { Observable } from '../../protocol/observable.js';
import type {
  AiResponse,
  ApprovalRequest,
  ContextItem,
  Progress,
  Scope,
  ToolData,
} from '../../protocol/types.js';
import type { SuggestionQueue } from '../../review/queue/queue.js';
import type { AiHost, Bookmark } from '../host.js';
import type { DeliveryContext } from '../replies/delivery.js';
import { stopped } from '../requests/send.js';
import { Archive } from './archive.js';
import { Attachments } from './attachments.js';
import {
  type ChatMessage,
  type Conversation,
  historyOf,
  newConversation,
  newMessage,
} from './conversation.js';
import { ToolFeed } from './tool-feed.js';
import { type Turn, takeTurn } from './turn.js';

export interface Approval extends ApprovalRequest {
  answer(isApproved: boolean): void;
}

export interface ChatNeeds {
  host: AiHost;
  queue: Pick<SuggestionQueue, 'find' | 'reject'>;
  context(): DeliveryContext;
  /** Opens the panel. */
  show(): void;
}

const problemOf = ({ code, message }: RteError) => ({ code, message });

/** The conversation that is open, and the reply that is on its way. */
export class Chat extends Observable {
  conversation = newConversation();
  archive: Archive;
  readonly feed: ToolFeed;
  readonly attachments = new Attachments(() => this.notify());
  /** What the server is doing, until the next words arrive. */
  progress: Progress | undefined;
  /** The scope that the writer has picked. Until they pick one, the scope follows the selection. */
  scope: Scope | undefined;
  /** What the writer has typed and not sent. */
  input = '';
  /** The text of the suggestions that the writer has sent to the chat. It is put in front of their next message. */
  quote = '';
  /** Tool calls that the writer has yet to allow or decline. */
  approvals: Approval[] = [];
  /** What the last question was about, so that Retry asks about the same words. */
  #asked: { replyId: string; scope: Scope; words: Bookmark } | undefined;
  #running: { reply: ChatMessage; abort: AbortController } | undefined;

  constructor(private readonly needs: ChatNeeds) {
    super();
    this.archive = new Archive('', needs.host, () => this.#follow());
    this.feed = new ToolFeed(needs.host, () => this.notify());
  }

  /** The reply that is being written. */
  get pending(): ChatMessage | undefined {
    return this.#running?.reply;
  }

  update(fields: Partial<Pick<Chat, 'scope' | 'input' | 'quote'>>): void {
    Object.assign(this, fields);
    this.notify();
  }

  /**
   * Switches to the conversations stored under a key. The most recent one is opened, unless the open conversation
   * already has messages, context items or attachments.
   */
  async useKey(key: string): Promise<void> {
    const previous = this.archive;
    if (key !== previous.key) {
      if (previous.key) this.open(undefined);
      previous.close();
      this.archive = new Archive(key, this.needs.host, () => this.#follow());
      // Conversations from before the document had a key are saved under the new key.
      if (!previous.key) for (const conversation of previous.list()) void this.archive.save(conversation);
    }
    const { archive, conversation } = this;
    await archive.open();
    const [latest] = archive.list();
    const isUntouched =
      archive === this.archive && conversation === this.conversation && !conversation.messages.length;
    const hasPills = conversation.context.length || this.attachments.files.length;
    if (!latest || !isUntouched || latest === conversation || hasPills) return;
    this.open(latest.id);
  }

  /** Opens the conversation with this id, or starts a new one if there is none. A reply in progress is stopped. */
  open(id: string | undefined): void {
    this.stop();
    if (id !== this.conversation.id) this.attachments.clear();
    this.conversation = this.archive.find(id ?? '') ?? newConversation();
    this.feed.show(this.conversation.messages);
    this.notify();
  }

  async remove(id: string): Promise<void> {
    if (id === this.conversation.id) this.open(undefined);
    await this.archive.remove(id);
  }

  setContext(context: ContextItem[]): void {
    this.conversation.context = context;
    this.#save();
  }

  /**
   * Shows text from the assistant that answers no question. It is appended to the reply in progress if there is one,
   * and otherwise becomes a message of its own.
   */
  say(text: string): void {
    const { messages } = this.conversation;
    if (this.pending) this.pending.content += `${this.pending.content && '\n\n'}${text}`;
    else messages.push(newMessage('assistant', text));
    this.#save();
  }

  async send(message: string, attributes?: Record<string, unknown>, files: File[] = []): Promise<AiResponse> {
    if (files.length && !this.#running) await this.attachments.add(files);
    if (this.#running)
      throw new RteError('chat-busy', 'The last message is still being answered. Wait for it, or stop it.');
    this.attachments.dismiss();
    const reply = newMessage('assistant', '');
    // Messages from several tabs are merged by time. A question and its reply get the same time, so that they stay
    // together.
    this.conversation.messages.push({ ...newMessage('user', message), createdAt: reply.createdAt }, reply);
    if (attributes) this.conversation.attributes = attributes;
    return this.#answer(reply);
  }

  /** Asks the last question again. The new reply takes the place of the old one. */
  async retry(): Promise<AiResponse | undefined> {
    const { messages } = this.conversation;
    const old = messages.at(-1);
    if (this.#running || !old || messages.at(-2)?.role !== 'user') return undefined;
    const { queue } = this.needs;
    queue.reject((old.suggestionIds ?? []).flatMap((id) => queue.find(id) ?? []));
    this.feed.forget(old);
    return this.#answer(
      (messages[messages.length - 1] = {
        ...newMessage('assistant', ''),
        id: old.id,
        createdAt: old.createdAt,
      }),
    );
  }

  stop(reason = stopped()): void {
    const running = this.#running;
    if (!running) return;
    running.reply.error = problemOf(reason);
    this.#finish();
    running.abort.abort(reason);
  }

  forgetWords(): void {
    this.#asked?.words.release();
    this.#asked = undefined;
  }

  async #answer(reply: ChatMessage): Promise<AiResponse> {
    const { messages, attributes, context } = this.conversation;
    const running = (this.#running = { reply, abort: new AbortController() });
    this.#save();
    try {
      const delivery = this.needs.context();
      if (this.#asked?.replyId !== reply.id) this.forgetWords();
      const { scope, words } = (this.#asked ??= {
        replyId: reply.id,
        scope: delivery.reader.hasSelection ? (this.scope ?? 'selection') : 'document',
        words: delivery.selection.bookmark(),
      });
      const turn: Turn = {
        scope,
        fields: structuredClone({
          prompt: messages.at(-2)!.content,
          messages: historyOf(messages.slice(0, -2)),
          attributes,
          context,
          ...this.attachments.fields,
        }),
        signal: running.abort.signal,
        onDelta: (text) => ((reply.content += text), (this.progress = undefined), this.notify()),
        onProgress: (progress) => ((this.progress = progress), this.notify()),
        onAnswer: (text, { usage, demo }) =>
          Object.assign(reply, { content: text || reply.content }, usage && { usage }, demo && { demo }),
        tools: {
          onToolData: (toolData) => this.#receive(reply, toolData),
          onNotice: (notice) => ((reply.notices = [...(reply.notices ?? []), notice]), this.notify()),
          onApproval: (request) => this.#askWriter(request),
        },
      };
      const ask = () => takeTurn(delivery, turn);
      const { response, entries } = await (scope === 'selection' ? words.whileSelected(ask) : ask());
      if (entries.length) reply.suggestionIds = [...new Set(entries.map(({ suggestion }) => suggestion.id))];
      return response;
    } catch (thrown) {
      const error = asRteError(thrown, 'operation-failed', 'The reply could not be carried out');
      reply.error = problemOf(error);
      throw error;
    } finally {
      if (running === this.#running) this.#finish();
    }
  }

  #receive(reply: ChatMessage, toolData: ToolData): void {
    if (toolData.type === 'result') reply.toolResults = [...(reply.toolResults ?? []), toolData];
    this.feed.receive(reply, toolData);
    if (toolData.type === 'result') this.#save();
  }

  #askWriter(request: ApprovalRequest): Promise<boolean> {
    return new Promise((resolve) => {
      const answer = (isApproved: boolean) => {
        this.approvals = this.approvals.filter(({ id }) => id !== request.id);
        this.notify();
        resolve(isApproved);
      };
      this.approvals = [...this.approvals, { ...request, answer }];
      this.needs.show();
      this.notify();
    });
  }

  #finish(): void {
    [this.#running, this.progress, this.approvals, this.feed.loadingMessage] = [undefined, undefined, [], ''];
    this.#save();
  }

  #save(): void {
    const { conversation, pending } = this;
    conversation.updatedAt = Math.max(Date.now(), conversation.updatedAt + 1);
    // An unfinished reply is stored as stopped, which is how it should appear if the page closes before it ends.
    const messages = conversation.messages.map((message) =>
      message === pending ? { ...message, error: problemOf(stopped()) } : message,
    );
    if (messages.length || conversation.context.length)
      void this.archive.save(conversation, { ...conversation, messages });
    else if (this.archive.find(conversation.id)) void this.archive.remove(conversation.id);
    this.notify();
  }

  /** Takes over another tab's newer version of the open conversation. */
  #follow(): void {
    const newer: Conversation | undefined = this.archive.find(this.conversation.id);
    if (newer && newer !== this.conversation && !this.#running) this.open(newer.id);
    else this.notify();
  }
}
