import type { Editor, PriorityString } from 'ckeditor5';

/** Word and Google Docs have the same key for a footnote. */
export const NOTE_KEY = 'Ctrl+Alt+F';

/** Calls `press` for a keystroke, which is used up if that returns true. */
export function onKeystroke(
  editor: Editor,
  keystroke: string,
  press: () => boolean,
  priority?: PriorityString,
): void {
  editor.keystrokes.set(
    keystroke,
    (data, cancel) => {
      // Windows reports AltGr as Ctrl and Alt, and some keyboards type a character with it.
      const { domEvent } = data as { domEvent?: KeyboardEvent };
      if (!domEvent?.getModifierState('AltGraph') && press()) cancel();
    },
    { priority },
  );
}
