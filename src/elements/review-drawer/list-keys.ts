import { type QueueEntry, isEdit } from '../../review/queue/entry.js';
import type { ReviewViewHost } from '../panels/ai-panel.js';
import type { DrawerState } from './drawer-state.js';

type Actions = Record<string, (() => unknown) | undefined>;

/**
 * The keys of the drawer's list. Single letters decide suggestions, so they only work after the person has moved to
 * the list: by opening the drawer with the keyboard, clicking a card, or using Tab or the arrows. They stop working as
 * soon as the person may be writing words instead.
 */
export class ListKeys {
  takesLetters = false;

  constructor(
    private readonly host: ReviewViewHost,
    private readonly state: DrawerState,
  ) {}

  readonly onKey = (event: KeyboardEvent): void => {
    const target = event.target as HTMLElement;
    const { review } = this.host;
    if (target.matches('.writing *, textarea') || review.persistence?.ledger?.feed.isWatched) return;
    const key = event.key.toLowerCase();
    if (event.ctrlKey || event.metaKey) {
      // An accepted card should be as easy to take back from here as from the text.
      if (key !== 'z' && key !== 'y') return;
      event.preventDefault();
      return review.document?.writer.revert(event.shiftKey || key === 'y' ? 'redo' : 'undo');
    }
    const entry =
      review.queue.find(target.closest<HTMLElement>('.card')?.dataset.id ?? '') ?? this.state.list.current;
    const move = this.#moves(entry)[key];
    const action = move ?? (entry && this.#actions(entry, event)[key]);
    if (key.length === 1) {
      // A character that is no shortcut shows that the person is typing words. A space may press a button.
      if (!action && key !== ' ') this.takesLetters = false;
      if (!this.takesLetters) return;
    } else if (move || key === 'tab') this.takesLetters = true;
    if (!action) return;
    event.preventDefault();
    // A key that is held down moves on through the list, but decides only one suggestion.
    if (move || !event.repeat) action();
  };

  #moves(from: QueueEntry | undefined): Actions {
    const { list } = this.state;
    const step = (direction: 1 | -1) => () => list.step(direction, from, 'card');
    return {
      arrowdown: step(1),
      j: step(1),
      arrowup: step(-1),
      k: step(-1),
      home: () => list.goTo(list.entries[0], 'card'),
      end: () => list.goTo(list.entries.at(-1), 'card'),
    };
  }

  #actions(entry: QueueEntry, { altKey, shiftKey }: KeyboardEvent): Actions {
    const { list, writing } = this.state;
    // A comment cannot be rejected, so both keys resolve it.
    const decide = (accepts: boolean) => () => list.decide([entry], accepts || !isEdit(entry));
    return {
      a: decide(true),
      r: decide(false),
      e: () => list.startEdit(entry),
      c: () => this.host.link.editor.review && writing.startReply(entry),
      x: () => list.toggle(entry),
      enter: altKey ? decide(!shiftKey) : undefined,
    };
  }
}
