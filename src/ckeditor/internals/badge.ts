import type { Editor } from 'ckeditor5';

const PAUSE = 400;

interface Badge {
  _showBalloonThrottled: (() => void) & { cancel(): void };
}

/**
 * CKEditor places its badge anew within every keystroke, which lays the page out twice more. This does so when the
 * text has changed its size, and after a pause. There is no setting for that.
 */
export function placeBadgeAtRest(editor: Editor): void {
  const badge = editor.ui.poweredBy as unknown as Badge;
  const place = badge._showBalloonThrottled;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const placeIn = (delay: number) => {
    clearTimeout(timer);
    timer = setTimeout(place, delay);
  };
  const resizes = new ResizeObserver(() => placeIn(0));
  resizes.observe(editor.ui.getEditableElement()!);
  const cancel = () => {
    resizes.disconnect();
    clearTimeout(timer);
    place.cancel();
  };
  badge._showBalloonThrottled = Object.assign(() => placeIn(PAUSE), { cancel });
}
