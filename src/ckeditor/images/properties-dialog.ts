import type { Editor, ModelElement } from 'ckeditor5';
import { asRteError, messageOf } from '../../protocol/errors.js';
import { QUALITY_SCALES, fileOf } from '../../protocol/images.js';
import { make } from '../media/dom.js';
import { openFormDialog } from '../media/form-dialog.js';
import { mediaOf } from '../media/host.js';
import { isInDocument } from '../media/model.js';
import { clickSection, qualitySection, sizeSection, textSection } from './form-sections.js';
import { attributesOf } from './markup.js';
import type { ImageInfo } from './provider.js';
import { type ImageSettings, readSettings, writeSettings } from './settings.js';

/** The image's aspect ratio, and its size on screen if it was set with the resize handles. */
function measure({ editing, plugins }: Editor, image: ModelElement, { width, height }: ImageSettings) {
  const view = plugins.get('ImageUtils').findViewImgElement(editing.mapper.toViewElement(image)!)!;
  const shown = editing.view.domConverter.mapViewToDom(view) as HTMLImageElement;
  const ratio = width && height ? width / height : shown.naturalWidth / shown.naturalHeight || undefined;
  const isResized = image.hasAttribute('resizedWidth') && shown.width > 0;
  return { ratio, size: isResized ? { width: shown.width, height: shown.height } : {} };
}

export function openPropertiesDialog(editor: Editor, image: ModelElement): void {
  const { host, t } = mediaOf(editor);
  const file = fileOf(attributesOf(image));
  const stored = readSettings(image);
  const { ratio, size } = measure(editor, image, stored);
  const start = { ...stored, ...size };
  const sections = [
    sizeSection(t, start, ratio),
    ...(file ? [qualitySection(t, start)] : []),
    textSection(t, start, 'alt', !!file),
    textSection(t, start, 'title', !!file),
    clickSection(t, start),
  ];
  const read = () => sections.reduce<ImageSettings>((all, section) => ({ ...all, ...section.read() }), start);
  // The initial settings are read back from the fields. An `<input>` drops line breaks, which must not count as an
  // edit.
  const before = read();

  const status = make('p', { role: 'status', hidden: true });
  const say = (text: string, kind = '') => {
    status.dataset.kind = kind;
    status.hidden = false;
    if (status.textContent !== text) status.textContent = text;
  };
  const content = [...sections.map(({ element }) => element), status];
  const useInfo = (info: ImageInfo) => {
    for (const section of sections) section.useInfo?.(info);
    const { width, height } = info;
    if (!width || !height) return void (status.hidden = true);
    const judgeSize = () => {
      const now = read();
      const isTooSmall =
        (now.width ?? 0) * Math.max(1, now.noScale ? 1 : QUALITY_SCALES[now.quality]) > width;
      say(t(isTooSmall ? 'imageTooSmall' : 'imageOriginal', { width, height }), isTooSmall ? 'warning' : '');
    };
    for (const element of content) element.addEventListener('input', judgeSize);
    judgeSize();
  };

  openFormDialog(editor, {
    title: t('imageProperties'),
    content,
    submitLabel: t('formSave'),
    submit: () => {
      const canSave = isInDocument(image) && !editor.isReadOnly;
      if (canSave) editor.model.change((writer) => writeSettings(writer, image, before, read()));
      else say(t('imageGone'), 'error');
      return canSave;
    },
  });

  const provider = host.element.imageProvider;
  if (!file || !provider?.info) return;
  say(t('imageInfoLoading'));
  (async () => provider.info!(file))().then(
    (info) => (info ? useInfo(info) : (status.hidden = true)),
    (thrown) => {
      say(t('imageInfoFailed', { reason: messageOf(thrown) }), 'error');
      host.report(asRteError(thrown, 'image-info-failed', 'The details of an image did not load'));
    },
  );
}
