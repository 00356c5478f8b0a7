import { Observable } from '../../protocol/observable.js';
import type { ModelChoice } from '../../protocol/types.js';
import type { AiOptions } from '../host.js';
import type { ServerInfo, ServerInfoCache } from './server-info.js';

/** The server behind `aiToolkitUrl`: what it can do, its models, and the one that the writer has picked. */
export class Backend extends Observable {
  #cache: ServerInfoCache | undefined;
  #listed: { url: string; models: ModelChoice[] } | undefined;
  #picked: string | undefined;

  constructor(private readonly options: AiOptions) {
    super();
  }

  /** The models that the server offers. The list is empty until `info()` has resolved. */
  get models(): ModelChoice[] {
    return this.#listed?.url === this.#url ? this.#listed.models : [];
  }

  /** The model that the writer has picked. Absent while the server's default model is used. */
  get model(): string | undefined {
    return this.models.find(({ id }) => id === this.#picked)?.id;
  }

  get #url(): string {
    return this.options.aiToolkitResolver ? '' : this.options.aiToolkitUrl;
  }

  pick(id: string): void {
    this.#picked = id;
    this.notify();
  }

  async info(): Promise<ServerInfo | undefined> {
    const url = this.#url;
    if (!url) return undefined;
    const code = await import('./server-info.js').catch(() => undefined);
    if (!code) return undefined;
    const info = await (this.#cache ??= new code.ServerInfoCache()).get(url, this.options.aiToolkitHeaders);
    if (url === this.#url && info.models !== this.#listed?.models) {
      this.#listed = { url, models: info.models };
      if (info.models.length || this.#picked) this.notify();
    }
    return info;
  }
}
