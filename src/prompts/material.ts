// Writes the writer's material into a prompt: the text, its surroundings, attachments and comments.

import type { Attachment, RequestFields, Segment } from '../protocol/types.js';
import { segmentText, structureView } from './structure-view.js';
import { type Described, itemsOf, sizeOfHtml } from './view-items.js';

/**
 * How many characters are shown on each side of the text to edit. This is enough to show its sentence and
 * tone, and costs few tokens.
 */
const SURROUNDINGS = 600;
/**
 * How many characters of the text are used to find it in the document. Searching for all of it could take
 * quadratic time in a repetitive document.
 */
const OPENING = 200;

/** Up to this many characters of HTML are shown with the text. For more, the model asks for what it needs. */
const HTML_AT_ONCE = { document: 8000, selection: 30_000 };

export const showsHtmlAtOnce = (request: Described & Pick<RequestFields, 'scope'>) =>
  sizeOfHtml(request) <= HTML_AT_ONCE[request.scope];

/** Untrusted text wrapped in a pair of tags. `tag` is their name, and `text` includes them. */
export interface Fenced {
  tag: string;
  text: string;
}

/**
 * Wraps content in tags of this name. If the content has such a closing tag itself, the name gets a number,
 * so that the content cannot end the wrapper early.
 */
export function fence(name: string, content: string): Fenced {
  const taken = new Set(content.toLowerCase().match(new RegExp(`(?<=</\\s{0,9})${name}(?:-\\d+)?`, 'g')));
  let tag = name;
  for (let count = 2; taken.has(tag); count++) tag = `${name}-${count}`;
  return { tag, text: `<${tag}>\n${content}\n</${tag}>` };
}

/**
 * Lists the segments with their ids. `withKinds` adds each one's kind, such as heading: a chat needs that to
 * tell sections apart, and rewording does not.
 */
function segmentsView({ segments }: RequestFields, withKinds: boolean): string {
  const kindOf = ({ kind }: Segment) => (withKinds && kind ? ` kind="${kind}"` : '');
  return segments
    .map((segment) => `<segment id="${segment.id}"${kindOf(segment)}>${segmentText(segment)}</segment>`)
    .join('\n');
}

export function textToEdit(request: RequestFields, withStructure: boolean): Fenced {
  const { segments, source } = request;
  return fence(
    'document',
    withStructure
      ? structureView(request, showsHtmlAtOnce(request))
      : segments.length
        ? segmentsView(request, false)
        : source,
  );
}

/**
 * Returns the text before and after the text to edit. Returns `undefined` if there is none, or if the text's
 * place in the document is not certain.
 */
export function surroundingsOf({ source, documentText }: RequestFields): Fenced | undefined {
  const opening = source.slice(0, OPENING);
  const start = documentText.indexOf(opening);
  const isPlaced =
    start >= 0 && documentText.startsWith(source, start) && !documentText.includes(opening, start + 1);
  if (!isPlaced) return undefined;
  const end = start + source.length;
  const before = documentText.slice(Math.max(0, start - SURROUNDINGS), start);
  const after = documentText.slice(end, end + SURROUNDINGS);
  if (!(before + after).trim()) return undefined;
  return fence('surroundings', `${before}[THE TEXT]${after}`.toWellFormed());
}

/** Wraps the whole selection or document for the model to read. The text is never shortened here. */
export function textToRead({ scope, source }: RequestFields, content = source): Fenced {
  return fence(scope === 'selection' ? 'selection' : 'document', content);
}

/** Wraps the text as segments with ids, so that a chat reply can also propose edits to it. */
export function textToDiscuss(request: RequestFields, withStructure: boolean): Fenced {
  return textToRead(
    request,
    withStructure ? structureView(request, showsHtmlAtOnce(request)) : segmentsView(request, true),
  );
}

/** Shows some of a request's segments in the same notation that a chat gets for the whole text, with their HTML. */
export function excerptView(request: RequestFields, segments: Segment[], withStructure: boolean): string {
  if (!withStructure) return segmentsView({ ...request, segments }, true);
  const isAtStart = segments[0] === request.segments[0];
  const items = itemsOf({ ...request, segments });
  return structureView(
    request,
    true,
    isAtStart ? items : items.slice(items.findIndex(({ type }) => type === 'segment')),
  );
}

/**
 * Wraps an attached file. Its name goes inside the tags too, because the name is as untrusted as the content.
 */
export function attachmentView({ name, text }: Attachment): Fenced {
  return fence(
    'attachment',
    `File ${JSON.stringify(name)}${text === undefined ? ', which is attached as it is.' : `:\n${text}`}`,
  );
}

/**
 * Wraps the comments, each as one line of JSON, so that the text of one comment cannot pose as another
 * comment.
 */
export function commentsView({ comments = [] }: RequestFields): Fenced[] {
  const lines = comments.map(({ segments, quote, text, replies }) =>
    JSON.stringify({
      segments,
      quote,
      comment: text,
      ...(replies.length && { replies: replies.map((reply) => reply.text) }),
    }),
  );
  return lines.length ? [fence('comments', lines.join('\n'))] : [];
}
