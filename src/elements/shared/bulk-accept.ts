import { html, nothing } from 'lit';
import type { Translate } from '../../i18n/index.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { Review } from '../../review/review.js';
import { icon } from './icons.js';
import { button } from './parts.js';

const isFlagged = ({ suggestion }: QueueEntry) => suggestion.warnings.length > 0;
const isPendingEdit = ({ suggestion }: QueueEntry) =>
  suggestion.status === 'pending' && suggestion.kind === 'edit';

/** Accepts many suggestions at once, but asks first if any of them has a warning. */
export class BulkAccept {
  /** The suggestions that the open question is about. Suggestions that arrive later are not accepted by the answer. */
  #asked: QueueEntry[] = [];

  /** `redraw` receives whether the question is now showing, in which case the question should take the focus. */
  constructor(
    private readonly review: Review,
    private readonly redraw: (isAsking: boolean) => void,
  ) {}

  get isAsking(): boolean {
    return this.#asked.some((entry) => isPendingEdit(entry) && isFlagged(entry));
  }

  start(entries: QueueEntry[]): void {
    this.#asked = entries.filter(isPendingEdit);
    if (this.isAsking) this.redraw(true);
    else this.#finish(this.#asked);
  }

  render(t: Translate) {
    if (!this.isAsking) {
      this.#asked = [];
      return nothing;
    }
    const all = this.#asked.filter(isPendingEdit);
    const safe = all.filter((entry) => !isFlagged(entry));
    const question = t('flagged', { count: all.length - safe.length });
    return html`<div class="row wrap grow question" role="alertdialog" aria-label=${question}>
      <p class="note grow">${icon('warning')}${question}</p>
      ${safe.length ? button(t('acceptUnflagged', { count: safe.length }), () => this.#finish(safe), { kind: 'primary' }) : nothing}
      ${button(t('acceptAnyway', { count: all.length }), () => this.#finish(all))}
      ${button(t('cancel'), () => this.#finish([]), { kind: 'quiet' })}
    </div>`;
  }

  #finish(entries: QueueEntry[]): void {
    this.#asked = [];
    this.review.decide(entries, true, 'accept-all');
    this.redraw(false);
  }
}
