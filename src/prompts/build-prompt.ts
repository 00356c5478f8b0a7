import type { Output } from '../protocol/modes/mode.js';
import type { Message, RequestFields } from '../protocol/types.js';
import { type Fenced, surroundingsOf, textToDiscuss, textToEdit, textToRead } from './material.js';
import { type Prompts, RULES, modePromptFor } from './rules.js';
import { STRUCTURE_RULES, knowsStructure } from './structure-rules.js';

export interface Prompt {
  system: string;
  messages: Message[];
  /** `text`: an answer in no set form. */
  output: Output | 'text';
  /** The reply may change formatting and structure. */
  withStructure: boolean;
}

const paragraphs = (parts: (string | false | undefined)[]) => parts.filter(Boolean).join('\n\n');

/** Clients differ in whether `messages` ends with the current turn. */
function turnsOf({ messages, prompt }: RequestFields): { earlier: Message[]; instruction: string } {
  // Some providers refuse an empty turn.
  const turns = messages.filter(({ content }) => content.trim());
  const last = turns.at(-1);
  const instruction = prompt.trim();
  return last?.role === 'user' && (!instruction || instruction === last.content.trim())
    ? { earlier: turns.slice(0, -1), instruction: last.content }
    : { earlier: turns, instruction };
}

function briefFor(
  request: RequestFields,
  output: Prompt['output'],
  withStructure: boolean,
): { material: Fenced[]; rules: string[] } {
  if (output === 'text') return { material: [], rules: [] };
  if (output === 'message' && request.segments.length) {
    return {
      material: [textToDiscuss(request, withStructure)],
      rules: [withStructure ? STRUCTURE_RULES.message : RULES.messageWithEdits],
    };
  }
  if (output !== 'edit') {
    return { material: request.source.trim() ? [textToRead(request)] : [], rules: [RULES[output]] };
  }
  const material = [textToEdit(request, withStructure)];
  const rules = [
    RULES.edit,
    withStructure ? STRUCTURE_RULES.edit : request.segments.length ? RULES.segments : RULES.wholeText,
  ];
  const around = surroundingsOf(request);
  return around
    ? { material: [around, ...material], rules: [RULES.surroundings(around.tag), ...rules] }
    : { material, rules };
}

/** The document goes only into the last user turn, fenced, and never into the system prompt. */
export function buildPrompt(request: RequestFields, prompts: Prompts, systemSuffix?: string): Prompt {
  const mode = modePromptFor(request, prompts);
  const output = mode.output === 'edit' && !request.source.trim() ? 'text' : mode.output;
  const { earlier, instruction } = turnsOf(request);
  const withStructure =
    knowsStructure(request) && (output === 'message' || (output === 'edit' && instruction !== ''));
  const { material, rules } = briefFor(request, output, withStructure);
  const dataRule = material.length > 0 && RULES.data(material.map(({ tag }) => tag));
  const content = paragraphs([...material.map(({ text }) => text), instruction]);
  return {
    system: paragraphs([RULES.role, mode.task, dataRule, ...rules, systemSuffix]),
    messages: content ? [...earlier, { role: 'user', content }] : earlier,
    output,
    withStructure,
  };
}
