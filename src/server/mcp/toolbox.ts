import type { Progress, Tool } from '@modelcontextprotocol/client';
import { messageOf } from '../../protocol/errors.js';
import type { ContextItem, RequestFields, ToolData } from '../../protocol/types.js';
import { untilAborted } from '../abort.js';
import { inSeconds } from '../errors.js';
import type { Logger } from '../log.js';
import type { Caller, Emit, ToolDescription, ToolOutcome, Tools } from '../resolver.js';
import type { Approvals } from './approvals.js';
import { type McpLink, isRefusal, isTimeout } from './link.js';
import { resultText } from './result-text.js';

/** The most progress notifications of one tool call that are passed to the page. */
const MOST_NOTIFICATIONS = 1000;
const LONGEST_REMARK = 500;

/** The MCP connections and settings that all requests share. */
export interface ToolServices {
  links: McpLink[];
  approvals: Approvals;
  mostCalls: number;
  logger: Logger;
}

/** The request for which tools are called. */
export interface ToolUse {
  fields: RequestFields;
  caller: Caller;
  signal: AbortSignal;
  emit: Emit;
  /** Whether the response is streamed. Only then can the page be asked to approve a tool call. */
  isLive: boolean;
}

interface Offer {
  link: McpLink;
  tool: Tool;
}

const clipped = (text: string) => text.slice(0, LONGEST_REMARK).toWellFormed();

/**
 * Picks those of the request's context items that are addressed to this tool, or to all tools of its server.
 */
function contextFor({ link, tool }: Offer, items: unknown[] = []): unknown[] {
  return items.filter((item) => {
    const { type, mcpServerName, toolName } = Object(item) as Partial<ContextItem>;
    return (
      type === 'mcp-tool-context' && mcpServerName === link.name && (toolName ?? tool.name) === tool.name
    );
  });
}

/**
 * The MCP tools as one request uses them. A failure affects only one tool call: the model is told of it, and
 * the writer gets a notice.
 */
export class Toolbox implements Tools {
  // These are `#` fields because they hold the MCP servers' secrets, and a custom resolver may log or forward
  // the request that carries this object.
  readonly #services: ToolServices;
  readonly #use: ToolUse;
  #offers: Promise<Map<string, Offer>> | undefined;
  #calls = 0;

  constructor(services: ToolServices, use: ToolUse) {
    this.#services = services;
    this.#use = use;
  }

  /** Whether the request has made as many tool calls as it may. */
  get isSpent(): boolean {
    return this.#calls >= this.#services.mostCalls;
  }

