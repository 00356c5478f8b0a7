import type { LitElement } from 'lit';
import { createAdminClient } from '../../admin/client.js';
import type { AdminClient, AdminClientOptions, KeyInput, KeyList } from '../../admin/types.js';
import { messageOf } from '../../protocol/errors.js';

/** The element, as its form sees it. */
export interface KeysElement extends LitElement {
  baseUrl: string;
  tenant: string;
  headers: AdminClientOptions['headers'];
  client: AdminClient | undefined;
}

export type KeyForm = Required<Omit<KeyInput, 'keyId'>>;

const EMPTY = {
  tenantId: '',
  apiKey: '',
  model: '',
  baseUrl: '',
  azureEndpoint: '',
  azureDeploymentName: '',
  azureApiVersion: '',
};

/** The keys on the server, and the one that is being entered. */
export class Keys {
  list: KeyList | undefined;
  form: KeyForm = { ...EMPTY, provider: 'openai' };
  isBusy = false;
  problem = '';
  isJustSaved = false;
  /** The key whose deletion waits for a second press. */
  doomed = '';
  /** Answers for an earlier tenant are dropped. */
  #epoch = 0;

  constructor(private readonly element: KeysElement) {}

  get isDirty(): boolean {
    return Object.keys(EMPTY).some((name) => this.form[name as keyof KeyForm] !== '');
  }

  /** A key that was typed for one tenant must never be saved for the next, so the form starts empty. */
  async start(): Promise<void> {
    this.#epoch++;
    Object.assign(this, { list: undefined, form: { ...this.form, ...EMPTY }, isJustSaved: false });
    await this.reload();
    const provider = this.list?.fallback.provider;
    if (provider && provider !== 'demo' && provider !== 'custom' && !this.isDirty) this.edit({ provider });
  }

  edit(fields: Partial<KeyForm>): void {
    this.form = { ...this.form, ...fields };
    this.isJustSaved = false;
    this.element.requestUpdate();
  }

  discard(): void {
    this.edit(EMPTY);
  }

  askToDelete(keyId: string): void {
    this.doomed = keyId;
    this.element.requestUpdate();
  }

  reload(): Promise<void> {
    return this.#withServer(() => Promise.resolve());
  }

  save(): Promise<void> {
    const { form } = this;
    const isAzure = form.provider === 'azure';
    const applies = (name: string) => (name === 'baseUrl' ? !isAzure : isAzure || !name.startsWith('azure'));
    const fields = Object.entries({ ...form, tenantId: this.element.tenant || form.tenantId }).filter(
      ([name, value]) => applies(name) && value.trim(),
    );
    return this.#withServer(async (client) => {
      await client.upsert(
        Object.fromEntries(fields.map(([name, value]) => [name, value.trim()])) as unknown as KeyInput,
      );
      if (this.form === form) Object.assign(this, { form: { ...form, ...EMPTY }, isJustSaved: true });
      this.#announce();
    });
  }

  delete(keyId: string): Promise<void> {
    return this.#withServer((client) => client.delete(keyId).then(() => this.#announce()));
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
    Object.assign(this, { isBusy: true, problem: '', doomed: '' });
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
