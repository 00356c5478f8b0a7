// Refuses an agent's edits to the boxes of a Markdown document. They are tried on a copy, so every operation is covered.
import type { Session } from '../../headless/session.js';
import { invalidReply } from '../../protocol/response.js';
import type { AiResponse } from '../../protocol/types.js';
import { fitted } from '../../replies/changes/reword.js';
import { openSession } from '../documents/open-session.js';

type Boxes = ReturnType<Session['editor']['boxes']>;

/** Whether no box came, went or changed, and the front matter is still first. */
function boxesStay(before: Boxes, after: Boxes, mayLoseInline: boolean): boolean {
  const lost = new Map<string, number>();
  for (const { source } of before) lost.set(source, (lost.get(source) ?? 0) + 1);
  for (const { source } of after) lost.set(source, (lost.get(source) ?? 0) - 1);
  return (
    before.every(({ source, isInline }) => !lost.get(source) || (isInline && mayLoseInline)) &&
    after.every(({ source, isMisplaced }) => lost.get(source)! >= 0 && !isMisplaced)
  );
}

export async function assertBoxesStay(source: string, edits: AiResponse): Promise<void> {
  const copy = await openSession({ html: source, valueFormat: 'markdown' });
  const [before, question] = [copy.editor.boxes(), copy.askAnything()];
  const changes = question.track(await question.changesOf(edits));
  const { reader, writer } = copy.review.running;
  let after = before;
  writer.transact(writer.newUndoStep(), () => {
    for (const change of changes) {
      const fitting = fitted(change, reader.schema);
      if (fitting) writer.apply(fitting);
    }
    // Once this change ends, the editor would put displaced front matter back.
    after = copy.editor.boxes();
  });
  copy.close();
  // A box within a line may go when its whole block or row is removed.
  const removesBlocks = !!edits.operations?.some(({ type }) => type.startsWith('remove-'));
  if (!boxesStay(before, after, removesBlocks))
    throw invalidReply(
      'it changes, removes or displaces Markdown that only a person may edit, such as front matter or raw HTML',
    );
}
