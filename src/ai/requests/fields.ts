import type { BlockRange } from '../../edits/document/block.js';
import { type Layout, type Picture, layoutOf } from '../../edits/document/layout.js';
import type { ToHtml } from '../../edits/document/markup.js';
import { type Passage, passagesFor, passagesOf } from '../../edits/document/passage.js';
import { proofingFactsOf } from '../../edits/document/proofing-facts.js';
import { requestFactsOf, textFieldsOf } from '../../edits/document/request-facts.js';
import type { Capture } from '../../edits/document/tracked-range.js';
import { comparePaths } from '../../edits/document/tree.js';
import type { DocumentReader } from '../../edits/open-document.js';
import { escapeText } from '../../html/serialise.js';
import { RteError, invalidArgument } from '../../protocol/errors.js';
import type { Action, RequestFields, Scope } from '../../protocol/types.js';
import type { PlacedComment } from './comments.js';
import { pictureLoaderFor } from './pictures.js';

export interface AskOptions {
  /** The translation target. */
  language?: string;
  /** A free instruction. */
  prompt?: string;
  /** By default the selection if there is one, else the document. */
  scope?: Scope;
}

/** What a request is about, fixed at the moment it starts. */
export interface CapturedScope {
  capture: Capture;
  layout: Layout;
  scope: Scope;
  passages: Passage[];
  /** Set if the writer gave an instruction. Only then does the request have addresses, attributes and HTML. */
  toHtml?: ToHtml;
  /** The image that the writer has selected. */
  selected?: Picture;
  /** The comments that the request is to answer. */
  comments?: PlacedComment[];
  /** All fields but those that differ from part to part. */
  fields: Omit<RequestFields, 'source' | 'segments'>;
}

function checked({ language, prompt, scope }: AskOptions): AskOptions {
  if (scope != null && scope !== 'selection' && scope !== 'document') {
    throw invalidArgument(`"scope" must be "selection" or "document", not "${String(scope)}".`);
  }
  if (typeof (language ?? '') !== 'string' || typeof (prompt ?? '') !== 'string') {
    throw invalidArgument('"language" and "prompt" must be strings.');
  }
  return { language, prompt, scope };
}

export function nothingToEdit(scope: Scope): RteError {
  const message =
    scope === 'selection'
      ? 'No text is selected. Select some, or work on the whole document.'
      : 'The document has no text yet. Write some, or give an instruction.';
  return new RteError('nothing-to-edit', message);
}

/** `selection` takes the place of the writer's. */
export function captureScope(
  reader: DocumentReader,
  action: Action,
  options: AskOptions,
  operations: string[],
  selection?: BlockRange[],
): CapturedScope {
  const { language, prompt, scope: asked } = checked(options);
  const capture = {
    ...reader.capture(),
    ...(selection?.length && { selection, caret: selection.at(-1)!.block }),
  };
  const { blocks } = capture;
  const selected = passagesOf(blocks, capture.selection);
  const scope = asked ?? (selected.length && action.target !== 'document' ? 'selection' : 'document');
  const [layout, isInstructed, path] = [layoutOf(reader.copy()), !!prompt?.trim(), capture.object?.getPath()];
  return {
    capture,
    layout,
    scope,
    passages: scope === 'selection' ? selected : passagesFor(blocks, isInstructed),
    ...(isInstructed && { toHtml: (...elements) => reader.toHtml(...elements) }),
    selected: path && layout.pictures.find(({ ancestry }) => !comparePaths(ancestry[0]!.getPath(), path)),
    fields: {
      actionId: action.id,
      mode: action.resolverMode ?? action.id,
      scope,
      ...textFieldsOf(capture, () => reader.selectionHtml()),
      prompt: prompt ?? '',
      language: language ?? '',
      messages: [],
      ...(reader.markdown && { valueFormat: 'markdown' }),
      contract: { operations },
    },
  };
}

/** The fields that differ from part to part. */
export function sourceFields(captured: CapturedScope, passages: Passage[], protect: readonly RegExp[] = []) {
  const { capture, layout, fields, toHtml } = captured;
  const facts = requestFactsOf(passages, { ...captured, blocks: capture.blocks }, toHtml);
  if (fields.mode === 'proofread')
    passages.forEach((passage, at) =>
      Object.assign(
        facts.segments[at]!,
        proofingFactsOf(passage, layout.ancestries[passage.block]!, protect),
      ),
    );
  const loadPictures = pictureLoaderFor(fields.prompt, layout, facts.images);
  return { ...facts, ...(loadPictures && { loadPictures }) };
}

/** The `source` and `segments` fields for a text that is not in the document. */
export function sourceFieldsOfText(source: string): Pick<RequestFields, 'source' | 'segments'> {
  const blocks = source.split(/\r?\n\s*\n/).filter((block) => block.trim());
  return { source, segments: blocks.map((block, at) => ({ id: `s${at + 1}`, text: escapeText(block) })) };
}
