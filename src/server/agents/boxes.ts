import { HeadlessDocument } from '../../headless/document.js';
import { invalidReply } from '../../protocol/response.js';
import type { AiResponse } from '../../protocol/types.js';

/**
 * Throws if some edits would change, add or remove a box of a Markdown document, or push its front matter down. A box
 * within a line may go when its whole block or row is removed. `html` is what the editor loads for the document.
 */
export async function assertBoxesStay(html: string, edits: AiResponse): Promise<void> {
  const copy = new HeadlessDocument(html);
  const before = copy.boxes;
  for (const change of await copy.propose(edits)) copy.accept(change);
  const after = copy.boxes;
  const left = new Map<string, number>();
  const count = (boxes: typeof before, step: number) => {
    for (const { source } of boxes) left.set(source, (left.get(source) ?? 0) + step);
  };
  count(before, 1);
  count(after, -1);
  const mayLoseInline = !!edits.operations?.some(({ type }) => type.startsWith('remove-'));
  const isLost = ({ source, isInline }: (typeof before)[number]) =>
    left.get(source)! > 0 && !(isInline && mayLoseInline);
  if (before.some(isLost) || after.some(({ source, isMisplaced }) => left.get(source)! < 0 || isMisplaced))
    throw invalidReply(
      'it changes, removes or displaces Markdown that only a person may edit, such as front matter or raw HTML',
    );
}
