import type { LitElement } from 'lit';
import { createAdminClient } from '../../admin/client.js';
import type { AdminClient, AdminClientOptions, KeyInput, KeyList, KeySummary } from '../../admin/types.js';
import { messageOf } from '../../protocol/errors.js';

/** The element, as its form sees it. */
export interface KeysElement extends LitElement {
  baseUrl: string;
  tenant: string;
  headers: AdminClientOptions['headers'];
  client: AdminClient | undefined;
}

export type KeyForm = Required<Omit<KeyInput, 'keyId'>>;

export type KeyField = Exclude<keyof KeyForm, 'provider'>;

const AZURE_SETTINGS = ['azureEndpoint', 'azureDeploymentName', 'azureApiVersion'] as const;
const OTHER_SETTINGS = ['model', 'baseUrl'] as const;

/** The keys on the server, and the form in which one is entered. */
export class Keys {
  list: KeyList | undefined;
  provider = 'openai';
  isBusy = false;
  problem = '';
  isJustSaved = false;
  /** The id of the key whose deletion waits to be confirmed. */
  keyToDelete = '';
  /** What the administrator has typed. A field that they have not touched shows the stored key's value. */
  #typed: Partial<Record<KeyField, string>> = {};
  /** Counts the changes of tenant or server, so that a late answer for an earlier one is dropped. */
  #epoch = 0;

  constructor(private readonly element: KeysElement) {}

  /** The stored key that saving the form would replace. */
  get replaced(): KeySummary | undefined {
    const tenantId = this.element.tenant || this.#typed.tenantId?.trim();
    // An administrator of one tenant need not name it. The server then lists that tenant alone, and gives `inUse`.
    const isImplied = !tenantId && this.list?.fallback.inUse !== undefined;
    return this.list?.keys.find(
      (key) => key.provider === this.provider && (isImplied || key.tenantId === tenantId),
    );
  }

  /** The provider's settings, and any other that the stored key has. The form shows these, and saves no others. */
  get settings(): KeyField[] {
    const usual: readonly KeyField[] = this.provider === 'azure' ? AZURE_SETTINGS : OTHER_SETTINGS;
    return [...AZURE_SETTINGS, ...OTHER_SETTINGS].filter(
      (name) => usual.includes(name) || this.#stored(name),
    );
  }

  get isDirty(): boolean {
    return this.#shownFields.some((name) => this.shown(name) !== this.#stored(name));
  }

  shown(name: KeyField): string {
    return this.#typed[name] ?? this.#stored(name);
  }

  /** A key that was typed for one tenant must never be saved for the next, so what was typed is dropped. */
  async start(): Promise<void> {
    this.#epoch++;
    this.#typed = {};
    Object.assign(this, { list: undefined, isJustSaved: false });
    await this.reload();
    const provider = this.list?.fallback.provider;
    if (provider && provider !== 'demo' && provider !== 'custom' && !this.isDirty) this.edit({ provider });
  }

  edit({ provider = this.provider, ...fields }: Partial<KeyForm>): void {
    this.provider = provider;
    this.#typed = { ...this.#typed, ...fields };
    this.isJustSaved = false;
    this.element.requestUpdate();
  }

  discard(): void {
    this.#typed = {};
    this.edit({});
  }

  askToDelete(keyId: string): void {
    this.keyToDelete = keyId;
    this.element.requestUpdate();
  }

  reload(): Promise<void> {
    return this.#withServer(() => Promise.resolve());
  }

  save(): Promise<void> {
    const typed = this.#typed;
    const fields = this.#shownFields.map((name) => [name, this.shown(name).trim()]);
    const filled = [...fields, ['tenantId', this.element.tenant], ['provider', this.provider]].filter(
      ([, value]) => value,
    );
    return this.#withServer(async (client) => {
      await client.upsert(Object.fromEntries(filled) as KeyInput);
      if (this.#typed === typed) [this.#typed, this.isJustSaved] = [{}, true];
      this.#announce();
    });
  }

  delete(keyId: string): Promise<void> {
    return this.#withServer((client) => client.delete(keyId).then(() => this.#announce()));
  }

  get #shownFields(): KeyField[] {
    return [...(this.element.tenant ? [] : ['tenantId' as const]), 'apiKey', ...this.settings];
  }

  #stored(name: KeyField): string {
    return name === 'apiKey' || name === 'tenantId' ? '' : (this.replaced?.[name] ?? '');
  }

  #announce(): void {
    this.element.dispatchEvent(
      new CustomEvent('ai-keys-change', { bubbles: true, composed: true, detail: {} }),
    );
  }

  async #withServer(work: (client: AdminClient) => Promise<void>): Promise<void> {
    const { element } = this;
    const { baseUrl, headers, tenant } = element;
    const epoch = this.#epoch;
    Object.assign(this, { isBusy: true, problem: '', keyToDelete: '' });
    element.requestUpdate();
    let outcome: Partial<Keys>;
    try {
      const client = element.client ?? createAdminClient({ baseUrl, headers });
      await work(client);
      outcome = { list: await client.list(tenant || undefined) };
    } catch (thrown) {
      outcome = { problem: messageOf(thrown) };
    }
    if (epoch === this.#epoch) Object.assign(this, outcome, { isBusy: false });
    element.requestUpdate();
  }
}
