import {
  type ClipboardInputTransformationEvent,
  type DowncastAttributeEvent,
  FileRepository,
  type FileLoader,
  type ImageUploadCompleteEvent,
  type ModelElement,
  Plugin,
  type UpcastElementEvent,
  type UploadAdapter,
  type ViewDocumentClipboardInputEvent,
  ViewUpcastWriter,
} from 'ckeditor5';
import { asRteError, messageOf } from '../../protocol/errors.js';
import { IMAGE_ATTRIBUTES } from '../../protocol/images.js';
import { aroundCommand } from '../content/around-command.js';
import { mediaOf } from '../media/host.js';
import { isSuggesting } from '../media/model.js';
import { Notices } from '../media/notices.js';
import { elementsIn } from '../paste/view-tree.js';
import { attributesOf, setAttributes, setFile } from './markup.js';
import { type ImageFile, checkedFile } from './provider.js';

type Choice = 'retry' | 'keep' | 'remove';

/**
 * Sends pasted, dropped and chosen files to `imageProvider.upload`. Until an upload has finished, the image is embedded
 * in the document.
 */
export class ImageUploads extends Plugin {
  readonly #media = mediaOf(this.editor);
  readonly #stopping = new AbortController();
  /** For each upload that replaces an existing image, that image. It stays if the upload fails. */
  readonly #replacements = new WeakMap<FileLoader, ModelElement>();

  static get pluginName() {
    return 'RteImageUploads' as const;
  }

  static get requires() {
    return [FileRepository, Notices];
  }

  init(): void {
    const { editor } = this;
    editor.plugins.get(FileRepository).createUploadAdapter = (loader) => this.#adapterFor(loader);
    this.listenTo<ImageUploadCompleteEvent>(
      editor.plugins.get('ImageUploadEditing'),
      'uploadComplete',
      (_event, { data, imageElement }) => {
        if (data.rteFile) this.#arrived(imageElement, data.rteFile as ImageFile);
      },
    );
    // By default, CKEditor shows the warnings of other upload adapters with alert().
    this.listenTo(
      editor.plugins.get('Notification'),
      'show:warning:upload',
      (event, { message }: { message: unknown }) => {
        editor.plugins.get(Notices).show({ text: messageOf(message), kind: 'error' });
        event.stop();
      },
    );
    this.#saveWhileUploading();
    this.#explainRefusedFiles();
  }

  afterInit(): void {
    this.#replaceSelectedImage();
    this.#explainDisabledUploads();
  }

  override destroy(): void {
    this.#stopping.abort();
    super.destroy();
  }

  #adapterFor(loader: FileLoader): UploadAdapter {
    const removal = new AbortController();
    const signal = AbortSignal.any([removal.signal, this.#stopping.signal]);
    return {
      abort: () => removal.abort(),
      upload: async () => {
        const result = await this.#upload(loader, signal);
        // The promise never settles after an abort: CKEditor has rejected the upload itself by then, and a destroyed
        // editor would throw on any result.
        if (signal.aborted) return new Promise(() => {});
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- so CKEditor removes it silently.
        return result ?? Promise.reject();
      },
    };
  }

  async #upload(loader: FileLoader, signal: AbortSignal): Promise<Record<string, unknown> | undefined> {
    const { host } = this.#media;
    const file = (await loader.file)!;
    const onProgress = (fraction: number) => {
      if (!signal.aborted)
        Object.assign(loader, { uploadTotal: 100, uploaded: Math.min(fraction || 0, 1) * 100 });
    };
    for (let choice: Choice = 'retry'; choice !== 'remove' && !signal.aborted;) {
      const provider = host.element.imageProvider;
      if (choice === 'keep' || !provider?.upload) {
        const { embeddedUrlOf } = await import('./embedding.js');
        const url = await embeddedUrlOf(this.editor, loader, file, this.#replacements.get(loader));
        return url ? { default: url } : undefined;
      }
      try {
        const uploaded = checkedFile(await provider.upload(file, { signal, onProgress }), 'upload');
        return { default: uploaded.src, rteFile: uploaded };
      } catch (thrown) {
        if (signal.aborted) break;
        onProgress(0);
        host.report(asRteError(thrown, 'image-upload-failed', `"${file.name}" was not uploaded`));
        choice = await this.#askAbout(file, thrown, signal, this.#replacements.has(loader));
      }
    }
    return undefined;
  }

  #askAbout({ name }: File, thrown: unknown, signal: AbortSignal, isReplacement: boolean): Promise<Choice> {
    const { t } = this.#media;
    return new Promise((choose) => {
      const close = this.editor.plugins.get(Notices).show({
        text: t('uploadFailed', { name, reason: messageOf(thrown) }),
        kind: 'error',
        actions: [
          [t('uploadRetry'), () => choose('retry')],
          [t('uploadKeep'), () => choose('keep')],
          [t(isReplacement ? 'formCancel' : 'uploadRemove'), () => choose('remove')],
        ],
      });
      signal.addEventListener('abort', () => (close(), choose('remove')));
    });
  }

