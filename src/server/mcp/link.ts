import type { CallToolRequestParams, Client, RequestOptions, Tool } from '@modelcontextprotocol/client';
import type { Logger } from '../log.js';
import type { McpSettings } from './options.js';
import { createTransport } from './transport.js';

/**
 * For how many milliseconds an MCP server is skipped after it timed out. Otherwise every chat message would
 * wait the whole `connectTimeout` for it.
 */
const PAUSE_AFTER_TIMEOUT = 30_000;
/**
 * The time limit for a whole tool call in milliseconds, unless `timeout` is longer. It is needed because each progress
 * notification restarts `timeout`.
 */
const LONGEST_CALL = 10 * 60_000;

const codeOf = (thrown: unknown) => (thrown as { code?: unknown } | undefined)?.code;
export const isTimeout = (thrown: unknown) => codeOf(thrown) === 'REQUEST_TIMEOUT';
/**
 * Whether the MCP server answered with a JSON-RPC error, which has a numeric code. The connection itself is
 * then still good.
 */
export const isRefusal = (thrown: unknown) => thrown instanceof Error && typeof codeOf(thrown) === 'number';
/** Whether an MCP server answered with HTTP 404, which is how it says that the session has expired. */
const isExpired = (thrown: unknown) => (thrown as { status?: unknown } | undefined)?.status === 404;

/**
 * The connection to one MCP server, shared by all requests. It connects on first use, and again after the
 * connection was lost.
 */
export class McpLink {
  #client: Promise<Client> | undefined;
  #listing: Promise<Tool[]> | undefined;
  #pausedUntil = 0;
  #isClosed = false;
  #hasCheckedNames = false;
  readonly #open = new Set<Client>();
  readonly #checking = new WeakSet<Client>();

  constructor(
    readonly name: string,
    readonly settings: McpSettings,
    private readonly logger: Logger,
  ) {}

  /**
   * Lists the server's tools that `allowedTools` permits. The list is not cached, so that each call also
   * detects a stale connection. Concurrent calls share one request.
   */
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
      // The server rejected the call because the session had expired. The tool has not run, so it is safe to
      // call it again.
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
    if (Date.now() < this.#pausedUntil) throw new Error('The server hung a moment ago.');
    // A failure on an existing connection may only mean that it was stale, so it is tried once more on a new
    // one.
    const mayBeStale = this.#client !== undefined;
    try {
      const tools = await this.#ask().catch((thrown: unknown) => {
        if (!mayBeStale || isTimeout(thrown)) throw thrown;
        return this.#ask();
      });
      this.#warnOfUnknownNames(tools);
      return tools.filter(({ name }) => this.settings.allowedTools?.includes(name) ?? true);
    } catch (thrown) {
      if (isTimeout(thrown)) this.#pausedUntil = Date.now() + PAUSE_AFTER_TIMEOUT;
      // Only the error's code and status are logged, because its message may contain the URL or a secret
      // header.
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

  /**
   * Closes an expired client after a delay. Closing it at once would abort its other calls before they get
   * their own 404, which lets them retry.
   */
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

  /**
   * Over stdio, negotiating the protocol's version starts the program twice. So it is done only for a program that has
   * refused the handshake of 2025, as one does that speaks only a later protocol.
   */
  async #connect(onClose: () => void): Promise<Client> {
    if (this.settings.url) return this.#connectBy('auto', onClose);
    return this.#connectBy('legacy', onClose).catch((thrown: unknown) => {
      if (!isRefusal(thrown)) throw thrown;
      return this.#connectBy('auto', onClose);
    });
  }

  async #connectBy(mode: 'auto' | 'legacy', onClose: () => void): Promise<Client> {
    const { Client } = await import('@modelcontextprotocol/client');
    const transport = await createTransport(this.settings);
    if (this.#isClosed) throw new Error('The server is shutting down.');
    const client = new Client({ name: 'rte-ai-editor', version: '1' }, { versionNegotiation: { mode } });
    this.#open.add(client);
    try {
      await client.connect(transport, { timeout: this.settings.connectTimeout });
    } catch (thrown) {
      void client.close().catch(() => {});
      this.#open.delete(client);
      throw thrown;
    }
    client.onclose = () => {
      this.#open.delete(client);
      onClose();
    };
    // A broken HTTP stream does not close the client, so its call would wait until the timeout. After any
    // error, the connection is therefore checked.
    if (this.settings.url) client.onerror = () => void (this.#isClosed || this.#check(client));
    return client;
  }

  /** Tests a connection by listing its tools, and closes it if that fails. */
  async #check(client: Client): Promise<void> {
    if (this.#checking.has(client)) return;
    this.#checking.add(client);
    await client
      .listTools(undefined, { timeout: this.settings.connectTimeout, cacheMode: 'refresh' })
      .catch((thrown: unknown) => (isExpired(thrown) ? this.#retire(client) : client.close()))
      .catch(() => {});
    this.#checking.delete(client);
  }

  /**
   * Warns once of configured tool names that the server does not have. A misspelt name in `requireApproval`
   * would let the real tool run without approval.
   */
  #warnOfUnknownNames(tools: Tool[]): void {
    if (this.#hasCheckedNames) return;
    this.#hasCheckedNames = true;
    const { allowedTools = [], requireApproval } = this.settings;
    const named = [...allowedTools, ...(Array.isArray(requireApproval) ? requireApproval : [])];
    const unknown = named.filter((name) => !tools.some((tool) => tool.name === name));
    if (unknown.length) this.logger.warn({ mcpServer: this.name, unknown }, 'MCP server has no such tools');
  }
}
