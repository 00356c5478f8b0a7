import { html, nothing, unsafeCSS } from 'lit';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import type { PanelView } from '../panels/panel.js';
import { BulkAccept } from '../shared/bulk-accept.js';
import hues from '../shared/hues.css';
import { icon } from '../shared/icons.js';
import { MENU } from '../shared/menu-button.js';
import { CONTROLS, button, iconButton } from '../shared/parts.js';
import { countsText } from '../shared/queue-parts.js';
import sidePanel from '../shared/side-panel.css';

import { cardView } from './card-view.js';
import cardStyles from './card.css';
import type { DrawerState } from './drawer-state.js';
import styles from './drawer.css';
import { filterView, statusLabel } from './filter-view.js';
import { footerView } from './footer-view.js';
import { feedView, syncView } from './ledger-view.js';
import { ListKeys } from './list-keys.js';
import { noticesView } from './notices-view.js';
import { NO_FILTERS, ReviewList } from './review-list.js';
import { TextScroll } from './text-scroll.js';
import { newCommentView } from './thread-view.js';
import { WindowedList } from './windowed-list.js';
import { Writing } from './writing.js';

const STYLES = [CONTROLS, MENU, ...[sidePanel, hues, styles, cardStyles].map(unsafeCSS)];
const FOCUS_TARGETS = { card: '.card[tabindex="0"]', rewording: '.rewording', question: '.question button' };
/** The room that is left between a card and the edge of the list when the card is scrolled into view. */
const MARGIN = 8;
const fieldNamed = (name: string) => `textarea[name="${CSS.escape(name)}"]`;

export class DrawerView implements PanelView {
  readonly styles = STYLES;
  readonly #state: DrawerState;
  readonly #keys: ListKeys;
  readonly #window = new WindowedList(() => this.#redraw());
  readonly #text: TextScroll;
  /** The selector of the element that takes the focus after the next render. */
  #focus: string | undefined;
  /** The field that had the focus before the latest render. */
  #field: HTMLTextAreaElement | null = null;
  #isMovingFocus = false;
  #isPointedAt = false;
  /** The current card, as of the last time that it was scrolled into view. */
  #scrolledTo: QueueEntry | undefined;
  /** The card that the text has scrolled to, while it has yet to be drawn. */
  #awaited: QueueEntry | undefined;

  constructor(private readonly host: ReviewViewHost) {
    const { review } = host;
    this.#state = {
      list: new ReviewList(review, (focus) => this.#redraw(focus)),
      writing: new Writing(review, (field) => {
        this.#redraw('card');
        if (field) this.#focus = fieldNamed(field);
      }),
      bulk: new BulkAccept(review, (isAsking) => this.#redraw(isAsking ? 'question' : 'card')),
    };
    this.#keys = new ListKeys(host, this.#state);
    this.#text = new TextScroll(
      () => host.link.editor.editor,
      () => this.#followText(),
    );
  }

