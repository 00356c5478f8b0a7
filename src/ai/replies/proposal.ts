import { insertBeside, insertChange, placeChange } from '../../edits/reply/block-changes.js';
import type { Change } from '../../edits/changes/change.js';
import { type Passage, proseOf } from '../../edits/document/passage.js';
import { cleanText } from '../../edits/reply/reply-text.js';
import { type Work, inSlices } from '../../edits/work.js';
import { RteError } from '../../protocol/errors.js';
import { assertUsable, invalidReply } from '../../protocol/response.js';
import type { Action, AiResponse, Operation, Target } from '../../protocol/types.js';
import type { CapturedScope } from '../requests/fields.js';
import type { JobContext } from '../requests/job.js';
import { type ReplyBody, bodyOfSegments, bodyOfText } from './body.js';

/** One thing that a response asks for. */
export interface Step {
  operation: Operation;
  /** What it would do to the text. None for a step that opens a panel or belongs to the page. */
  changes: Change[];
  isCustom: boolean;
  isDone: boolean;
}

/** A response, checked and worked out against the text that was sent. */
export interface Proposal {
  response: AiResponse;
  captured: CapturedScope;
  steps: Step[];
  /** The passages that its changes are about. */
  passages: Passage[];
  /** Its main text, which a writer may put to another use than the one asked for. */
  body?: ReplyBody;
}

interface Reading extends JobContext {
  captured: CapturedScope;
  action: Action;
  passages: Passage[];
}

const TEXT_OPERATIONS = ['preview-suggestion', 'replace-selection', 'replace-document', 'insert-below'];

/** The change that adds a body below the passages: at the very end, if they are the whole document. */
export function insertBelow(
  body: Pick<ReplyBody, 'asBlocks'>,
  passages: Passage[],
  { capture, fields }: CapturedScope,
): Change[] {
  const [last, blocks] = [passages.at(-1), body.asBlocks()];
  const block = last?.block ?? capture.caret;
  const source = capture.blocks[block];
  if (!source)
    throw new RteError('nothing-to-edit', 'The document has no paragraph to add to. Add one first.');
  const isWithinOne = passages.every((passage) => passage.source.parent === source.parent);
  const isAtEnd = fields.scope === 'document' && last?.block === proseOf(capture.blocks).at(-1)?.block;
  const isItem = source.kind === 'item' && passages.every((passage) => passage.source.kind === 'item');
  const placement = last && isAtEnd ? 'end' : !isWithinOne ? 'outside' : isItem ? 'item' : 'beside';
  return blocks.length ? [insertChange({ block, source }, { side: 'after', placement }, blocks)] : [];
}

export function* replaceWith(body: ReplyBody, passages: Passage[], captured: CapturedScope): Work<Change[]> {
  return passages.length ? yield* body.asChanges() : insertBelow(body, passages, captured);
}

function operationOf(target: Target | undefined, text: string): Operation {
  const type =
    target === 'insert' ? 'insert-below' : target === 'document' ? 'replace-document' : 'preview-suggestion';
  return { type, text };
}

function assertKnown({ type, text }: Operation, { registry }: Reading): void {
  if (registry.handlerFor(type)) return;
  if (!registry.operationTypes.includes(type)) {
    const message = `The reply asks for an unknown operation "${type}", so none of it was run. Register a handler for it.`;
    throw new RteError('unknown-operation', message);
  }
  const needsText = TEXT_OPERATIONS.includes(type) || type === 'add-comment';
  if (needsText && (typeof text !== 'string' || !text.trim()))
    throw invalidReply(`its operation "${type}" has no text`);
}

/** Reads a whole response before any of it is used, so that a plan is never half run. */
export async function readResponse(response: AiResponse, reading: Reading): Promise<Proposal> {
  const { captured, action, registry, passages } = reading;
  const { capture, fields } = captured;
  assertUsable(response);
  const target = response.target ?? action.target ?? (fields.mode === 'summarize' ? 'insert' : undefined);
  const proposal: Proposal = { response, captured, passages, steps: [] };
  const addStep = (operation: Operation, changes: Change[], isCustom = false) =>
    proposal.steps.push({ operation, changes, isCustom, isDone: false });
  const addBody = async (operation: Operation, body: ReplyBody, own: Passage[]) => {
    addStep(
      operation,
      operation.type === 'insert-below'
        ? insertBelow(body, own, captured)
        : await inSlices(replaceWith(body, own, captured)),
    );
    if (!proposal.body) Object.assign(proposal, { body, passages: own });
  };
  const addText = async (operation: Operation) => {
    // A reply to one part of the document knows nothing of the others, whatever it calls itself.
    const widens = operation.type === 'replace-document' && passages.length === captured.passages.length;
    const own = widens ? proseOf(capture.blocks) : passages;
    await addBody(
      operation,
      await bodyOfText(operation.text!, response.format, own, { ...reading, capture }),
      own,
    );
  };

  const { segments, insertions = [], operations = [], result = '' } = response;
  for (const operation of operations) assertKnown(operation, reading);
  if (segments) await addBody(operationOf(target, ''), bodyOfSegments(passages, segments), passages);
  else if (!operations.length && !insertions.length && result.trim())
    await addText(operationOf(target, result));
  for (const { after, text, reason } of insertions.filter(({ text }) => text.trim())) {
    const body = await bodyOfText(text, undefined, [], { ...reading, capture });
    const changes = passages.length
      ? [insertBeside(passages, after, body.asBlocks())]
      : insertBelow(body, [], captured);
    addStep({ type: 'insert-below', text, reason }, changes);
  }

  for (const operation of operations) {
    if (registry.handlerFor(operation.type)) addStep(operation, [], true);
    else if (TEXT_OPERATIONS.includes(operation.type)) await addText(operation);
    else if (operation.type !== 'add-comment') addStep(operation, []);
    else {
      // A comment on the whole document is pinned to its start: marking all of it would drown the suggestions.
      const about = fields.scope === 'selection' ? passages : passages.slice(0, 1);
      if (!about.length) throw invalidReply('it comments on a document with no text');
      addStep({ ...operation, text: cleanText(operation.text!) }, [placeChange(about)]);
    }
  }
  return proposal;
}
