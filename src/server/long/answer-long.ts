import { type Substitute, type Prompt, buildPrompt } from '../../prompts/build-prompt.js';
import { outlineOf } from '../../prompts/long/outline.js';
import { DOCUMENT_TOOLS, LONG_RULES } from '../../prompts/long/rules.js';
import { fence } from '../../prompts/material.js';
import { modePromptFor } from '../../prompts/rules.js';
import { invalidReply } from '../../protocol/response.js';
import type { AiResponse, RequestFields } from '../../protocol/types.js';
import { type Toolset, converse } from '../providers/converse.js';
import { type ModelCalls, promptTokens } from '../providers/model-calls.js';
import { RejectedError } from '../providers/provider-errors.js';
import { leastForReply } from '../providers/token-budget.js';
import { estimateTokens } from '../providers/token-estimate.js';
import { DocumentTools } from './document-tools.js';
import { LongText } from './long-text.js';
import { takeNotes } from './notes.js';

/** In tokens. With less than this for the text, no way of reading it is of use. */
const LEAST_ROOM = 800;
const LARGEST_OUTLINE = 12_000;
/** How Ollama, vLLM, llama.cpp and gateways say that a model cannot call tools. */
const NO_TOOLS = /\btools?\b|tool.(?:choice|use|call)|function.call/i;

const TOO_LONG = 'The text is too long for this model to take at once';
const NOTHING: Substitute = { material: [], rules: [] };

/** A request whose text does not fit the model's context. */
export class LongAnswer {
  readonly #fields: RequestFields;
  readonly #text: LongText;
  /** The tokens that are left for the text, beside the rules, the conversation, the tools and the reply. */
  readonly #room: number;
  readonly #forgotten: number;

  constructor(
    private readonly calls: ModelCalls,
    fields: RequestFields,
    private readonly whole: Prompt,
    private readonly others: Toolset,
  ) {
    const messages = [...fields.messages];
    const historyTokens = () => estimateTokens(messages.map(({ content }) => content).join('\n'));
    // The latest turn may be the question itself, or the draft that is being refined.
    while (messages.length > 2 && historyTokens() > calls.context / 5) messages.splice(0, 2);
    this.#forgotten = fields.messages.length - messages.length;
    this.#fields = { ...fields, messages };
    this.#text = new LongText(fields, whole.withStructure);
    const tools = whole.output === 'message' ? JSON.stringify([DOCUMENT_TOOLS, others.offered]) : '';
    const taken =
      promptTokens({ prompt: this.#promptWith(NOTHING) }) + estimateTokens(tools + LONG_RULES.outline(''));
    this.#room = Math.floor((calls.context - leastForReply(calls.context) - taken) * 0.95);
  }

  get isPossible(): boolean {
    return this.#room >= LEAST_ROOM;
  }

  async answer(): Promise<AiResponse> {
    const response = await (this.whole.output === 'message'
      ? this.#withTools().catch((error) => this.#withoutTools(error))
      : this.#fromNotes(false));
    const { seen } = this.#text;
    const isUnread = ({ id }: { id: string }) => this.#text.placeOf(id) !== undefined && !seen.has(id);
    if (response.segments?.some(isUnread))
      throw invalidReply('it rewrites a passage that the model has not read');
    if (this.#forgotten)
      this.#tell(
        'history-left-out',
        `The ${this.#forgotten} oldest messages did not fit the model’s context, and were left out.`,
      );
    return response;
  }

  async #withTools(): Promise<AiResponse> {
    const { calls, others } = this;
    const { segments, seen } = this.#text;
    const { text, shown } = outlineOf(
      segments,
      (text) => estimateTokens(text) <= Math.min(this.#room * 0.35, LARGEST_OUTLINE),
    );
    // A plain heading is in the outline just as it is in the text.
    for (const { id, text: words } of shown.map(({ from }) => segments[from]!))
      if (`${text}\n`.includes(`# ${words}\n`)) seen.add(id);
    const known = seen.size;
    const outline = fence('outline', text);
    const room = this.#room - estimateTokens(text);
    const own = new DocumentTools(calls, this.#text, room);
    const response = await converse(
      calls,
      this.#fields,
      this.#promptWith({ material: [outline], rules: [LONG_RULES.outline(outline.tag)] }),
      {
        offered: [...DOCUMENT_TOOLS, ...others.offered],
        tools: {
          call: (name, input) => (own.has(name) ? own : others.tools).call(name, input),
          get isSpent() {
            return own.isSpent || (others.offered.length > 0 && others.tools.isSpent);
          },
        },
        roomForResults: room,
        onRound: () => own.startRound(),
      },
    );
    const read = `${seen.size - known} of its ${segments.length.toLocaleString('en')} passages`;
    if (own.hasSkimmed) this.#tellOfNotes();
    else this.#tell('read-excerpts', `${TOO_LONG}, so it read the outline and ${read}.`);
    return response;
  }

  #withoutTools(error: unknown): Promise<AiResponse> {
    if (!(error instanceof RejectedError && error.match(NO_TOOLS)) || !this.calls.canStartOver) throw error;
    return this.#fromNotes(this.#fields.segments.length > 0);
  }

  /** `withIds`: the reply may edit, so it also gets the segments that the notes name. */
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
    const instead = { material: [notes], rules: [LONG_RULES.notes(notes.tag)] };
    if (withIds) {
      const named = notes.text.match(/\w(?:[\w.:]*\w)?/g)?.flatMap((word) => text.placeOf(word) ?? []);
      const excerpts = fence(
        'excerpts',
        text.show([...new Set(named)], this.#room - estimateTokens(notes.text)).view,
      );
      instead.material.push(excerpts);
      instead.rules.push(LONG_RULES.excerpts(excerpts.tag));
    }
    const response = await converse(calls, fields, this.#promptWith(instead));
    this.#tellOfNotes();
    return response;
  }

  #promptWith(instead: Substitute): Prompt {
    const { prompts, systemSuffix } = this.calls.settings;
    return buildPrompt(this.#fields, prompts, systemSuffix, instead);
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
