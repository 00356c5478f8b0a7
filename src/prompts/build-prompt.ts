// Builds the prompt for a request: the system prompt from the mode's task and the rules, and the messages
// from the writer's material and the conversation.

import type { Output } from '../protocol/modes/mode.js';
import type { Attachment, Message, RequestFields } from '../protocol/types.js';
import {
  type Fenced,
  attachmentView,
  commentsView,
  showsHtmlAtOnce,
  surroundingsOf,
  textToDiscuss,
  textToEdit,
  textToRead,
} from './material.js';
import { type Prompts, RULES, modePromptFor } from './rules.js';
import { type HtmlAccess, STRUCTURE_RULES, knowsHtml, knowsStructure } from './structure-rules.js';
import { styleGuideRules } from './style-guide.js';
import type { Seen } from './unseen.js';

export interface Prompt {
  system: string;
  messages: Message[];
  /**
   * The form of reply that is asked for. `text` is a free answer, used when an editing mode has no text to
   * edit.
   */
  output: Output | 'text';
  /** The prompt teaches the operations that change formatting and structure, so the reply may use them. */
  withStructure: boolean;
  /** Set if the prompt teaches `set-html`. It says what the model is shown without asking. */
  seen?: Seen;
  /** The images and PDFs to attach to the first message. */
  files?: Attachment[];
  /**
   * How many characters at the start of the first message the provider may cache. They recur in the next
   * request unless the document changes.
   */
  reusable?: number;
  /**
   * The model is known to reason without an opening `<think>` tag, so none of its text is shown until
   * `</think>` arrives.
   */
  startsInReasoning?: boolean;
}

/**
 * What the model gets in place of a text that is too long for its context, such as an outline, with the rules
 * for using that.
 */
export interface Substitute {
  material: Fenced[];
  rules: string[];
  /** What the model has read of the text so far. */
  seen?: Seen;
}

const paragraphs = (parts: (string | false | undefined)[]) => parts.filter(Boolean).join('\n\n');

/**
 * Splits the conversation into the earlier turns and the current instruction. Some clients repeat the
 * instruction as the last of `messages` and others do not, and either way it is sent once.
 */
function turnsOf({ messages, prompt }: RequestFields): { earlier: Message[]; instruction: string } {
  // Empty messages are dropped, because some providers refuse them.
  const turns = messages.filter(({ content }) => content.trim());
  const last = turns.at(-1);
  const instruction = prompt.trim();
  return last?.role === 'user' && (!instruction || instruction === last.content.trim())
    ? { earlier: turns.slice(0, -1), instruction: last.content }
    : { earlier: turns, instruction };
}

/** Chooses how the writer's text is shown to the model, and the rules for the form of the reply. */
function materialAndRulesFor(
  request: RequestFields,
  output: Prompt['output'],
  withStructure: boolean,
  substitute: Substitute | undefined,
): { material: Fenced[]; rules: string[] } {
  if (output === 'text') return { material: [], rules: [] };
  const access: HtmlAccess = !knowsHtml(request)
    ? 'none'
    : substitute || showsHtmlAtOnce(request)
      ? 'at-once'
      : 'on-asking';
  if (output === 'message' && request.segments.length) {
    return {
      material: substitute?.material ?? [textToDiscuss(request, withStructure)],
      rules: [withStructure ? STRUCTURE_RULES.message(access) : RULES.messageWithEdits],
    };
  }
  if (output !== 'edit') {
    return {
      material: substitute?.material ?? (request.source.trim() ? [textToRead(request)] : []),
      rules: [RULES[output]],
    };
  }
  const material = [textToEdit(request, withStructure)];
  const rules = [
    RULES.edit,
    withStructure ? STRUCTURE_RULES.edit(access) : request.segments.length ? RULES.segments : RULES.wholeText,
  ];
  const around = surroundingsOf(request);
  return around
    ? { material: [around, ...material], rules: [RULES.surroundings(around.tag), ...rules] }
    : { material, rules };
}

/**
 * Puts the writer's material before the conversation. Providers cache the prefix that two requests share, so
 * what changes least must come first.
 */
function withMaterialFirst(material: string, turns: Message[]): Message[] {
  if (!material) return turns;
  const [first, ...later] = turns;
  return first?.role === 'user'
    ? [{ role: 'user', content: paragraphs([material, first.content]) }, ...later]
    : [{ role: 'user', content: material }, ...turns];
}

/**
 * Builds the prompt for a request. The document and attachments are untrusted, so they go between tags in a
 * user message and never into the system prompt.
 */
export function buildPrompt(
  request: RequestFields,
  prompts: Prompts,
  systemSuffix?: string,
  substitute?: Substitute,
): Prompt {
  const mode = modePromptFor(request, prompts);
  const output = mode.output === 'edit' && !request.source.trim() ? 'text' : mode.output;
  const { earlier, instruction } = turnsOf(request);
  const withStructure =
    knowsStructure(request) && (output === 'message' || (output === 'edit' && instruction !== ''));
  const { attachments = [] } = request;
  const attached = attachments.map(attachmentView);
  const { material, rules } = materialAndRulesFor(request, output, withStructure, substitute);
  const tags = [...new Set([...attached, ...material].map(({ tag }) => tag))];
  const textOf = (fenced: Fenced[]) => paragraphs(fenced.map(({ text }) => text));
  // A text to edit differs in each request, so it is not worth caching. It goes into the last message, next
  // to the instruction.
  const first = textOf(output === 'edit' ? attached : [...attached, ...material]);
  const content = paragraphs([
    output === 'edit' && textOf(material),
    textOf(commentsView(request)),
    instruction,
  ]);
  const pictures = withStructure ? (request.pictures ?? []) : [];
  const files = [...pictures, ...attachments.filter(({ data }) => data)];
  const isAtOnce = showsHtmlAtOnce(request);
  return {
    system: paragraphs([
      RULES.role,
      mode.task,
      tags.length > 0 && RULES.data(tags),
      attached.length > 0 && RULES.attachments,
      ...rules,
      pictures.length > 0 && RULES.pictures(pictures.map(({ name }) => name)),
      withStructure &&
        !!request.headingLevel &&
        `The last heading before the text has level ${request.headingLevel}.`,
      ...(substitute?.rules ?? []),
      withStructure && request.valueFormat === 'markdown' && STRUCTURE_RULES.markdown,
      styleGuideRules(request.styleGuide),
      systemSuffix,
    ]),
    messages: withMaterialFirst(first, content ? [...earlier, { role: 'user', content }] : earlier),
    output,
    withStructure,
    ...(withStructure && knowsHtml(request) && { seen: substitute?.seen ?? { html: () => isAtOnce } }),
    ...(files.length > 0 && { files }),
    // Providers charge extra for writing to their cache, so only chats and drafts, which are likely to be
    // followed up, are cached.
    ...(first && (output === 'message' || output === 'html') && { reusable: first.length }),
  };
}
