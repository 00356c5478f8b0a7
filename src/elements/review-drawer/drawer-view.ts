import { html, nothing, unsafeCSS } from 'lit';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import type { PanelView } from '../panels/panel.js';
import { BulkAccept } from '../shared/bulk-accept.js';
import hues from '../shared/hues.css';
import { icon } from '../shared/icons.js';
import { choices } from '../shared/panel-parts.js';
import { CONTROLS, button, iconButton } from '../shared/parts.js';
import sidePanel from '../shared/side-panel.css';

import { cardView } from './card-view.js';
import styles from './drawer.css';
import { actionFilter, peopleFilters } from './filters-view.js';
import { noticesView } from './notices-view.js';
import { ReviewList } from './review-list.js';
import { feedView, syncView } from './shared-view.js';
import { newCommentView } from './thread-view.js';
import { WindowedList } from './windowed-list.js';
import { Writing } from './writing.js';

const STYLES = [CONTROLS, unsafeCSS(sidePanel), unsafeCSS(hues), unsafeCSS(styles)];
const STATUSES = ['pending', 'accepted', 'rejected', 'outdated'] as const;
const FOCUS_TARGETS = { card: '.card[tabindex="0"]', rewording: '.rewording', question: '.question button' };
const fieldNamed = (name: string) => `textarea[name="${CSS.escape(name)}"]`;

export class DrawerView implements PanelView {
  readonly styles = STYLES;
  readonly #list: ReviewList;
  readonly #bulk: BulkAccept;
  readonly #window = new WindowedList(() => this.#redraw());
  readonly #writing: Writing;
  /** The selector of what takes the focus next. */
  #focus: string | undefined;
  #scrolledTo: QueueEntry | undefined;

