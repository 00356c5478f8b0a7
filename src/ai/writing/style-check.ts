import { track } from '../../edits/changes/change.js';
import { release } from '../../edits/document/tracked-range.js';
import { styleChanges, styleWarner } from '../../style-guide/style-guide.js';
import type { StyleGuide } from '../../protocol/types.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { SuggestionQueue } from '../../review/queue/queue.js';
import type { DeliveryContext } from '../replies/delivery.js';

/** Suggests the preferred term for every avoided term in the document. */
export function checkStyle({ host, reader, queue }: DeliveryContext, guide: StyleGuide): QueueEntry[] {
  queue.permissions.require('suggest');
  const capture = reader.capture();
  try {
    const changes = styleChanges(capture, guide, host.element.aiToolkitProtect);
    return queue.add(
      changes.map((change) => track(change, capture)),
      { actionId: 'style', isCheck: true },
    );
  } finally {
    release(capture);
  }
}

/** Adds the style guide's warnings to every suggestion, whoever makes it. Returns the function that stops this. */
export function holdToGuide(queue: SuggestionQueue, guide: StyleGuide): () => void {
  queue.setStyleWarner(styleWarner(guide));
  return () => queue.setStyleWarner(undefined);
}