  async list(): Promise<ToolDescription[]> {
    return Array.from(await this.#offered(), ([name, { tool }]) => ({
      name,
      description: tool.description,
      inputSchema: tool.inputSchema,
    }));
  }

  async call(name: string, input: unknown): Promise<ToolOutcome> {
    const offer = (await this.#offered()).get(name);
    const { mostCalls } = this.#services;
    if (this.#calls++ >= mostCalls) {
      return this.#fail(name, 'tool-limit', `was not run: one message may make ${mostCalls} tool calls.`);
    }
    if (!offer) return this.#fail(clipped(name), 'tool-unknown', 'is not among the available tools.');
    if (typeof input !== 'object' || input === null || Array.isArray(input)) {
      return this.#fail(name, 'tool-failed', 'was not run: its input is not a JSON object.');
    }
    const objection = await this.#objection(name, offer, input);
    this.#use.signal.throwIfAborted();
    if (objection) return this.#fail(name, 'tool-declined', `was not run: ${objection}.`);
    return this.#run(name, offer, input as Record<string, unknown>);
  }

  /**
   * Lists the tools that this tenant may use, by the name `SERVER-TOOL`. The servers are asked once for each
   * request.
   */
  #offered(): Promise<Map<string, Offer>> {
    const { caller, signal, emit } = this.#use;
    const offersOf = async (link: McpLink) => {
      const tools = await link.listTools().catch(() => {
        const message = `The tool server ${link.name} is not answering, so this reply does without it.`;
        emit({ event: 'notice', data: { code: 'mcp-unavailable', message } });
        return [];
      });
      return tools.map((tool) => [`${link.name}-${tool.name}`, { link, tool }] as const);
    };
    return (this.#offers ??= untilAborted(signal, async () => {
      const links = this.#services.links.filter(
        ({ settings }) => settings.tenants?.includes(caller.tenantId) ?? true,
      );
      return new Map((await Promise.all(links.map(offersOf))).flat());
    }));
  }

  /**
   * Asks for the writer's approval if the tool needs it. Returns why the tool must not run, or `undefined` if
   * it may.
   */
  async #objection(toolName: string, { link, tool }: Offer, input: object): Promise<string | undefined> {
    const { requireApproval } = link.settings;
    if (!(Array.isArray(requireApproval) ? requireApproval.includes(tool.name) : requireApproval)) return;
    const { caller, signal, emit, isLive } = this.#use;
    if (!isLive) return 'it needs approval, which only a streamed request can ask for';
    const { approvals } = this.#services;
    const show = (id: string) => emit({ event: 'approval', data: { id, toolName, input } });
    const approved = await approvals.ask(caller, signal, show).catch(() => null);
    if (approved === null) return 'it needs approval, which could not be asked for just now';
    if (approved === undefined) return `nobody approved it within ${inSeconds(approvals.timeout / 1000)}`;
    return approved ? undefined : 'it was declined';
  }

  async #run(toolName: string, offer: Offer, input: Record<string, unknown>): Promise<ToolOutcome> {
    const { fields, caller, signal, emit } = this.#use;
    const { link, tool } = offer;
    const { timeout, maxResultBytes } = link.settings;
    const { attributes = {} } = fields;
    const show = (type: ToolData['type'], data: unknown) =>
      emit({ event: 'tool', data: { type, toolName, data, attributes } });
    let notifications = 0;
    const onprogress = ({ progress, total, message }: Progress) => {
      if (++notifications > MOST_NOTIFICATIONS) return;
      show('notification', { progress, total, message: message && clipped(message) });
    };
    const _meta = { attributes, context: contextFor(offer, fields.context), caller };
    let result;
    try {
      result = await link.callTool({ name: tool.name, arguments: input, _meta }, { signal, onprogress });
    } catch (thrown) {
      signal.throwIfAborted();
      if (isTimeout(thrown)) {
        const problem = `took too long and was stopped. It may stay silent for ${inSeconds(timeout / 1000)}.`;
        return this.#fail(toolName, 'tool-timeout', problem);
      }
      return isRefusal(thrown)
        ? this.#fail(toolName, 'tool-failed', `failed: ${clipped(messageOf(thrown))}`)
        : this.#fail(toolName, 'tool-interrupted', 'lost its connection, and may or may not have finished.');
    }
    if (Buffer.byteLength(JSON.stringify(result)) > maxResultBytes) {
      const problem = `gave more than ${maxResultBytes.toLocaleString('en')} bytes, so its result was left out.`;
      return this.#fail(toolName, 'tool-result-too-large', problem);
    }
    const isError = result.isError === true;
    this.#services.logger.info({ ...caller, toolName, isError }, 'tool called');
    show('result', result);
    return { text: resultText(result), isError, result };
  }

  #fail(toolName: string, code: string, problem: string): ToolOutcome {
    const message = `The tool ${toolName} ${problem}`;
    // With these two codes, the name may be any text that the model made up, so it is kept out of the log.
    const isKnown = !['tool-unknown', 'tool-limit'].includes(code);
    this.#services.logger.warn({ ...this.#use.caller, ...(isKnown && { toolName }), code }, 'tool failed');
    this.#use.emit({ event: 'notice', data: { code, message, toolName } });
    return { text: message, isError: true };
  }
}
