import type { Output } from '../protocol/modes/mode.js';
import type { Attachment, Message, RequestFields } from '../protocol/types.js';
import {
  type Fenced,
  attachmentView,
  commentsView,
  surroundingsOf,
  textToDiscuss,
  textToEdit,
  textToRead,
} from './material.js';
import { type Prompts, RULES, modePromptFor } from './rules.js';
import { STRUCTURE_RULES, knowsStructure } from './structure-rules.js';
import { styleGuideRules } from './style-guide.js';

export interface Prompt {
  system: string;
  messages: Message[];
  /** `text`: an answer in no set form. */
  output: Output | 'text';
  /** The reply may change formatting and structure. */
  withStructure: boolean;
  /** The images and PDFs that go with the first message. */
  files?: Attachment[];
  /** So many characters of the first message will be the same in the next request, if the text is. */
  reusable?: number;
  /** The model is known to reason with no opening tag, so nothing is shown before the closing one. */
  startsInReasoning?: boolean;
}

/** What the model gets in place of a text that is too long for it. */
export interface Instead {
  material: Fenced[];
  rules: string[];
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
  instead: Instead | undefined,
): { material: Fenced[]; rules: string[] } {
  if (output === 'text') return { material: [], rules: [] };
  if (output === 'message' && request.segments.length) {
    return {
      material: instead?.material ?? [textToDiscuss(request, withStructure)],
      rules: [withStructure ? STRUCTURE_RULES.message : RULES.messageWithEdits],
    };
  }
  if (output !== 'edit') {
    return {
      material: instead?.material ?? (request.source.trim() ? [textToRead(request)] : []),
      rules: [RULES[output]],
    };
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

/** Providers cache what two requests start with, so the material comes before the conversation about it. */
function withMaterialFirst(material: string, turns: Message[]): Message[] {
  if (!material) return turns;
  const [first, ...later] = turns;
  return first?.role === 'user'
    ? [{ role: 'user', content: paragraphs([material, first.content]) }, ...later]
    : [{ role: 'user', content: material }, ...turns];
}

/** The document and attachments go into a user turn, fenced, and never into the system prompt. */
export function buildPrompt(
  request: RequestFields,
  prompts: Prompts,
  systemSuffix?: string,
  instead?: Instead,
): Prompt {
  const mode = modePromptFor(request, prompts);
  const output = mode.output === 'edit' && !request.source.trim() ? 'text' : mode.output;
  const { earlier, instruction } = turnsOf(request);
  const withStructure =
    knowsStructure(request) && (output === 'message' || (output === 'edit' && instruction !== ''));
  const { attachments = [] } = request;
  const attached = attachments.map(attachmentView);
  const { material, rules } = briefFor(request, output, withStructure, instead);
  const tags = [...new Set([...attached, ...material].map(({ tag }) => tag))];
  const textOf = (fenced: Fenced[]) => paragraphs(fenced.map(({ text }) => text));
  // A text to edit differs from one request to the next, and belongs beside the instruction.
  const first = textOf(output === 'edit' ? attached : [...attached, ...material]);
  const content = paragraphs([
    output === 'edit' && textOf(material),
    textOf(commentsView(request)),
    instruction,
  ]);
  const files = attachments.filter(({ data }) => data);
  return {
    system: paragraphs([
      RULES.role,
      mode.task,
      tags.length > 0 && RULES.data(tags),
      attached.length > 0 && RULES.attachments,
      ...rules,
      withStructure &&
        !!request.headingLevel &&
        `The last heading before the text has level ${request.headingLevel}.`,
      ...(instead?.rules ?? []),
      styleGuideRules(request.styleGuide),
      systemSuffix,
    ]),
    messages: withMaterialFirst(first, content ? [...earlier, { role: 'user', content }] : earlier),
    output,
    withStructure,
    ...(files.length > 0 && { files }),
    // Writing to a cache costs extra, and a summary is asked for once.
    ...(first && (output === 'message' || output === 'html') && { reusable: first.length }),
  };
}
