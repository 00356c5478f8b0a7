import type { Attachment, RequestFields, Segment } from '../protocol/types.js';
import { segmentText, structureView } from './structure-view.js';

/** Characters on each side of an edited passage: enough for its sentence and tone, at little cost. */
const SURROUNDINGS = 600;
/** Only this much is searched for: a long needle in repetitive text takes quadratic time. */
const OPENING = 200;

/** Text of the writer's, between tags that it cannot close. */
export interface Fenced {
  tag: string;
  text: string;
}

export function fence(name: string, content: string): Fenced {
  const taken = new Set(content.toLowerCase().match(new RegExp(`(?<=</\\s{0,9})${name}(?:-\\d+)?`, 'g')));
  let tag = name;
  for (let count = 2; taken.has(tag); count++) tag = `${name}-${count}`;
  return { tag, text: `<${tag}>\n${content}\n</${tag}>` };
}

/** Wording needs no facts about a segment, but a chat must tell the sections apart. */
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
    withStructure ? structureView(request) : segments.length ? segmentsView(request, false) : source,
  );
}

/** What stands before and after the text, if its place in the document is certain. */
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

/** The scope that the writer chose, whole: it is never cut to fit. */
export function textToRead({ scope, source }: RequestFields, content = source): Fenced {
  return fence(scope === 'selection' ? 'selection' : 'document', content);
}

/** The same as segments, for a reply that may also propose edits. */
export function textToDiscuss(request: RequestFields, withStructure: boolean): Fenced {
  return textToRead(request, withStructure ? structureView(request) : segmentsView(request, true));
}

/** Some of a request's segments, as a chat sees them. */
export function excerptView(request: RequestFields, segments: Segment[], withStructure: boolean): string {
  if (!withStructure) return segmentsView({ ...request, segments }, true);
  const isAtStart = segments[0] === request.segments[0];
  return structureView({
    ...request,
    segments,
    images: request.images?.filter(({ after }) => after || isAtStart),
  });
}

/** A file's name is the writer's material as much as its content is. */
export function attachmentView({ name, text }: Attachment): Fenced {
  return fence(
    'attachment',
    `File ${JSON.stringify(name)}${text === undefined ? ', which is attached as it is.' : `:\n${text}`}`,
  );
}

/** One line of JSON for each, so that no comment can pass for another. */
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
