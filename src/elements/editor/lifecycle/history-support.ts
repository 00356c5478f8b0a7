import { html, nothing } from 'lit';
import { BrowserAdapter } from '../../../history/browser-adapter.js';
import { Drafts } from '../../../history/drafts.js';
import { type HistoryHost, type RevisionAdapter, memoryAdapter } from '../../../history/revision.js';
import { type Occasion, RevisionLog } from '../../../history/revision-log.js';
import { Revisions } from '../../../history/revisions.js';
import { type Translate, errorText } from '../../../i18n/index.js';
import { RteError, warn } from '../../../protocol/errors.js';
import { Observable } from '../../../protocol/observable.js';
import { icon } from '../../shared/icons.js';
import { dateText } from '../../shared/panel-parts.js';
import { button, iconButton } from '../../shared/parts.js';
import { emit, reportError } from '../events.js';
import type { EditorElement } from './editor-element.js';
import { isLive } from './live-support.js';
import type { OpenConflicts } from './other-versions.js';
import type { VersionSupport } from './version-support.js';

/** Drafts and revisions for one element. It is loaded only when one of them is on. */
export class HistorySupport extends Observable {
  readonly facade = new Revisions(() => this.#runningLog());

  log: RevisionLog | undefined;
  drafts: Drafts | undefined;
  readonly #host: HistoryHost;
  #key: string | undefined;
  /** The page's adapter is looked up on each use, since a framework may pass a new object on every render. */
  #usesAdapter = false;
  #failure: RteError | undefined;
  /** The conflicts of the last restoring, if there was no queue to take them as suggestions. */
  #conflicts: OpenConflicts | undefined;

  constructor(
    private readonly element: EditorElement,
    private readonly versions: VersionSupport,
    translate: () => Translate,
  ) {
    super();
    this.#host = {
      get value() {
        return element.value;
      },
      get userName() {
        return element.userName;
      },
      get valueFormat() {
        return element.statedFormat;
      },
      restore: async (version, base) => {
        const restored = await versions.restore(version, base, translate()('savedVersion'));
        this.#showConflicts(restored?.conflicts);
        return !!restored;
      },
      report: (error) => reportError(element, error),
    };
  }

  /** Starts or stops drafts and revisions to match the options. Resolves once any stored draft has been looked up. */
  async follow(): Promise<void> {
    const { aiToolkitPersistenceKey: key, revisionHistory } = this.element;
    // A shared document keeps its own unsent edits, and a draft would bring them a second time.
    const draft = this.element.draft && !isLive(this.element);
    const [isNewKey, usesAdapter] = [key !== this.#key, typeof revisionHistory === 'object'];
    if (isNewKey || !draft) {
      this.drafts?.close();
      this.drafts = undefined;
    }
    if (isNewKey || !revisionHistory || usesAdapter !== this.#usesAdapter) this.log = undefined;
    if (isNewKey && draft && !key)
      warn('missing-persistence-key', 'No draft is kept until "aiToolkitPersistenceKey" names the document.');
    [this.#key, this.#usesAdapter] = [key, usesAdapter];

    if (revisionHistory && !this.log) {
      this.log = new RevisionLog(this.#adapter(key), this.#host, (revision) =>
        emit(this.element, 'rte-revision', { revision }),
      );
      this.log.subscribe(() => this.notify());
      this.notify();
    }
    if (draft && key && !this.drafts) {
      this.drafts = new Drafts(key, this.#host);
      this.drafts.subscribe(() => this.element.requestUpdate());
    }
    await this.drafts?.open();
    // With the code at hand, the draft is back before the writer's next key.
    if (this.drafts?.offer) await this.versions.load().catch(() => {});
  }

  written(): void {
    if (this.#conflicts) this.#showConflicts(undefined);
    this.drafts?.written();
    this.log?.written();
  }

  /** Called when `version` has been taken in. The writer's unsaved changes are now changes to that version. */
  merged(version: string): void {
    this.drafts?.merged(version);
    this.log?.edited();
  }

  edited(): void {
    this.drafts?.edited();
    this.log?.edited();
  }

  /** Saves the content before AI edits change much of it. If that fails, the edits can still be undone. */
  checkpoint(occasion: Occasion): void {
    this.log?.save('', occasion).catch((error: RteError) => {
      this.#failure = error;
      this.#redraw();
    });
  }

  notices(t: Translate, lang: string) {
    const { drafts, element } = this;
    const offer = drafts?.offer;
    const line = (text: string, actions: unknown) =>
      html`<div class="note" role="alert">
        ${icon('warning')}<span class="grow">${text}</span>${actions}
      </div>`;
    const thenEdit = (action: () => unknown) => () => (action(), element.focus());
    const restoreButton = (label: string, restore: () => Promise<unknown>) =>
      button(
        label,
        () =>
          restore()
            .catch(this.#host.report)
            .then(() => element.focus()),
        { disabled: element.isReadOnly || element.editMode !== 'edit' },
      );
    const offered = () => {
      const when = t('draftFound', { date: dateText(lang, offer!.savedAt) });
      const outcome = () => t(drafts!.baseOf(offer!) === undefined ? 'draftOutdated' : 'draftMerges');
      return line(drafts!.hasPageChanged(offer!) ? `${when} ${outcome()}` : when, [
        restoreButton(t('restoreDraft'), () => drafts!.restore(offer!)),
        button(
          t('discard'),
          thenEdit(() => drafts!.discard(offer!)),
          { kind: 'quiet' },
        ),
      ]);
    };
    const conflicting = ({ value, alternative }: OpenConflicts) =>
      line(t('draftConflict'), [
        restoreButton(t('useSavedWords'), () => this.#host.restore(alternative, value)),
        button(
          t('keepMine'),
          thenEdit(() => this.#showConflicts(undefined)),
          { kind: 'quiet' },
        ),
      ]);
    const dismiss = iconButton(
      'close',
      t('dismiss'),
      thenEdit(() => ((this.#failure = undefined), this.#redraw())),
    );
    return [
      offer && offered(),
      this.#conflicts && conflicting(this.#conflicts),
      drafts?.failure && line(`${t('draftNotKept')} ${errorText(t, drafts.failure)}`, nothing),
      this.#failure && line(`${t('revisionNotKept')} ${errorText(t, this.#failure)}`, dismiss),
    ].filter(Boolean);
  }

  #showConflicts(conflicts: OpenConflicts | undefined): void {
    this.#conflicts = conflicts;
    this.element.requestUpdate();
  }

  #redraw(): void {
    this.notify();
    this.element.requestUpdate();
  }

  #adapter(key: string): RevisionAdapter {
    if (!this.#usesAdapter) return key ? new BrowserAdapter(key, this.#host.report) : memoryAdapter();
    let given = this.element.revisionHistory as RevisionAdapter;
    // A save that is still pending when another document opens must go to the previous document's adapter.
    const current = () =>
      (given =
        key === this.#key && typeof this.element.revisionHistory === 'object'
          ? this.element.revisionHistory
          : given);
    return {
      list: () => current().list(),
      load: (id) => current().load(id),
      save: (revision) => current().save(revision),
    };
  }

  #runningLog(): RevisionLog {
    if (this.log) return this.log;
    throw new RteError('not-ready', 'Revision history is off. Set "revisionHistory", and wait for "ready".');
  }
}
