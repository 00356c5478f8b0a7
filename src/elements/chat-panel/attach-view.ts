import { html, nothing } from 'lit';
import type { Attachments } from '../../ai/chat/attachments.js';
import { type Translate, errorText } from '../../i18n/index.js';
import { errorNote, iconButton } from '../shared/parts.js';

const ACCEPTED = 'text/*,.txt,.md,.markdown,.html,.htm,.csv,.tsv,.json,.pdf,.docx,.png,.jpg,.jpeg,.gif,.webp';

export function attachButton(t: Translate, attachments: Attachments, root: ParentNode) {
  const take = ({ target }: Event) => {
    const input = target as HTMLInputElement;
    void attachments.offer([...input.files!]);
    // Without this reset, choosing the same file again would dispatch no `change` event.
    input.value = '';
  };
  return html`${iconButton('attach', t('attach'), () => root.querySelector<HTMLElement>('[type=file]')!.click())}
    <input type="file" hidden multiple accept=${ACCEPTED} @change=${take} />`;
}

export function refusalsView(t: Translate, attachments: Attachments) {
  const message = attachments.refusals.map((refusal) => errorText(t, refusal)).join('\n');
  return message
    ? errorNote(
        message,
        iconButton('close', t('dismiss'), () => attachments.dismiss()),
      )
    : nothing;
}

/**
 * Attaches pasted files, unless the clipboard also has text: Office programs add a picture of the text that was copied.
 */
export function takePaste(event: ClipboardEvent, attachments: Attachments): void {
  const data = event.clipboardData;
  if (!data?.files.length || (data.types.includes('text/html') && data.getData('text/plain'))) return;
  event.preventDefault();
  void attachments.offer([...data.files]);
}

/** The listener for the drag events of an element that takes files. */
export function takeDrag(event: DragEvent, attachments: Attachments): void {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  (event.currentTarget as Element).toggleAttribute('data-dropping', event.type === 'dragover');
  if (event.type === 'drop') void attachments.offer([...event.dataTransfer.files]);
}
