import { type Prompt, type Substitute, buildPrompt } from '../../prompts/build-prompt.js';
import { outlineOf } from '../../prompts/long/outline.js';
import { DOCUMENT_TOOLS, LONG_RULES } from '../../prompts/long/rules.js';
import { fence } from '../../prompts/material.js';
import { modePromptFor } from '../../prompts/rules.js';
import { invalidReply } from '../../protocol/response.js';
import type { AiResponse, RequestFields } from '../../protocol/types.js';
import { type Toolset, converse } from '../providers/converse.js';
import { type ModelCalls, promptTokens } from '../providers/model-calls.js';
import { RejectedError } from '../providers/provider-errors.js';
import { estimateTokens, leastForReply } from '../providers/tokens.js';
import { DocumentTools } from './document-tools.js';
import { LongText } from './long-text.js';
import { takeNotes } from './notes.js';

/**
 * The fewest tokens that must be left for the text. With less room, neither an outline nor notes would be
 * useful.
 */
const LEAST_ROOM = 800;
/** The most tokens that the outline may take. */
const LARGEST_OUTLINE = 12_000;
/** Matches the errors with which Ollama, vLLM, llama.cpp and gateways say that a model cannot call tools. */
const NO_TOOLS = /\btools?\b|tool.(?:choice|use|call)|function.call/i;

const TOO_LONG = 'The text is too long for this model to take at once';
const NOTHING: Substitute = { material: [], rules: [] };

/**
 * Answers a request whose text does not fit the model's context. In a chat, the model gets an outline and
 * tools to read and search the text. For other requests, and for a model without tools, it first takes notes
 * on each part and then answers from those.
 */
export class LongAnswer {
  readonly #fields: RequestFields;
  readonly #text: LongText;
  /** The tokens that are left for the text after the rules, the conversation, the tools and the reply. */
  readonly #room: number;
  /** How many of the oldest messages were dropped to make room. */
  readonly #droppedMessages: number;

