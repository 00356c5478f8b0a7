import { RteError } from '../protocol/errors.js';
import { assertUsable, invalidReply } from '../protocol/response.js';
import type { AiResponse, Operation, Target } from '../protocol/types.js';
import type { Change } from '../edits/changes/change.js';
import { type Passage, proseOf } from '../edits/document/passage.js';
import { inSlices } from '../edits/work.js';
import { insertBelow, placeChange } from './block-changes.js';
import { type LoadRichReader, type ReplyBody, bodyOfEdits, bodyOfText } from './body.js';
import { OPERATIONS, isEditOperation } from './operations/index.js';
import type { Asked } from './reply-edits.js';
import { cleanText } from './clean-text.js';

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

interface Circumstances extends Asked {
  /** The passages are only one part of a long scope. */
  isPart: boolean;
  /** Where the response's text goes, unless it says so itself. */
  target: Target | undefined;
  /** Whether the page has a handler of its own for a type of operation. */
  isCustom(type: string): boolean;
  loadRich: LoadRichReader;
}

const TEXT_OPERATIONS = ['preview-suggestion', 'replace-selection', 'replace-document', 'insert-below'];

function operationOf(target: Target | undefined, text: string): Operation {
  const type =
    target === 'insert' ? 'insert-below' : target === 'document' ? 'replace-document' : 'preview-suggestion';
  return { type, text };
}

function assertKnown({ type, text }: Operation): void {
  if (!OPERATIONS.includes(type)) {
    const message = `The reply asks for an unknown operation "${type}", so none of it was run. Register a handler for it.`;
    throw new RteError('unknown-operation', message);
  }
  const needsText = TEXT_OPERATIONS.includes(type) || type === 'add-comment';
  if (needsText && (typeof text !== 'string' || !text.trim()))
    throw invalidReply(`its operation "${type}" has no text`);
}

/** Reads a whole response before any of it is used, so that a plan is never half run. */
export async function planOf(response: AiResponse, asked: Circumstances): Promise<Plan> {
  const { capture, passages, loadRich } = asked;
  assertUsable(response);
  const target = response.target ?? asked.target;
  const plan: Plan = { passages, steps: [] };
  const addStep = (operation: Operation, changes: Change[], isCustom = false) =>
    plan.steps.push({ operation, changes, isCustom });
  const addBody = async (operation: Operation, body: ReplyBody, own: Passage[]) => {
    addStep(
      operation,
      operation.type === 'insert-below'
        ? insertBelow(body.asBlocks(), own, asked)
        : await inSlices(body.asChanges()),
    );
    if (!plan.body) Object.assign(plan, { body, passages: own });
  };
  const addText = async (operation: Operation) => {
    // A reply to one part of the document knows nothing of the others, whatever it calls itself.
    const whole = operation.type === 'replace-document' &&
      !asked.isPart && { scope: 'document' as const, passages: proseOf(capture.blocks) };
    const own = { ...asked, ...whole };
    await addBody(operation, await bodyOfText(operation.text!, response.format, own, loadRich), own.passages);
  };

  const { segments, insertions = [], operations = [], result = '' } = response;
  for (const operation of operations) if (!asked.isCustom(operation.type)) assertKnown(operation);
  const edits = operations.filter(({ type }) => isEditOperation(type) && !asked.isCustom(type));
  const isText = !insertions.length && !edits.length;
  const addsCopy = !!segments && target === 'insert';
  if (segments && (isText || addsCopy))
    await addBody(operationOf(target, ''), await bodyOfEdits({ segments }, asked, loadRich), passages);
  else if (!operations.length && !insertions.length && result.trim())
    await addText(operationOf(target, result));
  if (!isText) {
    const own = { segments: addsCopy ? [] : segments, insertions, operations: edits };
    const changes = await inSlices((await bodyOfEdits(own, asked, loadRich)).asChanges());
    const text = insertions.map((insertion) => insertion.text).join('\n\n');
    addStep(
      own.segments?.length || edits.length
        ? { type: 'preview-suggestion', text: '' }
        : { type: 'insert-below', text },
      changes,
    );
  }

  for (const operation of operations.filter((each) => !edits.includes(each))) {
    if (asked.isCustom(operation.type)) addStep(operation, [], true);
    else if (TEXT_OPERATIONS.includes(operation.type)) await addText(operation);
    else if (operation.type !== 'add-comment') addStep(operation, []);
    else {
      // A comment on the whole document is pinned to its start: marking all of it would drown the suggestions.
      const about = asked.scope === 'selection' ? passages : passages.slice(0, 1);
      if (!about.length) throw invalidReply('it comments on a document with no text');
      addStep({ ...operation, text: cleanText(operation.text!) }, [placeChange(capture.blocks, about)]);
    }
  }
  return plan;
}
