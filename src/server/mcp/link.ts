import type { CallToolRequestParams, Client, RequestOptions, Tool } from '@modelcontextprotocol/client';
import type { Logger } from '../log.js';
import type { McpSettings } from './options.js';
import { createTransport } from './transport.js';

/** A server that hangs would otherwise hold up every message for the whole `connectTimeout`. */
const REST_AFTER_HANGING = 30_000;
/** Progress restarts a tool's clock, but not for ever. */
const LONGEST_CALL = 10 * 60_000;

const codeOf = (thrown: unknown) => (thrown as { code?: unknown } | undefined)?.code;
export const isTimeout = (thrown: unknown) => codeOf(thrown) === 'REQUEST_TIMEOUT';
/** The server itself answered with an error, so the connection is sound. */
export const isRefusal = (thrown: unknown) => thrown instanceof Error && typeof codeOf(thrown) === 'number';
/** Over HTTP, this is how a server says that it no longer knows the session. */
const isExpired = (thrown: unknown) => (thrown as { status?: unknown } | undefined)?.status === 404;

/** The connection to one MCP server, which all requests share. It is made when needed, and again after a loss. */
export class McpLink {
  #client: Promise<Client> | undefined;
  #listing: Promise<Tool[]> | undefined;
  #restsUntil = 0;
  #isClosed = false;
  #hasCheckedNames = false;
  readonly #open = new Set<Client>();
  readonly #checking = new WeakSet<Client>();

  constructor(
    readonly name: string,
    readonly settings: McpSettings,
    private readonly logger: Logger,
  ) {}

  /** The allowed tools. Asking anew each time also finds a connection that has gone stale. */
  listTools(): Promise<Tool[]> {
    return (this.#listing ??= this.#list().finally(() => (this.#listing = undefined)));
  }

  async callTool(params: CallToolRequestParams, options: Pick<RequestOptions, 'signal' | 'onprogress'>) {
    const { timeout } = this.settings;
    const clock = { timeout, resetTimeoutOnProgress: true, maxTotalTimeout: Math.max(timeout, LONGEST_CALL) };
    const call = (client: Client) => client.callTool(params, { ...options, ...clock });
    const connecting = this.#connected();
    const client = await connecting;
    return call(client).catch(async (thrown: unknown) => {
      if (!isExpired(thrown)) throw thrown;
      // The call was turned away before it ran, so it is safe to make again.
      if (this.#client === connecting) this.#client = undefined;
      this.#retire(client);
      return call(await this.#connected());
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled([...this.#open].map((client) => client.close()));
  }

  async #list(): Promise<Tool[]> {
    if (Date.now() < this.#restsUntil) throw new Error('The server hung a moment ago.');
    const mayBeStale = this.#client !== undefined;
    try {
      const tools = await this.#ask().catch((thrown: unknown) => {
        if (!mayBeStale || isTimeout(thrown)) throw thrown;
        return this.#ask();
      });
      this.#warnOfUnknownNames(tools);
      return tools.filter(({ name }) => this.settings.allowedTools?.includes(name) ?? true);
    } catch (thrown) {
      if (isTimeout(thrown)) this.#restsUntil = Date.now() + REST_AFTER_HANGING;
      // The error's own words may quote the URL or a header.
      const { status, cause } = Object(thrown) as { status?: unknown; cause?: unknown };
      const why = { cause: codeOf(cause) ?? codeOf(thrown), status };
      this.logger.warn({ mcpServer: this.name, ...why }, 'MCP server unavailable');
      throw thrown;
    }
  }

  async #ask(): Promise<Tool[]> {
    const connecting = this.#connected();
    const client = await connecting;
    try {
      const options = { timeout: this.settings.connectTimeout, cacheMode: 'refresh' } as const;
      return (await client.listTools(undefined, options)).tools;
    } catch (thrown) {
      if (this.#client === connecting) this.#client = undefined;
      if (isExpired(thrown)) this.#retire(client);
      else void client.close().catch(() => {});
      throw thrown;
    }
  }

  /** Closing at once would cut off other calls before they learn that they, too, may be made again. */
  #retire(client: Client): void {
    setTimeout(() => void client.close().catch(() => {}), this.settings.connectTimeout).unref();
  }

  #connected(): Promise<Client> {
    if (this.#client) return this.#client;
    const forget = () => {
      if (this.#client === connecting) this.#client = undefined;
    };
    const connecting = this.#connect(forget);
    connecting.catch(forget);
    return (this.#client = connecting);
  }

  async #connect(onClose: () => void): Promise<Client> {
    const { Client } = await import('@modelcontextprotocol/client');
    const transport = await createTransport(this.settings);
    if (this.#isClosed) throw new Error('The server is shutting down.');
    // Over stdio, finding out the protocol's version would start the program twice.
    const versionNegotiation = { mode: this.settings.url ? 'auto' : 'legacy' } as const;
    const client = new Client({ name: 'rte-ai-editor', version: '1' }, { versionNegotiation });
    this.#open.add(client);
    client.onclose = () => {
      this.#open.delete(client);
      onClose();
    };
    try {
      await client.connect(transport, { timeout: this.settings.connectTimeout });
    } catch (thrown) {
      void client.close().catch(() => {});
      this.#open.delete(client);
      throw thrown;
    }
    // A broken HTTP stream closes nothing by itself, and its call would wait out the timeout.
    if (this.settings.url) client.onerror = () => void (this.#isClosed || this.#check(client));
    return client;
  }

  async #check(client: Client): Promise<void> {
    if (this.#checking.has(client)) return;
    this.#checking.add(client);
    await client
      .listTools(undefined, { timeout: this.settings.connectTimeout, cacheMode: 'refresh' })
      .catch((thrown: unknown) => (isExpired(thrown) ? this.#retire(client) : client.close()))
      .catch(() => {});
    this.#checking.delete(client);
  }

  /** A misspelt name in `requireApproval` would let its tool run unasked. */
  #warnOfUnknownNames(tools: Tool[]): void {
    if (this.#hasCheckedNames) return;
    this.#hasCheckedNames = true;
    const { allowedTools = [], requireApproval } = this.settings;
    const named = [...allowedTools, ...(Array.isArray(requireApproval) ? requireApproval : [])];
    const unknown = named.filter((name) => !tools.some((tool) => tool.name === name));
    if (unknown.length) this.logger.warn({ mcpServer: this.name, unknown }, 'MCP server has no such tools');
  }
}
