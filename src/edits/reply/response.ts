import { RteError } from '../../protocol/errors.js';
import { OPERATIONS } from '../../protocol/operations.js';
import { assertUsable, invalidReply } from '../../protocol/response.js';
import type { AiResponse, Operation, Scope, Target } from '../../protocol/types.js';
import type { Change } from '../changes/change.js';
import { type Passage, proseOf } from '../document/passage.js';
import { type Work, inSlices } from '../work.js';
import { insertBeside, insertChange, placeChange } from './block-changes.js';
import { type ReplyBody, type ReplyTools, bodyOfSegments, bodyOfText } from './body.js';
import { cleanText } from './reply-text.js';

/** One thing that a response asks for. */
export interface PlanStep {
  operation: Operation;
  /** What it would do to the text. None for a step that opens a panel or belongs to the page. */
  changes: Change[];
  isCustom: boolean;
}

/** A response, checked and worked out against the text that was sent. */
export interface Plan {
  steps: PlanStep[];
  /** The passages that its changes are about. */
  passages: Passage[];
  /** Its main text, which a writer may put to another use than the one asked for. */
  body?: ReplyBody;
}

/** What a response answers. */
export interface Asked extends ReplyTools {
  scope: Scope;
  passages: Passage[];
  /** The passages are only one part of a long scope. */
  isPart: boolean;
  /** Where its text goes, unless it says so itself. */
  target: Target | undefined;
  /** Whether the page has a handler of its own for a type of operation. */
  isCustom(type: string): boolean;
}

type Where = Pick<Asked, 'capture' | 'scope'>;

const TEXT_OPERATIONS = ['preview-suggestion', 'replace-selection', 'replace-document', 'insert-below'];

/** The change that adds a body below the passages: at the very end, if they are the whole document. */
export function insertBelow(
  body: Pick<ReplyBody, 'asBlocks'>,
  passages: Passage[],
  { capture, scope }: Where,
): Change[] {
  const [last, blocks] = [passages.at(-1), body.asBlocks()];
  const block = last?.block ?? capture.caret;
  const source = capture.blocks[block];
  if (!source)
    throw new RteError('nothing-to-edit', 'The document has no paragraph to add to. Add one first.');
  const isWithinOne = passages.every((passage) => passage.source.parent === source.parent);
  const isAtEnd = scope === 'document' && last?.block === proseOf(capture.blocks).at(-1)?.block;
  const isItem = source.kind === 'item' && passages.every((passage) => passage.source.kind === 'item');
  const placement = last && isAtEnd ? 'end' : !isWithinOne ? 'outside' : isItem ? 'item' : 'beside';
  return blocks.length ? [insertChange({ block, source }, { side: 'after', placement }, blocks)] : [];
}

export function* replaceWith(body: ReplyBody, passages: Passage[], where: Where): Work<Change[]> {
  return passages.length ? yield* body.asChanges() : insertBelow(body, passages, where);
}

function operationOf(target: Target | undefined, text: string): Operation {
  const type =
    target === 'insert' ? 'insert-below' : target === 'document' ? 'replace-document' : 'preview-suggestion';
  return { type, text };
}

function assertKnown({ type, text }: Operation): void {
  if (!(OPERATIONS as readonly string[]).includes(type)) {
    const message = `The reply asks for an unknown operation "${type}", so none of it was run. Register a handler for it.`;
    throw new RteError('unknown-operation', message);
  }
  const needsText = TEXT_OPERATIONS.includes(type) || type === 'add-comment';
  if (needsText && (typeof text !== 'string' || !text.trim()))
    throw invalidReply(`its operation "${type}" has no text`);
}

/** Reads a whole response before any of it is used, so that a plan is never half run. */
export async function planOf(response: AiResponse, asked: Asked): Promise<Plan> {
  const { capture, passages } = asked;
  assertUsable(response);
  const target = response.target ?? asked.target;
  const plan: Plan = { passages, steps: [] };
  const addStep = (operation: Operation, changes: Change[], isCustom = false) =>
    plan.steps.push({ operation, changes, isCustom });
  const addBody = async (operation: Operation, body: ReplyBody, own: Passage[]) => {
    addStep(
      operation,
      operation.type === 'insert-below'
        ? insertBelow(body, own, asked)
        : await inSlices(replaceWith(body, own, asked)),
    );
    if (!plan.body) Object.assign(plan, { body, passages: own });
  };
  const addText = async (operation: Operation) => {
    // A reply to one part of the document knows nothing of the others, whatever it calls itself.
    const own = operation.type === 'replace-document' && !asked.isPart ? proseOf(capture.blocks) : passages;
    await addBody(operation, await bodyOfText(operation.text!, response.format, own, asked), own);
  };

  const { segments, insertions = [], operations = [], result = '' } = response;
  for (const operation of operations) if (!asked.isCustom(operation.type)) assertKnown(operation);
  if (segments) await addBody(operationOf(target, ''), bodyOfSegments(passages, segments), passages);
  else if (!operations.length && !insertions.length && result.trim())
    await addText(operationOf(target, result));
  for (const { after, text, reason } of insertions.filter(({ text }) => text.trim())) {
    const body = await bodyOfText(text, undefined, [], asked);
    const changes = passages.length
      ? [insertBeside(passages, after, body.asBlocks())]
      : insertBelow(body, [], asked);
    addStep({ type: 'insert-below', text, reason }, changes);
  }

  for (const operation of operations) {
    if (asked.isCustom(operation.type)) addStep(operation, [], true);
    else if (TEXT_OPERATIONS.includes(operation.type)) await addText(operation);
    else if (operation.type !== 'add-comment') addStep(operation, []);
    else {
      // A comment on the whole document is pinned to its start: marking all of it would drown the suggestions.
      const about = asked.scope === 'selection' ? passages : passages.slice(0, 1);
      if (!about.length) throw invalidReply('it comments on a document with no text');
      addStep({ ...operation, text: cleanText(operation.text!) }, [placeChange(about)]);
    }
  }
  return plan;
}