  render() {
    const { link, review } = this.host;
    const { t } = link;
    const { list, writing } = this.#state;
    const ledger = review.persistence?.ledger;
    const feed = ledger?.feed.isWatched && feedView(this.host, ledger);
    list.refresh();
    this.#field = this.#find('.writing textarea:focus') as HTMLTextAreaElement | null;
    writing.closeEmptyReplies(list.current, this.#field?.name);
    const title = t(link.assistant ? 'reviewTitle' : 'review');
    const cannotStep = !!feed || !list.entries.length;
    // A card on which the person is writing stays on the screen, even if someone else resolves it meanwhile.
    const unsent = [...new Set([...writing.cards, ...(list.rewording ? [list.rewording.entry] : [])])]
      .filter((entry) => !list.entries.includes(entry))
      .map((entry) => cardView(this.host, this.#state, entry, -1));
    return html`<section
      class="side-panel"
      part="drawer"
      aria-label=${title}
      tabindex="-1"
      ?data-selecting=${list.selected.size > 0}
      @keydown=${this.#keys.onKey}
      @click=${this.#onClick}
      @focusin=${this.#onFocus}
      @focusout=${this.#onBlur}
      @pointerenter=${() => (this.#isPointedAt = true)}
      @pointerleave=${() => (this.#isPointedAt = false)}
    >
      <div class="row panel-head">
        ${icon('review')}
        <h2 class="grow">${title}</h2>
        <span class="close">${iconButton('close', t('close'), () => link.panels.set('review', false))}</span>
      </div>
      <div class="row list-head">
        ${filterView(link, list, () => this.#showFeed(false))}<span class="grow"></span>
        ${iconButton('up', `${t('previous')} (↑)`, () => list.step(-1), cannotStep)}
        ${iconButton('down', `${t('next')} (↓)`, () => list.step(1), cannotStep)}
      </div>
      ${noticesView(this.host, () => this.#redraw('card'))}
      <div class="scroller">
        ${newCommentView(this.host)} ${unsent.length ? html`<div role="list">${unsent}</div>` : nothing}
        ${feed || this.#listView()}
      </div>
      <span class="unseen" role="status">${countsText(t, review.queue.entries('pending'))}</span>
      ${feed ? nothing : footerView(this.host, this.#state)}
      ${ledger ? syncView(t, ledger, () => this.#showFeed(!feed)) : nothing}
    </section>`;
  }

  updated(): void {
    const { current } = this.#state.list;
    this.#window.watch(this.#scroller);
    this.#text.watch();
    if (this.#awaited) this.#scrollToTop(this.#cardOf(this.#awaited), 'instant');
    this.#awaited = undefined;
    if (current && current !== this.#scrolledTo) this.#scrollIntoView(this.#cardOf(current));
    this.#scrolledTo = current;
    // The question about warnings must be answered first, also when an action has gone on to the next card.
    const isAsking = this.#focus === FOCUS_TARGETS.card && this.#state.bulk.isAsking;
    const selector = isAsking ? FOCUS_TARGETS.question : this.#focus;
    this.#focus = undefined;
    if (selector) this.#moveFocus(this.#find(selector) ?? this.#find('.side-panel')!);
    else this.#refocusField();
  }

  takeFocus(mayTypeOn: boolean): void {
    const { review } = this.host;
    const { list, writing } = this.#state;
    const discussed = review.queue.find(review.discussedId ?? '');
    review.discussedId = undefined;
    if (discussed) {
      this.#showFeed(false);
      list.bringUp(discussed);
      list.goTo(discussed, 'card');
      return writing.startReply(discussed);
    }
    if (review.newComment) {
      list.filter({ status: 'pending' });
      return this.#moveFocus(this.#find(fieldNamed('comment'))!);
    }
    this.#keys.takesLetters = !mayTypeOn;
    list.goTo(list.current ?? this.#entryInView() ?? list.entries[0], 'card');
  }

  closed(): void {
    this.#window.stop();
    this.#text.stop();
    this.#scrolledTo = undefined;
    this.#isPointedAt = this.#keys.takesLetters = false;
    this.#showFeed(false);
  }

  #listView() {
    const { list } = this.#state;
    if (!list.entries.length) return this.host.review.newComment ? nothing : this.#emptyView();
    const cards = this.#window.render(
      list.entries,
      [list.rewording?.entry, list.current, this.#awaited].map((entry) => list.entries.indexOf(entry!)),
      ({ suggestion }) => suggestion.id,
      (entry, at) => cardView(this.host, this.#state, entry, at),
    );
    return html`<div role="list" aria-label=${statusLabel(this.host.link.t, list, list.status)}>
      ${cards}
    </div>`;
  }

  #emptyView() {
    const { t, assistant } = this.host.link;
    const { list } = this.#state;
    const press = (action: () => void) => () => (this.#redraw('card'), action());
    if (list.isFiltered)
      return html`<div class="empty">
        <p class="muted">${t('empty.filtered')}</p>
        ${button(
          t('clearFilter'),
          press(() => list.filter(NO_FILTERS)),
        )}
      </div>`;
    if (list.status !== 'pending') return html`<p class="empty muted">${t(`empty.${list.status}`)}</p>`;
    if (assistant?.activity.isBusy) return html`<p class="empty muted">${t('empty.busy')}</p>`;
    const isDone = list.choices.action.length > 0;
    const proofread = press(() =>
      assistant!.choose(assistant!.registry.action('proofread'), { scope: 'document' }),
    );
    return html`<div class="empty">
      ${icon(isDone ? 'check' : assistant ? 'spark' : 'review')}
      <h3>${t(isDone ? 'empty.done' : 'empty.pending')}</h3>
      <p class="muted">${t(assistant ? 'empty.hint' : 'empty.hintPeople')}</p>
      ${assistant && this.host.review.queue.permissions.may('suggest') ? button(t('reviewDocument'), proofread, { kind: 'primary' }) : nothing}
    </div>`;
  }

  #showFeed(isWatched: boolean): void {
    const feed = this.host.review.persistence?.ledger?.feed;
    if (!feed || feed.isWatched === isWatched) return;
    feed.isWatched = isWatched;
    if (isWatched) void feed.load();
    this.#redraw();
  }

  #find(selector: string): HTMLElement | null {
    return this.host.element.renderRoot.querySelector(selector);
  }

  get #scroller(): HTMLElement {
    return this.#find('.scroller')!;
  }

  #cardOf({ suggestion }: QueueEntry): HTMLElement | null {
    return this.#find(`.card[data-id="${CSS.escape(suggestion.id)}"]`);
  }

  #redraw(focus?: keyof typeof FOCUS_TARGETS): void {
    if (focus) this.#focus = FOCUS_TARGETS[focus];
    this.host.element.requestUpdate();
  }

  #moveFocus(target: HTMLElement): void {
    this.#isMovingFocus = true;
    target.focus({ preventScroll: true });
    this.#isMovingFocus = false;
    if (this.#scroller.contains(target))
      this.#scrollIntoView(target.closest('.new-comment') ?? target.closest('.writing') ?? target);
  }

  /** A card that moves within the drawer is drawn anew, so the focus and the caret move to its new field. */
  #refocusField(): void {
    const old = this.#field;
    const field =
      old?.isConnected === false && (this.#find(fieldNamed(old.name)) as HTMLTextAreaElement | null);
    if (!field) return;
    this.#moveFocus(field);
    field.setSelectionRange(old.selectionStart, old.selectionEnd);
  }

  /** How far the list must scroll to have an element at its top or its bottom, in the list's own pixels under any zoom. */
  #distancesTo(element: Element): { top: number; bottom: number } {
    const [box, frame] = [element.getBoundingClientRect(), this.#scroller.getBoundingClientRect()];
    const scale = frame.height / this.#scroller.offsetHeight || 1;
    return {
      top: (box.top - frame.top) / scale - MARGIN,
      bottom: (box.bottom - frame.bottom) / scale + MARGIN,
    };
  }

  /** Scrolls the list alone. The browser's `scrollIntoView` would also move the page, away from the card's words. */
  #scrollIntoView(element: Element | null): void {
    if (!element) return;
    const { top, bottom } = this.#distancesTo(element);
    this.#scroller.scrollTop += Math.min(top, Math.max(0, bottom));
    this.#text.ignoreNext();
  }