  constructor(private readonly host: ReviewViewHost) {
    this.#list = new ReviewList(host.review, (focus) => this.#redraw(focus));
    this.#writing = new Writing(host.review, (field) => {
      this.#redraw('card');
      if (field) this.#focus = fieldNamed(field);
    });
    this.#bulk = new BulkAccept(host.review, (isAsking) => this.#redraw(isAsking ? 'question' : 'card'));
  }

  render() {
    const { link, review } = this.host;
    const { t } = link;
    const list = this.#list;
    const ledger = review.persistence?.ledger;
    list.refresh();
    const title = t(link.assistant ? 'reviewTitle' : 'review');
    const tabs = STATUSES.map((value) => ({
      value,
      label: html`<span class="number">${list.counts[value]}</span>
        <span class="clip">${t(`status.${value}`)}</span>`,
    }));
    const cards = this.#window.render(
      list.entries,
      list.entries.indexOf(list.rewording?.entry ?? list.current!),
      ({ suggestion }) => suggestion.id,
      (entry, at) => cardView(this.host, { list, writing: this.#writing }, entry, at),
    );
    const listed = list.entries.length
      ? html`<div role="list" aria-label=${t(`status.${list.status}`)}>${cards}</div>`
      : review.newComment
        ? nothing
        : this.#empty();
    // A reply that is being written stays on the screen, also if its suggestion leaves the list meanwhile.
    const strays = [...this.#writing.replies].filter(
      ([entry, text]) => text && !list.entries.includes(entry),
    );
    const unsent = strays.map(([entry]) => cardView(this.host, { list, writing: this.#writing }, entry, -1));
    return html`<section
      class="side-panel"
      part="drawer"
      aria-label=${title}
      tabindex="-1"
      @keydown=${this.#onKey}
    >
      <div class="row panel-head">
        ${icon('review')}
        <h2>${title}</h2>
        <span class="row grow end">${actionFilter(link, list)}</span>
        <span class="close">${iconButton('close', t('close'), () => link.panels.set('review', false))}</span>
      </div>
      ${choices({ name: 'status', label: t('show'), look: 'tabs' }, tabs, list.status, (status) => (this.#showFeed(false), list.filter({ status })))}
      ${peopleFilters(link, list)} ${noticesView(this.host, () => this.#redraw('card'))}
      ${ledger ? syncView(t, ledger, () => this.#showFeed(!ledger.feed.isWatched)) : nothing}
      <div class="scroller">
        ${newCommentView(this.host)} ${unsent.length ? html`<div role="list">${unsent}</div>` : nothing}
        ${ledger?.feed.isWatched ? feedView(t, link.lang, ledger) : listed}
      </div>
      <span class="unseen" role="status">${t('suggestions', { count: list.counts.pending })}</span>
      ${ledger?.feed.isWatched ? nothing : this.#footer()}
    </section>`;
  }

  updated(): void {
    const scroller = this.#find('.scroller')!;
    this.#window.watch(scroller);
    const card = this.#find('.card[aria-current="true"]');
    if (card && this.#list.current !== this.#scrolledTo) {
      // `scrollIntoView` would move the page too, away from the words that the card is about.
      const [box, frame] = [card.getBoundingClientRect(), scroller.getBoundingClientRect()];
      scroller.scrollTop += Math.min(box.top - frame.top - 8, Math.max(0, box.bottom - frame.bottom + 8));
    }
    this.#scrolledTo = this.#list.current;
    const target = this.#focus && (this.#find(this.#focus) ?? this.#find('.side-panel'));
    if (target) target.focus({ preventScroll: !target.matches('.writing *') });
    this.#focus = undefined;
  }

  takeFocus(): void {
    const { review } = this.host;
    const discussed = review.queue.find(review.discussedId ?? '');
    review.discussedId = undefined;
    if (discussed) {
      this.#list.bringUp(discussed);
      this.#list.goTo(discussed, 'card');
      return this.#writing.startReply(discussed);
    }
    if (review.newComment) {
      this.#list.filter({ status: 'pending' });
      return this.#find(fieldNamed('comment'))!.focus();
    }
    this.#list.goTo(this.#list.current ?? this.#list.entries[0], 'card');
  }

  closed(): void {
    this.#window.stop();
    this.#scrolledTo = undefined;
    this.#showFeed(false);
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

  #redraw(focus?: keyof typeof FOCUS_TARGETS): void {
    if (focus) this.#focus = FOCUS_TARGETS[focus];
    this.host.element.requestUpdate();
  }

  #empty() {
    const { t, assistant } = this.host.link;
    const { status, choices } = this.#list;
    const actions = choices.action;
    if (status !== 'pending') return html`<p class="empty muted">${t(`empty.${status}`)}</p>`;
    if (assistant?.activity.isBusy) return html`<p class="empty muted">${t('empty.busy')}</p>`;
    const start = () => {
      this.#redraw('card');
      assistant!.choose(assistant!.registry.action('proofread'), { scope: 'document' });
    };
    return html`<div class="empty">
      ${icon(actions.length ? 'check' : assistant ? 'spark' : 'review')}
      <h3>${t(actions.length ? 'empty.done' : 'empty.pending')}</h3>
      <p class="muted">${t(assistant ? 'empty.hint' : 'empty.hintPeople')}</p>
      ${assistant && this.host.review.queue.permissions.may('suggest') ? button(t('reviewDocument'), start, { kind: 'primary' }) : nothing}
    </div>`;
  }

  #footer() {
    const { link, review } = this.host;
    const { t } = link;
    const list = this.#list;
    if (this.#bulk.isAsking) return html`<div class="row foot">${this.#bulk.render(t)}</div>`;
    if (!list.entries.length || list.status === 'accepted' || list.status === 'rejected') return nothing;
    const { size: count } = list.selected;
    const rejectLabel =
      list.status === 'outdated' ? t('dismissAll') : count ? t('rejectSome', { count }) : t('rejectAll');
    const accept = button(
      count ? t('acceptSome', { count }) : t('acceptAll'),
      () => this.#bulk.start(list.chosen),
      {
        kind: 'primary',
        disabled: review.isReadOnly || !list.chosen.some(({ suggestion }) => suggestion.kind === 'edit'),
      },
    );
    const { assistant } = link;
    const { permissions } = review.queue;
    const comments = (count ? list.chosen : list.entries).filter(
      ({ suggestion }) => suggestion.kind === 'comment',
    );
    const canAddress =
      assistant && list.status === 'pending' && comments.length > 1 && permissions.may('suggest');
    const reject = button(rejectLabel, () => list.decide(list.chosen, false), {
      disabled: !list.chosen.length,
    });
    return html`<div class="row wrap foot">
      ${iconButton('up', `${t('previous')} (↑)`, () => list.step(-1))}
      ${iconButton('down', `${t('next')} (↓)`, () => list.step(1))}
      ${canAddress ? iconButton('spark', t('addressAll', { count: comments.length }), () => assistant.watch(assistant.address(comments))) : nothing}
      <span class="grow"></span>
      ${permissions.may('decide') ? [reject, list.status === 'pending' ? accept : nothing] : nothing}
    </div>`;
  }

  readonly #onKey = (event: KeyboardEvent) => {
    const target = event.target as HTMLElement;
    const list = this.#list;
    if (
      target.matches('textarea, select, [type="radio"], .writing *') ||
      this.host.review.persistence?.ledger?.feed.isWatched
    )
      return;
    if (event.ctrlKey || event.metaKey) {
      // An accepted card should be as easy to take back from here as from the text.
      if (!/^[zy]$/i.test(event.key)) return;
      event.preventDefault();
      return this.host.review.document?.writer.revert(
        event.shiftKey || /y/i.test(event.key) ? 'redo' : 'undo',
      );
    }
    const entry =
      this.host.review.queue.find(target.closest<HTMLElement>('.card')?.dataset.id ?? '') ?? list.current;
    const onEntry = (action: (entry: QueueEntry) => void) => entry && (() => action(entry));
    const decide = (accepts: boolean) => onEntry((entry) => list.decide([entry], accepts));
    const move = (direction: 1 | -1) => () => list.step(direction, entry, 'card');
    const actions: Record<string, (() => void) | undefined> = {
      arrowdown: move(1),
      j: move(1),
      arrowup: move(-1),
      k: move(-1),
      home: () => list.goTo(list.entries[0], 'card'),
      end: () => list.goTo(list.entries.at(-1), 'card'),
      a: decide(true),
      r: decide(false),
      e: onEntry((entry) => list.startEdit(entry)),
      c: onEntry((entry) => this.host.link.editor.review && this.#writing.startReply(entry)),
      x: onEntry((entry) => list.toggle(entry)),
      enter: event.altKey ? decide(!event.shiftKey) : undefined,
    };
    const action = actions[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  };
}
