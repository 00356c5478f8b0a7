import { untaggedText } from '../../edits/document/tags.js';
import { sectionsOf } from '../../prompts/long/outline.js';
import { DOCUMENT_TOOLS } from '../../prompts/long/rules.js';
import { searchIn } from '../../prompts/long/search.js';
import type { ModelCalls } from '../providers/model-calls.js';
import { estimateTokens } from '../providers/tokens.js';
import type { ToolOutcome } from '../resolver.js';
import { type LongText, chunksOf } from './long-text.js';
import { takeNotes } from './notes.js';

const MOST_CALLS = 20;
const MOST_MATCHES = 12;
/** The most tokens that one tool result may have, however large the context is. */
const LARGEST_READING = 16_000;
/** The tokens that are reserved for the sentence that tells the model what a result leaves out. */
const FOR_REMARK = 60;

type Input = Partial<Record<'from' | 'to' | 'query' | 'task', unknown>>;

const succeeded = (...texts: (string | false)[]): ToolOutcome => ({
  text: texts.filter(Boolean).join('\n'),
  isError: false,
});
const refused = (text: string): ToolOutcome => ({ text, isError: true });

/** Runs the tools with which a model reads, searches and skims a text that is too long for its context. */
export class DocumentTools {
  /** Whether the model has called `skim_document`, which takes notes on the whole text. */
  hasSkimmed = false;
  #calls = 0;
  /** How many more tokens the results of the current round of tool calls may take. */
  #left = 0;
  #search: ReturnType<typeof searchIn> | undefined;

  constructor(
    private readonly calls: ModelCalls,
    private readonly text: LongText,
    /** How many tokens all tool results in the prompt may take together. */
    private readonly room: number,
  ) {}

  get isSpent(): boolean {
    return this.#calls >= MOST_CALLS;
  }

  has(name: string): boolean {
    return DOCUMENT_TOOLS.some((tool) => tool.name === name);
  }

  /**
   * Resets the budget for a new round of tool calls. The results of earlier rounds are dropped from the
   * prompt if the room is needed.
   */
  startRound(): void {
    this.#left = this.room;
  }

  async call(name: string, given: unknown): Promise<ToolOutcome> {
    const input = Object(given) as Input;
    const tokens = Math.floor(Math.min(this.room / 2, this.#left, LARGEST_READING)) - FOR_REMARK;
    if (this.#calls++ >= MOST_CALLS)
      return refused('No more can be read for this reply. Answer with what you have.');
    if (tokens < Math.min(this.room, LARGEST_READING) / 5)
      return refused('There is no room for more at once. Ask again in your next step.');
    const outcome =
      name === 'read_document'
        ? this.#read(input, tokens)
        : name === 'search_document'
          ? this.#find(input, tokens)
          : await this.#skim(input, tokens);
    this.#left -= estimateTokens(outcome.text);
    return outcome;
  }

  #read({ from: first, to: last }: Input, tokens: number): ToolOutcome {
    this.calls.emit({ event: 'progress', data: { step: 'reading' } });
    const { text } = this;
    const { segments } = text;
    // A model may pass a whole range as `from`, written as in the outline: `s4-s9`.
    const range = typeof first === 'string' && text.placeOf(first) === undefined ? first.split('-') : [first];
    const [from, end] = [text.placeOf(range[0]), last || range[1]];
    const to = end ? text.placeOf(end) : sectionsOf(segments).find(({ to }) => to >= from!)?.to;
    if (from === undefined || to === undefined || to < from)
      return refused(
        `"from" and "to" must be ids of segments, in order, from ${segments[0]!.id} to ${segments.at(-1)!.id}.`,
      );
    const { view, count } = text.show(
      Array.from({ length: to - from + 1 }, (_place, at) => from + at),
      tokens,
    );
    const next = from + Math.max(count, 1);
    return succeeded(
      view || this.#openingOf(from, tokens),
      next <= to && `That is all that fits. The rest starts at ${segments[next]!.id}.`,
    );
  }

  #find({ query }: Input, tokens: number): ToolOutcome {
    this.calls.emit({ event: 'progress', data: { step: 'searching' } });
    if (typeof query !== 'string' || !query.trim()) return refused('"query" must be some words.');
    const found = (this.#search ??= searchIn(this.text.segments))(query);
    if (!found.length) return succeeded('No segment has any of these words.');
    const { view, count } = this.text.show(found.slice(0, MOST_MATCHES), tokens);
    const others = found.length - Math.max(count, 1);
    return succeeded(
      view || this.#openingOf(found[0]!, tokens),
      others > 0 && `${others} more segments match less well.`,
    );
  }

  async #skim({ task }: Input, room: number): Promise<ToolOutcome> {
    if (typeof task !== 'string' || !task.trim()) return refused('"task" must say what the notes are for.');
    // A skim sends the whole text to the model, so it is allowed only once for each reply.
    if (this.hasSkimmed)
      return refused('The text can be skimmed once for each reply. Read or search it instead.');
    this.hasSkimmed = true;
    return succeeded(await takeNotes(this.calls, this.text.plain(true), { task, room, withIds: true }));
  }

  /** Returns the start of a segment that is too long to fit into a result. */
  #openingOf(place: number, tokens: number): string {
    const segment = this.text.segments[place]!;
    const [opening] = chunksOf(untaggedText([segment]), tokens);
    return `${segment.id} is too long to show whole or to edit. A skim reads all of it. It starts:\n${opening}`;
  }
}