  /**
   * Shows the uploaded file. An alt text or title that was pasted, or written during the upload, wins over the
   * library's.
   */
  #arrived(image: ModelElement, file: ImageFile): void {
    this.editor.model.change((writer) => {
      const [alt, { title }] = [image.getAttribute('alt') as string | undefined, attributesOf(image)];
      setFile(writer, image, { ...file, alt: alt || file.alt, title: title || file.title });
      if (file.fileUid == null) return;
      if (alt) setAttributes(writer, image, { [IMAGE_ATTRIBUTES.altOverride]: 'true' });
      if (title) setAttributes(writer, image, { [IMAGE_ATTRIBUTES.titleOverride]: 'true' });
    });
  }

  /** Puts a `data:` URL into the value while an image uploads. CKEditor would write the image without a source. */
  #saveWhileUploading(): void {
    const { data, plugins } = this.editor;
    data.downcastDispatcher.on<DowncastAttributeEvent<ModelElement>>(
      'attribute:uploadId',
      (event, { item, attributeNewValue }, { consumable, mapper, options, writer }) => {
        const source = plugins.get(FileRepository).loaders.get(attributeNewValue as string)?.data;
        // A copy on the clipboard keeps the upload's id instead, so that pasting it joins the same upload.
        if (!source || options.isClipboardPipeline || !consumable.consume(item, event.name)) return;
        consumable.consume(item, 'attribute:src');
        writer.setAttribute(
          'src',
          source,
          plugins.get('ImageUtils').findViewImgElement(mapper.toViewElement(item)!)!,
        );
      },
      { priority: 'high' },
    );
    // CKEditor marks pasted images with `uploadProcessed`, and General HTML Support would save that attribute.
    data.upcastDispatcher.on<UpcastElementEvent>('element:img', (_event, { viewItem }, { consumable }) => {
      consumable.consume(viewItem, { attributes: 'uploadProcessed' });
    });
  }

  /** With an image selected, the first file replaces its picture, and any further files are inserted after it. */
  #replaceSelectedImage(): void {
    const { editor } = this;
    aroundCommand<{ file: File | File[] }>(editor, 'uploadImage', (run, writer, options) => {
      const image = editor.model.document.selection.getSelectedElement();
      const [file, ...others] = [options!.file].flat();
      // An image that is itself still uploading has nothing worth keeping.
      const canKeep =
        image && editor.plugins.get('ImageUtils').isImage(image) && !image.hasAttribute('uploadId');
      const files = editor.plugins.get(FileRepository);
      const loader = canKeep && file && files.createLoader(file);
      if (!loader) return run();
      // A slower, earlier replacement of this image must not win over the file that the writer chose last.
      for (const earlier of files.loaders.filter((each) => this.#replacements.get(each) === image))
        earlier.abort();
      this.#replacements.set(loader, image);
      import('./replacement.js')
        .then(({ replaceImage }) =>
          editor.state === 'ready' ? replaceImage(editor, image, loader) : undefined,
        )
        .catch((thrown) =>
          this.#media.host.report(asRteError(thrown, 'load-failed', 'The image was not replaced')),
        );
      if (!others.length) return;
      writer.setSelection(image, 'after');
      run({ file: others });
    });
  }

  /**
   * Shows a notice when a pasted or dropped file cannot be uploaded, as in suggest mode. CKEditor would silently ignore
   * the file.
   */
  #explainDisabledUploads(): void {
    const { editor } = this;
    const { commands, editing, plugins } = editor;
    const command = commands.get('uploadImage')!;
    const explain = () =>
      plugins
        .get(Notices)
        .show({ text: this.#media.t(isSuggesting(editor) ? 'uploadWhileSuggesting' : 'imagePlaceGone') });
    this.listenTo(command, 'execute', () => command.isEnabled || explain(), { priority: 'highest' });
    // In suggest mode, images that are embedded in pasted HTML are removed. CKEditor would upload them, although the
    // command is disabled.
    this.listenTo<ClipboardInputTransformationEvent>(
      plugins.get('ClipboardPipeline'),
      'inputTransformation',
      (_event, { content, sourceEditorId }) => {
        if (!isSuggesting(editor) || sourceEditorId === editor.id) return;
        const embedded = elementsIn(content).filter(
          (element) => element.name === 'img' && /^(?:data|blob):/i.test(element.getAttribute('src') ?? ''),
        );
        for (const image of embedded) new ViewUpcastWriter(editing.view.document).remove(image);
        if (embedded.length) explain();
      },
      { priority: 2 },
    );
  }

  #explainRefusedFiles(): void {
    const { config, editing, plugins } = this.editor;
    const types = config.get('image.upload.types')!;
    this.listenTo<ViewDocumentClipboardInputEvent>(
      editing.view.document,
      'clipboardInput',
      (_event, { dataTransfer }) => {
        if (dataTransfer.getData('text/html')) return;
        for (const { name, type } of dataTransfer.files) {
          if (!type.startsWith('image/') || types.includes(type.slice('image/'.length))) continue;
          const text = this.#media.t('uploadUnsupported', { name, types: types.join(', ') });
          plugins.get(Notices).show({ text, kind: 'error' });
        }
      },
      { priority: 'high' },
    );
  }
}
