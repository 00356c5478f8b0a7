import { html, nothing, unsafeCSS } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { type Conversation, firstRemembered } from '../../ai/chat/conversation.js';
import { errorText } from '../../i18n/index.js';
import type { Scope } from '../../protocol/types.js';
import type { AiViewHost } from '../panels/ai-panel.js';
import type { PanelView } from '../panels/panel.js';
import { icon } from '../shared/icons.js';
import { dateText } from '../shared/panel-parts.js';
import { CONTROLS, button, iconButton } from '../shared/parts.js';
import { RICH } from '../shared/rich-view.js';
import sidePanel from '../shared/side-panel.css';
import { takeDrag } from './attach-view.js';
import styles from './chat.css';
import { composerView } from './composer-view.js';
import { messageView } from './message-view.js';

const STYLES = [CONTROLS, RICH, unsafeCSS(sidePanel), unsafeCSS(styles)];
const QUICK_PROMPTS = ['prompt.summarize', 'prompt.proofread', 'prompt.shorten', 'prompt.gaps'] as const;
/** A reader who has scrolled further up than this is not pulled back down. */
const NEAR_THE_END = 60;

export class ChatView implements PanelView {
  readonly styles = STYLES;
  #showsHistory = false;
  /** The conversation whose deletion waits for a second press. */
  #doomed: string | undefined;
  #followsEnd = true;
  #hadFocus = false;

  constructor(private readonly host: AiViewHost) {}

  render() {
    const { link, assistant, element } = this.host;
    const { t } = link;
    const { chat } = assistant;
    const hasSelection = this.host.review.document?.reader.hasSelection ?? false;
    const scope = hasSelection ? (chat.scope ?? 'selection') : 'document';
    const { failure } = chat.archive;
    const onDrag = (event: DragEvent) => takeDrag(event, chat.attachments);
    this.#hadFocus = element.matches(':focus-within');
    return html`<section
      class="side-panel"
      part="chat"
      aria-label=${t('chatTitle')}
      tabindex="-1"
      @dragover=${onDrag}
      @dragleave=${onDrag}
      @drop=${onDrag}
    >
      <div class="row panel-head">
        ${icon('chat')}
        <h2>${t('chatTitle')}</h2>
        <span class="row grow"
          >${failure ? html`<span class="badge" title=${errorText(t, failure)}>${t('notSaved')}</span>` : nothing}</span
        >
        ${iconButton('plus', t('newConversation'), () => this.#open(undefined))}
        ${iconButton('history', t('conversations'), () => this.#redraw(() => (this.#showsHistory = !this.#showsHistory)))}
        <span class="close">${iconButton('close', t('close'), () => link.panels.set('chat', false))}</span>
      </div>
      <div
        class="scroller"
        tabindex="0"
        role="group"
        aria-label=${t('conversations')}
        @scroll=${this.#noteScroll}
      >
        ${this.#showsHistory ? this.#history() : this.#feed(scope)}
      </div>
      ${composerView(this.host, scope, hasSelection, (text) => this.#send(text))}
    </section>`;
  }

  updated(): void {
    const { element } = this.host;
    const scroller = element.renderRoot.querySelector('.scroller')!;
    if (this.#followsEnd && !this.#showsHistory) scroller.scrollTop = scroller.scrollHeight;
    // The focused button was removed or disabled, so the focus moves to the message field instead of falling to the
    // page.
    const active = element.shadowRoot!.activeElement;
    if (this.#hadFocus && (!active || active.matches(':disabled'))) this.takeFocus();
  }

  takeFocus(): void {
    this.host.element.renderRoot.querySelector('textarea')?.focus({ preventScroll: true });
  }

  closed(): void {
    this.#followsEnd = true;
  }

  readonly #noteScroll = ({ target }: Event) => {
    const { scrollHeight, scrollTop, clientHeight } = target as HTMLElement;
    this.#followsEnd = scrollHeight - scrollTop - clientHeight < NEAR_THE_END;
  };

  #redraw(change: () => void): void {
    this.#doomed = undefined;
    change();
    this.host.element.requestUpdate();
  }

  #send(text: string): void {
    [this.#showsHistory, this.#followsEnd] = [false, true];
    // A failure is shown in the reply.
    this.host.assistant.chat.send(text).catch(() => {});
  }

  #open(id: string | undefined): void {
    [this.#showsHistory, this.#followsEnd] = [false, true];
    this.host.assistant.chat.open(id);
    this.takeFocus();
  }

  #feed(scope: Scope) {
    const { t } = this.host.link;
    const { chat } = this.host.assistant;
    const { messages } = chat.conversation;
    if (!messages.length) {
      return html`<div class="empty">
        ${icon('chat')}
        <h3>${t('chatEmpty')}</h3>
        <p class="muted">${t('chatEmptyHint')}</p>
        ${QUICK_PROMPTS.map((key) => button(t(key), () => this.#send(t(key))))}
      </div>`;
    }
    const first = firstRemembered(chat.pending ? messages.slice(0, -2) : messages);
    const limit = (at: number) =>
      first && at + 1 === first ? html`<p class="muted trimmed">${t('trimmed')}</p>` : nothing;
    return html`<div class="feed" role="log">
      ${repeat(
        messages,
        ({ id }) => id,
        (message, at) => html`${messageView(this.host, message, scope)}${limit(at)}`,
      )}
    </div>`;
  }

  #history() {
    const { t, lang } = this.host.link;
    const { chat } = this.host.assistant;
    const conversations = chat.archive.list().filter(({ messages }) => messages.length);
    if (!conversations.length) return html`<p class="empty muted">${t('noConversations')}</p>`;
    const row = ({ id, messages, updatedAt }: Conversation) => {
      const title = messages[0]!.content.slice(0, 120);
      return html`<li class="row conversation" aria-current=${id === chat.conversation.id}>
        <button type="button" class="grow" @click=${() => this.#open(id)}>
          <span class="clip" dir="auto">${title}</span><span class="muted">${dateText(lang, updatedAt)}</span>
        </button>
        ${
          id === this.#doomed
            ? button(t('delete'), () => chat.remove(id))
            : iconButton('trash', t('remove', { name: title }), () => this.#redraw(() => (this.#doomed = id)))
        }
      </li>`;
    };
    return html`<ul class="feed">
      ${repeat(conversations, ({ id }) => id, row)}
    </ul>`;
  }
}
