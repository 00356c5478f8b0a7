import { html, nothing, unsafeCSS } from 'lit';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import type { PanelView } from '../panels/panel.js';
import { BulkAccept } from '../shared/bulk-accept.js';
import { icon } from '../shared/icons.js';
import { choices } from '../shared/panel-parts.js';
import { CONTROLS, button, iconButton } from '../shared/parts.js';
import sidePanel from '../shared/side-panel.css';
import { titleOf } from '../shared/titles.js';
import { cardView } from './card-view.js';
import styles from './drawer.css';
import { noticesView } from './notices-view.js';
import { ReviewList } from './review-list.js';
import { feedView, syncView } from './shared-view.js';
import { WindowedList } from './windowed-list.js';

const STYLES = [CONTROLS, unsafeCSS(sidePanel), unsafeCSS(styles)];
const STATUSES = ['pending', 'accepted', 'rejected', 'outdated'] as const;
const FOCUS_TARGETS = { card: '.card[tabindex="0"]', rewording: '.rewording', question: '.question button' };

export class DrawerView implements PanelView {
  readonly styles = STYLES;
  readonly #list: ReviewList;
  readonly #bulk: BulkAccept;
  readonly #window = new WindowedList(() => this.#redraw());
  #focus: keyof typeof FOCUS_TARGETS | undefined;
  #scrolledTo: QueueEntry | undefined;

  constructor(private readonly host: ReviewViewHost) {
    this.#list = new ReviewList(host.review, (focus) => this.#redraw(focus));
    this.#bulk = new BulkAccept(host.review, (isAsking) => this.#redraw(isAsking ? 'question' : 'card'));
  }

  render() {
    const { link, review } = this.host;
    const { t } = link;
    const list = this.#list;
    const ledger = review.persistence?.ledger;
    list.refresh();
    const tabs = STATUSES.map((value) => ({
      value,
      label: html`<span class="number">${list.counts[value]}</span>
        <span class="clip">${t(`status.${value}`)}</span>`,
    }));
    const cards = this.#window.render(
      list.entries,
      list.entries.indexOf(list.rewording?.entry ?? list.current!),
      ({ suggestion }) => suggestion.id,
      (entry, at) => cardView(this.host, list, entry, at),
    );
    const listed = list.entries.length
      ? html`<div role="list" aria-label=${t(`status.${list.status}`)}>${cards}</div>`
      : this.#empty();
    return html`<section
      class="side-panel"
      part="drawer"
      aria-label=${t('reviewTitle')}
      tabindex="-1"
      @keydown=${this.#onKey}
    >
      <div class="row panel-head">
        ${icon('review')}
        <h2>${t('reviewTitle')}</h2>
        <span class="row grow end">${this.#actionFilter()}</span>
        ${iconButton('close', t('close'), () => link.panels.set('review', false))}
      </div>
      ${choices({ name: 'status', label: t('show'), look: 'tabs' }, tabs, list.status, (status) => (this.#showFeed(false), list.filter({ status })))}
      ${noticesView(this.host, () => this.#redraw('card'))}
      ${ledger ? syncView(t, ledger, () => this.#showFeed(!ledger.feed.isWatched)) : nothing}
      <div class="scroller">${ledger?.feed.isWatched ? feedView(t, link.lang, ledger) : listed}</div>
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
    if (this.#focus)
      (this.#find(FOCUS_TARGETS[this.#focus]) ?? this.#find('.side-panel'))!.focus({ preventScroll: true });
    this.#focus = undefined;
  }

  takeFocus(): void {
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
    this.#focus = focus ?? this.#focus;
    this.host.element.requestUpdate();
  }

  #actionFilter() {
    const { link } = this.host;
    const list = this.#list;
    if (!list.actions.length) return nothing;
    const option = (id: string, label: string) =>
      html`<option value=${id} .selected=${id === list.action}>${label}</option>`;
    return html`<select
      class="field"
      aria-label=${link.t('filterByAction')}
      @change=${({ target }: Event) => list.filter({ action: (target as HTMLSelectElement).value })}
    >
      ${option('', link.t('allActions'))}
      ${list.actions.map((id) => option(id, titleOf(link.t, link.assistant?.registry.find(id) ?? { id })))}
    </select>`;
  }

  #empty() {
    const { t, assistant } = this.host.link;
    const { status, actions } = this.#list;
    if (status !== 'pending') return html`<p class="empty muted">${t(`empty.${status}`)}</p>`;
    if (assistant?.activity.isBusy) return html`<p class="empty muted">${t('empty.busy')}</p>`;
    const start = () => {
      this.#redraw('card');
      assistant!.choose(assistant!.registry.action('proofread'), { scope: 'document' });
    };
    return html`<div class="empty">
      ${icon(actions.length ? 'check' : 'spark')}
      <h3>${t(actions.length ? 'empty.done' : 'empty.pending')}</h3>
      <p class="muted">${t('empty.hint')}</p>
      ${assistant && button(t('reviewDocument'), start, { kind: 'primary' })}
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
    return html`<div class="row wrap foot">
      ${iconButton('up', `${t('previous')} (↑)`, () => list.step(-1))}
      ${iconButton('down', `${t('next')} (↓)`, () => list.step(1))}
      <span class="grow"></span>
      ${button(rejectLabel, () => list.decide(list.chosen, false))}
      ${list.status === 'pending' ? accept : nothing}
    </div>`;
  }

  readonly #onKey = (event: KeyboardEvent) => {
    const target = event.target as HTMLElement;
    const list = this.#list;
    if (
      target.matches('textarea, select, [type="radio"]') ||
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
      x: onEntry((entry) => list.toggle(entry)),
      enter: event.altKey ? decide(!event.shiftKey) : undefined,
    };
    const action = actions[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  };
}
