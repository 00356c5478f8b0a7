import { html, nothing, unsafeCSS } from 'lit';
import { type Translate, errorText } from '../../../i18n/index.js';
import type { Connection, Peer } from '../../../protocol/collaboration.js';
import type { RteError } from '../../../protocol/errors.js';
import { hueOfName } from '../../../protocol/hue.js';
import hues from '../../shared/hues.css';
import { icon } from '../../shared/icons.js';
import type { EditorElement } from '../lifecycle/editor-element.js';
import styles from './live-bar.css';

interface LiveState {
  connection: Connection;
  peers: Peer[];
  failure?: RteError;
  /** Whether the editor shows the shared document, or the browser's copy of it. */
  hasShown: boolean;
  /** Whether the browser keeps edits that the user's role no longer allows. */
  hasUnsent: boolean;
  /** Whether edits wait to be shared: for a `failure` to be mended, or else for the source view to close. */
  isHeld?: boolean;
}

const SHEETS = [unsafeCSS(hues), unsafeCSS(styles)];
/** In pixels, as in the style sheet. The bar stays at the foot of the window, where it must not hide the caret. */
export const BAR_HEIGHT = 30;
const MOST_AVATARS = 5;
/** Nearly every edit is stored at once. Saying so would make the sign flicker, so it waits this many milliseconds. */
const CALM = 1000;

const initialsOf = (name: string) =>
  name
    .trim()
    .split(/\s+/, 2)
    .map((word) => [...word][0])
    .join('');

/** Renders who else is here and whether the edits are saved, for the status bar, and the notices about that. */
export class LiveBar {
  #state: LiveState = { connection: 'connecting', peers: [], hasShown: false, hasUnsent: false };
  #calmTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly element: EditorElement,
    private readonly reveal: (peerId: string) => void,
  ) {
    const root = element.shadowRoot!;
    root.adoptedStyleSheets = [
      ...new Set([...root.adoptedStyleSheets, ...SHEETS.map((css) => css.styleSheet!)]),
    ];
  }

  update(change: Partial<LiveState>): void {
    const { connection } = change;
    if (connection === 'saving' && this.#state.connection === 'synced') {
      this.#calmTimer ??= setTimeout(() => this.#set({ connection }), CALM);
      return this.#set({ ...change, connection: 'synced' });
    }
    if (connection) this.close();
    this.#set(change);
  }

  close(): void {
    clearTimeout(this.#calmTimer);
    this.#calmTimer = undefined;
  }

  render(t: Translate) {
    const { connection, peers, failure, hasShown } = this.#state;
    const isTrouble = connection === 'offline' || connection === 'refused';
    const isUnsaved = !isTrouble && !!failure;
    const label =
      connection === 'offline' && hasShown && !failure ? 'live.offlineKept' : (`live.${connection}` as const);
    const sign = t(isUnsaved ? 'notSaved' : label);
    const more = peers.slice(MOST_AVATARS).map(({ name }) => name || t('live.unnamed'));
    // A page's own provider does not say what it has stored, so with one there is no sign.
    const hasSign = !this.element.collaboration;
    return html`<div class="live" part="live" ?data-in-view=${isTrouble || peers.length > 0}>
      ${
        peers.length
          ? html`<span class="peers" role="group" aria-label=${t('live.peers')}>
              ${peers.slice(0, MOST_AVATARS).map((peer) => this.#avatar(t, peer))}
              ${more.length ? html`<span title=${more.join(', ')}>+${more.length}</span>` : nothing}
            </span>`
          : nothing
      }
      ${hasSign ? html`<span class="sign" data-connection=${isUnsaved ? 'offline' : connection} title=${sign}>${sign}</span>` : nothing}
      <span class="unseen" role="status">${hasSign && isTrouble ? sign : ''}</span>
    </div>`;
  }

  notices(t: Translate) {
    const { connection, failure, hasShown, hasUnsent, isHeld } = this.#state;
    const isSaveFailure = connection === 'synced' || connection === 'saving';
    const lead = isSaveFailure && !failure?.code.startsWith('value-') ? `${t('live.fileNotSaved')} ` : '';
    return [
      isHeld
        ? t(failure ? 'live.heldBySize' : 'live.heldBySourceView')
        : failure && lead + errorText(t, failure),
      !failure && connection === 'offline' && !hasShown && t('live.unreachable'),
      hasUnsent && t('live.unsentKept'),
    ].flatMap((text) =>
      text
        ? html`<div class="note" role="alert">${icon('warning')}<span class="grow">${text}</span></div>`
        : [],
    );
  }

  #set(change: Partial<LiveState>): void {
    const old = this.#state;
    this.#state = { ...old, ...change };
    if (Object.entries(change).some(([name, value]) => old[name as keyof LiveState] !== value))
      this.element.requestUpdate();
  }

  #avatar(t: Translate, { id, name: given, editMode }: Peer) {
    const name = given || t('live.unnamed');
    const label = `${name}: ${t(`editMode.${editMode}`)}`;
    // The focus stays in the text, so that the writer can type on.
    return html`<button
      type="button"
      class="avatar"
      data-hue=${hueOfName(given)}
      title=${label}
      aria-label=${label}
      @mousedown=${(event: Event) => event.preventDefault()}
      @click=${() => this.reveal(id)}
    >
      ${initialsOf(name)}
    </button>`;
  }
}
