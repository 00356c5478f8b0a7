// Makes keys and CKEditor's list commands do to numbers what they do in Word.

import type {
  BubblingEventInfo,
  Editor,
  ModelElement,
  ViewDocumentDeleteEvent,
  ViewDocumentTabEvent,
} from 'ckeditor5';
import { HEADING_TAGS } from '../../html/blocks.js';
import { START } from '../../html/numbering-attributes.js';
import { attributesOfList } from '../../numbering/markup.js';
import { startWithin } from '../../numbering/scheme.js';
import { aroundCommand } from '../content/around-command.js';
import { blockAt, outlineOf } from './commands.js';
import { placeHeading, placeList, write } from './holders.js';
import { blocksOf } from './inheritance.js';

/** At the start of a numbered heading, Tab changes its level and Backspace takes its number away. */
export function adaptKeys(editor: Editor): void {
  const { model, editing } = editor;
  const { selection } = model.document;
  const headingAtCaret = () => {
    const isAtStart = selection.isCollapsed && selection.focus!.isAtStart && model.canEditAt(selection);
    const heading = isAtStart ? outlineOf(editor).headingAt(blockAt(editor)) : undefined;
    return heading?.numeral ? heading : undefined;
  };
  const useUp = (event: BubblingEventInfo, data: { preventDefault(): void }) => (
    event.stop(),
    data.preventDefault()
  );

  editing.view.document.on<ViewDocumentTabEvent>(
    'tab',
    (event, data) => {
      const heading = headingAtCaret();
      if (!heading) return;
      const value = `heading${heading.rank! + (data.shiftKey ? -1 : 1)}`;
      if ((data.shiftKey && !heading.numeral!.place.level) || !model.schema.isRegistered(value)) return;
      editor.execute('heading', { value });
      useUp(event, data);
    },
    { context: HEADING_TAGS, priority: 'high' },
  );
  editing.view.document.on<ViewDocumentDeleteEvent>(
    'delete',
    (event, data) => {
      const block = data.direction === 'backward' ? headingAtCaret()?.blocks[0] : undefined;
      const above = block?.previousSibling as ModelElement | null;
      // Below an empty line, the writer means that line.
      if (!block || (above?.isEmpty && model.schema.checkChild(above, '$text'))) return;
      model.change((writer) => placeHeading(writer, block, undefined));
      useUp(event, data);
    },
    { priority: 'high' },
  );
}

/** In a list of clauses, "Start at" makes the current clause start again, and choosing a marker makes a plain list. */
export function adaptListCommands(editor: Editor): void {
  const clause = () => {
    const item = outlineOf(editor).itemAt(blockAt(editor));
    return item?.numeral ? item : undefined;
  };
  aroundCommand<{ startIndex?: number }>(editor, 'listStart', (run, writer, { startIndex = 1 } = {}) => {
    const item = clause();
    if (!item) return run();
    const { place, counts } = item.numeral!;
    const index = item.list!.items.indexOf(item);
    const follows =
      index > 0 && item.list!.items[index - 1]!.numeral!.counts[place.level]! + 1 === startIndex;
    if (counts[place.level] !== startIndex)
      write(writer, item, 'attributes', { [START]: follows ? undefined : String(startWithin(startIndex)) });
  });
  aroundCommand(editor, 'listStyle', (run, writer) => {
    const list = clause()?.list;
    if (list) placeList(writer, blocksOf(list), attributesOfList(undefined, list.outer?.place));
    return run();
  });
}
