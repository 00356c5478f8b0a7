import { type Editor, type FileLoader, FileRepository, type ModelElement } from 'ckeditor5';
import { messageOf } from '../../protocol/errors.js';
import { IMAGE_ATTRIBUTES } from '../../protocol/images.js';
import { mediaOf } from '../media/host.js';
import { isInDocument, isSuggesting } from '../media/model.js';
import { Notices } from '../media/notices.js';
import { attributesOf, isManaged, put, setAttributes, setFile } from './markup.js';
import type { ImageFile } from './provider.js';

/** What an upload adapter resolves to. Only our own adapter gives `rteFile`. */
interface Uploaded {
  default?: string;
  urls?: { default: string };
  rteFile?: ImageFile;
}

/** The size in pixels, or nothing for a type of file that this browser cannot draw. */
async function sizeOf(dataUrl: string): Promise<{ width?: number; height?: number }> {
  const picture = Object.assign(new Image(), { src: dataUrl });
  return picture.decode().then(
    () => ({ width: picture.naturalWidth, height: picture.naturalHeight }),
    () => ({}),
  );
}

/** Opens the form for the alternative text. A writer who has moved on is not interrupted, and gets a notice instead. */
function askForAltText(editor: Editor, image: ModelElement): void {
  const { model, ui } = editor;
  const { t } = mediaOf(editor);
  const openForm = () => {
    if (!isInDocument(image)) return;
    model.change((writer) => writer.setSelection(image, 'on'));
    editor.editing.view.scrollToTheSelection();
    const button = ui.componentFactory.create('imageTextAlternative');
    button.fire('execute');
    button.destroy();
  };
  if (ui.focusTracker.isFocused && model.document.selection.getSelectedElement() === image) return openForm();
  editor.plugins.get(Notices).show({
    text: t('imageNeedsAlt'),
    actions: [[t('imageDescribe'), openForm], [t('noticeDismiss')]],
  });
}

function showFile(editor: Editor, image: ModelElement, { rteFile, ...data }: Uploaded, size: object): void {
  const title = rteFile?.title || (isManaged(image) ? undefined : attributesOf(image).title);
  editor.model.change((writer) => {
    // The old alternative text describes the old picture, even if the writer wrote it.
    setAttributes(writer, image, { [IMAGE_ATTRIBUTES.altOverride]: undefined });
    if (image.hasAttribute('resizedWidth')) put(writer, image, 'resizedHeight', undefined);
    setFile(writer, image, { src: (data.urls ?? data).default!, ...size, ...rteFile, title });
    // CKEditor writes an adapter's `srcset` on this event, and a page's plugin may listen to it too.
    editor.plugins.get('ImageUploadEditing').fire('uploadComplete', { data, imageElement: image });
  });
}

/**
 * Uploads a file, and only then shows it in an existing image, as one undo step. CKEditor would delete the image
 * first, together with its caption, link, position and width.
 */
export async function replaceImage(editor: Editor, image: ModelElement, loader: FileLoader): Promise<void> {
  const { t } = mediaOf(editor);
  const notices = editor.plugins.get(Notices);
  const name = (await loader.file.catch(() => null))?.name;
  // The upload was aborted before it began.
  if (name === undefined) return editor.plugins.get(FileRepository).destroyLoader(loader);
  const closeNotice = notices.show({
    text: t('uploadReplacing', { name }),
    kind: 'busy',
    actions: [[t('formCancel'), () => loader.abort()]],
  });
  // An adapter's promise may never settle once its upload is aborted.
  const aborted = new Promise<void>((resolve) => {
    loader.on('change:status', () => loader.status === 'aborted' && resolve());
  });
  try {
    const size = await sizeOf(await loader.read());
    if (loader.status === 'aborted') return;
    const uploaded = (await Promise.race([loader.upload(), aborted])) as Uploaded | undefined;
    if (!uploaded || editor.state !== 'ready' || !isInDocument(image)) return;
    if (editor.isReadOnly || isSuggesting(editor)) throw new Error(t('imagePlaceGone'));
    showFile(editor, image, uploaded, size);
    if (!image.getAttribute('alt')) askForAltText(editor, image);
  } catch (thrown) {
    // Our own adapter rejects without a reason, after it has asked the writer what to do.
    if (thrown && loader.status !== 'aborted')
      notices.show({ text: t('uploadFailed', { name, reason: messageOf(thrown) }), kind: 'error' });
  } finally {
    closeNotice();
    if (editor.state === 'ready') editor.plugins.get(FileRepository).destroyLoader(loader);
  }
}
