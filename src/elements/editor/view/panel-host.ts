import { ContextProvider } from '@lit/context';
import type { LitElement } from 'lit';
import { type EditorLink, editorLink } from '../../panels/editor-link.js';

type Shared = Pick<EditorLink, 'toolkit' | 'history' | 't' | 'lang' | 'scheme'>;

/** The editor's side of the link to its panels. */
export class PanelHost {
  readonly #provider: ContextProvider<typeof editorLink>;
  readonly #placed: string[] = [];

  constructor(
    private readonly editor: LitElement & EditorLink['editor'],
    private readonly blurred: EditorLink['blurred'],
  ) {
    this.#provider = new ContextProvider(editor, { context: editorLink });
  }

  /** Whether the page has placed a panel with this tag itself. */
  readonly isPlaced = (tag: string): boolean => this.#placed.includes(tag);

  share(state: Shared): void {
    const { editor, blurred } = this;
    const known = this.#provider.value as EditorLink | undefined;
    if (known && Object.entries(state).every(([name, value]) => known[name as keyof Shared] === value))
      return;
    this.#provider.setValue({ ...state, editor, blurred, claim: (tag) => this.#claim(tag) });
  }

  #claim(tag: string): () => void {
    this.#placed.push(tag);
    this.editor.requestUpdate();
    return () => {
      this.#placed.splice(this.#placed.indexOf(tag), 1);
      this.editor.requestUpdate();
    };
  }
}