  constructor(
    private readonly calls: ModelCalls,
    fields: RequestFields,
    private readonly fullPrompt: Prompt,
    private readonly mcpTools: Toolset,
  ) {
    const messages = [...fields.messages];
    const historyTokens = () => estimateTokens(messages.map(({ content }) => content).join('\n'));
    // The oldest messages are dropped until the conversation takes a fifth of the context at most. The last
    // ones always stay, because they may hold the question or the draft that is being refined.
    while (messages.length > 2 && historyTokens() > calls.context / 5) messages.splice(0, 2);
    this.#droppedMessages = fields.messages.length - messages.length;
    this.#fields = { ...fields, messages };
    this.#text = new LongText(fields, fullPrompt.withStructure);
    const tools = fullPrompt.output === 'message' ? JSON.stringify([DOCUMENT_TOOLS, mcpTools.offered]) : '';
    const taken =
      promptTokens({ prompt: this.#promptWith(NOTHING) }) + estimateTokens(tools + LONG_RULES.outline(''));
    this.#room = Math.floor((calls.context - leastForReply(calls.context) - taken) * 0.95);
  }

  /** Whether enough of the context is left to read the text in parts. */
  get isPossible(): boolean {
    return this.#room >= LEAST_ROOM;
  }

  async answer(): Promise<AiResponse> {
    const response = await (this.fullPrompt.output === 'message'
      ? this.#withTools().catch((error) => this.#withoutTools(error))
      : this.#fromNotes(false));
    const { seen } = this.#text;
    const isUnread = ({ id }: { id: string }) => this.#text.placeOf(id) !== undefined && !seen.has(id);
    if (response.segments?.some(isUnread))
      throw invalidReply('it rewrites a passage that the model has not read');
    if (this.#droppedMessages)
      this.#tell(
        'history-left-out',
        `The ${this.#droppedMessages} oldest messages did not fit the model’s context, and were left out.`,
      );
    return response;
  }

  async #withTools(): Promise<AiResponse> {
    const { calls, mcpTools } = this;
    const { segments, seen } = this.#text;
    const { text, shown } = outlineOf(
      segments,
      (text) => estimateTokens(text) <= Math.min(this.#room * 0.35, LARGEST_OUTLINE),
    );
    // A heading that appears in the outline exactly as in the text counts as read, so the model may rewrite
    // it.
    for (const { id, text: words } of shown.map(({ from }) => segments[from]!))
      if (`${text}\n`.includes(`# ${words}\n`)) seen.add(id);
    const known = seen.size;
    const outline = fence('outline', text);
    const room = this.#room - estimateTokens(text);
    const documentTools = new DocumentTools(calls, this.#text, room);
    const response = await converse(
      calls,
      this.#fields,
      this.#promptWith({ material: [outline], rules: [LONG_RULES.outline(outline.tag)] }),
      {
        offered: [...DOCUMENT_TOOLS, ...mcpTools.offered],
        tools: {
          call: (name, input) => (documentTools.has(name) ? documentTools : mcpTools.tools).call(name, input),
          get isSpent() {
            return documentTools.isSpent || (mcpTools.offered.length > 0 && mcpTools.tools.isSpent);
          },
        },
        roomForResults: room,
        onRound: () => documentTools.startRound(),
      },
    );
    const read = `${seen.size - known} of its ${segments.length.toLocaleString('en')} passages`;
    if (documentTools.hasSkimmed) this.#tellOfNotes();
    else this.#tell('read-excerpts', `${TOO_LONG}, so it read the outline and ${read}.`);
    return response;
  }

  /**
   * Falls back to notes if the error says that the model cannot call tools, and nothing has been shown yet.
   * Any other error is rethrown.
   */
  #withoutTools(error: unknown): Promise<AiResponse> {
    if (!(error instanceof RejectedError && error.match(NO_TOOLS)) || !this.calls.canStartOver) throw error;
    return this.#fromNotes(this.#fields.segments.length > 0);
  }

  /**
   * Has the model take notes on every part of the text, and then answer from them. With `withIds` the reply
   * may edit, so the model also gets the segments that its notes name.
   */
  async #fromNotes(withIds: boolean): Promise<AiResponse> {
    const { calls } = this;
    const fields = this.#fields;
    const text = this.#text;
    const asked = fields.messages.filter(({ role }) => role === 'user').map(({ content }) => content);
    const task = [modePromptFor(fields, calls.settings.prompts).task, ...asked.slice(-2), fields.prompt]
      .filter(Boolean)
      .join('\n');
    const room = Math.floor(this.#room * (withIds ? 0.5 : 1));
    const notes = fence('notes', await takeNotes(calls, text.plain(withIds), { task, room, withIds }));
    const substitute = { material: [notes], rules: [LONG_RULES.notes(notes.tag)] };
    if (withIds) {
      const named = notes.text.match(/\w(?:[\w.:]*\w)?/g)?.flatMap((word) => text.placeOf(word) ?? []);
      const excerpts = fence(
        'excerpts',
        text.show([...new Set(named)], this.#room - estimateTokens(notes.text)).view,
      );
      substitute.material.push(excerpts);
      substitute.rules.push(LONG_RULES.excerpts(excerpts.tag));
    }
    const response = await converse(calls, fields, this.#promptWith(substitute));
    this.#tellOfNotes();
    return response;
  }

  #promptWith(substitute: Substitute): Prompt {
    const { prompts, systemSuffix } = this.calls.settings;
    return buildPrompt(this.#fields, prompts, systemSuffix, { ...substitute, seen: this.#text.sight });
  }

  #tellOfNotes(): void {
    this.#tell(
      'read-in-parts',
      `${TOO_LONG}, so it read all of it part by part, and answered from its notes.`,
    );
  }

  #tell(code: string, message: string): void {
    this.calls.emit({ event: 'notice', data: { code, message } });
  }
}
