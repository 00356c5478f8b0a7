// The entry point of this folder. `planOf` checks a resolver's response and works out the changes that it
// proposes, without touching the document.
//
// `text/` cleans and parses what the model wrote. `matching/` finds which of it answers which passage.
// `operations/` reads explicit operations. `changes/` builds the changes and combines them into suggestions.

import { RteError } from '../protocol/errors.js';
import { assertUsable, invalidReply } from '../protocol/response.js';
import type { AiResponse, Operation, Target } from '../protocol/types.js';
import type { Change } from '../edits/changes/change.js';
import { type Passage, proseOf, sourcePassagesOf } from '../edits/document/passage.js';
import { inSlices } from '../edits/work.js';
import { insertBelow, placeChange } from './changes/block-changes.js';
import { type LoadRichReader, type ReplyBody, bodyOfEdits, bodyOfText } from './body.js';
import { OPERATIONS, isEditOperation } from './operations/index.js';
import type { CapturedRequest } from './reply-edits.js';
import { cleanText } from './text/clean-text.js';

/** One operation that a response asks for, with the changes that carry it out. */
export interface PlanStep {
  operation: Operation;
  /**
   * The changes to the document. There are none for a step that opens a panel or that the host page handles.
   */
  changes: Change[];
  /** The host page has registered its own handler for this type of operation. */
  isCustom: boolean;
}

/** The steps of a response, checked and worked out against the text that was sent. */
export interface Plan {
  steps: PlanStep[];
  /** The passages that the response's main text answers. */
  passages: Passage[];
  /**
   * The response's main text. It is kept so that the writer can, for example, insert it below instead of
   * replacing the passages.
   */
  body?: ReplyBody;
}

interface PlanContext extends CapturedRequest {
  /** The text was too long for one request, and these passages are only one part of it. */
  isPart: boolean;
  /** Where the response's text goes, unless the response names a target itself. */
  target: Target | undefined;
  /** Whether the page has a handler of its own for a type of operation. */
  isCustom(type: string): boolean;
  loadRich: LoadRichReader;
}

/** The types of operation whose `text` is content for the document. */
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

/**
 * Turns a response into a plan. All of the response is checked first, so that an invalid one throws before
 * any step has run.
 */
export async function planOf(response: AiResponse, asked: PlanContext): Promise<Plan> {
  const { capture, passages, loadRich } = asked;
  assertUsable(response);
  const target = response.target ?? asked.target;
  const plan: Plan = { passages, steps: [] };
  const addStep = (operation: Operation, changes: Change[], isCustom = false) =>
    plan.steps.push({ operation, changes, isCustom });
  const addBody = async (operation: Operation, body: ReplyBody, answered: Passage[]) => {
    addStep(
      operation,
      operation.type === 'insert-below'
        ? insertBelow(body.asBlocks(), answered, asked)
        : await inSlices(body.asChanges()),
    );
    if (!plan.body) Object.assign(plan, { body, passages: answered });
  };
  const addText = async (operation: Operation) => {
    // A reply to one part of a long document replaces only that part, even if its operation is
    // `replace-document`.
    const whole = operation.type === 'replace-document' &&
      !asked.isPart && { scope: 'document' as const, passages: proseOf(capture.blocks) };
    const context = { ...asked, passages: sourcePassagesOf(passages, asked.scope), ...whole };
    await addBody(
      operation,
      await bodyOfText(operation.text!, response.format, context, loadRich),
      context.passages,
    );
  };

  const { segments, insertions = [], operations = [], result = '' } = response;
  for (const operation of operations) if (!asked.isCustom(operation.type)) assertKnown(operation);
  const edits = operations.filter(({ type }) => isEditOperation(type) && !asked.isCustom(type));
  const isText = !insertions.length && !edits.length;
  // With the target `insert`, the rewritten segments are inserted as a copy, and the originals stay.
  const addsCopy = !!segments && target === 'insert';
  if (segments && (isText || addsCopy))
    await addBody(operationOf(target, ''), await bodyOfEdits({ segments }, asked, loadRich), passages);
  else if (!operations.length && !insertions.length && result.trim())
    await addText(operationOf(target, result));
  if (!isText) {
    const content = { segments: addsCopy ? [] : segments, insertions, operations: edits };
    const changes = await inSlices((await bodyOfEdits(content, asked, loadRich)).asChanges());
    const text = insertions.map((insertion) => insertion.text).join('\n\n');
    addStep(
      content.segments?.length || edits.length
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
      // A comment on the whole document marks only the first passage, because highlighting all of the text
      // would hide the suggestions.
      const about = asked.scope === 'selection' ? passages : passages.slice(0, 1);
      if (!about.length) throw invalidReply('it comments on a document with no text');
      addStep({ ...operation, text: cleanText(operation.text!) }, [placeChange(capture.blocks, about)]);
    }
  }
  return plan;
}