  #scrollToTop(card: Element | null, behavior: ScrollBehavior): void {
    if (card) this.#scroller.scrollBy({ top: this.#distancesTo(card).top, behavior });
  }

  #entryInView(): QueueEntry | undefined {
    const listed = new Map(this.#state.list.entries.map((entry) => [entry.suggestion.id, entry]));
    return listed.get(this.#text.firstInView((id) => listed.has(id)) ?? '');
  }

  /** Scrolls the list to the suggestions that are in view in the text, unless the person is busy in the drawer. */
  #followText(): void {
    if (this.#isPointedAt || this.#find('textarea:focus, .menu')) return;
    const { current } = this.#state.list;
    if (current && this.#find(':focus') && this.#text.isInView(current.suggestion.id)) return;
    const entry = this.#entryInView();
    if (!entry) return;
    // The focused card may now be out of view, and a letter must not decide a card that nobody sees.
    this.#keys.takesLetters = false;
    const card = this.#cardOf(entry);
    if (card)
      return this.#scrollToTop(card, matchMedia('(prefers-reduced-motion)').matches ? 'instant' : 'smooth');
    this.#awaited = entry;
    this.#redraw();
  }

  readonly #onClick = ({ target, detail }: MouseEvent) => {
    const element = target as Element;
    // A click that comes from the keyboard has no `detail`, and changes nothing.
    if (detail) this.#keys.takesLetters = !!element.closest('.card') && !element.closest('button, textarea');
  };

  readonly #onFocus = ({ target }: Event) => {
    const element = target as Element;
    if (element.matches('textarea')) this.#keys.takesLetters = false;
    else if (element.matches('.card') && !this.#isMovingFocus) this.#keys.takesLetters = true;
  };

  readonly #onBlur = ({ currentTarget, relatedTarget }: FocusEvent) => {
    if (relatedTarget && !(currentTarget as Element).contains(relatedTarget as Node))
      this.#keys.takesLetters = false;
  };
}
