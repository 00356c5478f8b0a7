import { differsFrom } from '../../../docx/pictures/sameness.js';
import { storePictures } from '../../../docx/pictures/store.js';
import type { Picture, WordFile } from '../../../docx/read/model.js';
import type { PictureFile } from '../../../docx/read/read-docx.js';
import type { Warnings } from '../../../docx/read/warnings.js';
import { hashOfPicture, untouchedPictures } from '../../../docx/version/hashes.js';
import { IMAGE_ATTRIBUTES } from '../../../protocol/images.js';
import { type WordHost, documentIdOf } from './host.js';

/** The editor refuses a value of more than 10 MB. This limit leaves room for the text that is still to come. */
const MOST_BYTES = 9_000_000;

/**
 * For each editor, the hashes of the pictures that its imports have uploaded, by their address. A host may crop or
 * watermark an upload, which a second import of the file must not take for a swap.
 */
const uploads = new WeakMap<WordHost['element'], Map<string, string>>();

/** Stores the pictures of one imported file, and compares them with the document's. */
export class FilePictures {
  readonly #uploads: Map<string, string>;
  readonly #files: Map<string, PictureFile>;
  #untouched: Set<Picture> | undefined;
  /** For a picture of the file, and the address of one in the document: the result of `differsFrom`. */
  readonly #differences = new Map<PictureFile, Map<string, boolean | undefined>>();
  /** The comparisons that `differs` was asked for, and that have not been made yet. */
  readonly #waiting: (() => Promise<boolean>)[] = [];

  constructor(
    private readonly host: WordHost,
    private readonly file: WordFile & { pictures: PictureFile[] },
    private readonly warnings: Warnings,
    private readonly signal = new AbortController().signal,
  ) {
    this.#uploads = uploads.get(host.element) ?? new Map<string, string>();
    uploads.set(host.element, this.#uploads);
    this.#files = new Map(file.pictures.map((picture) => [picture.part, picture]));
  }

  /** Uploads or embeds some pictures. `text` is the rest of the document that they will be in. */
  async store(pictures: PictureFile[], text: string): Promise<void> {
    const upload = this.host.element.imageProvider?.upload && ((each: PictureFile) => this.#upload(each));
    await storePictures(pictures, upload, this.warnings, MOST_BYTES - new Blob([text]).size);
  }

  /**
   * Whether a picture of the file shows something else than the document's at `source`, or undefined if that one cannot
   * be loaded. Where that takes a look at the pixels, it is `false` until `compare()` has run.
   */
  differs(source: string, base: Picture, picture: Picture): boolean | undefined {
    const { file, host } = this;
    this.#untouched ??=
      file.stamp?.document === documentIdOf(host) ? untouchedPictures(file, file.stamp) : new Set();
    const own = this.#files.get(picture.part);
    if (!own || this.#untouched.has(picture)) return false;
    if (this.#uploads.has(source) && this.#uploads.get(source) === hashOfPicture(own)) return false;
    const known = this.#differences.get(own) ?? this.#differences.set(own, new Map()).get(own)!;
    if (!known.has(source)) {
      known.set(source, false);
      this.#waiting.push(
        async () => known.set(source, await differsFrom(source, !!base.edit, own)).get(source) !== false,
      );
    }
    return known.get(source);
  }

  /** Makes the waiting comparisons. Resolves to whether `differs` now has another answer for any of them. */
  async compare(): Promise<boolean> {
    let hasNews = false;
    for (const compare of this.#waiting.splice(0))
      hasNews = (!this.signal.aborted && (await compare())) || hasNews;
    return hasNews;
  }

  async #upload({ part, name, type, bytes, pieces }: PictureFile): Promise<Picture['stored']> {
    const { checkedFile } = await import('../../../ckeditor/images/provider.js');
    const { signal, host } = this;
    signal.throwIfAborted();
    const answer = await host.element.imageProvider!.upload!(new File([bytes as BlobPart], name, { type }), {
      signal,
      onProgress() {},
    });
    const { src, fileUid, fileTable } = checkedFile(answer, 'upload');
    this.#uploads.set(src, hashOfPicture(this.#files.get(part)!));
    const { fileUid: uid, fileTable: table, altOverride } = IMAGE_ATTRIBUTES;
    // The file's alt text wins over the library's.
    const own = pieces.some(({ picture }) => picture!.alt) && { [altOverride]: 'true' };
    return {
      src,
      ...(fileUid != null && { [uid]: String(fileUid), [table]: fileTable || 'sys_file', ...own }),
    };
  }
}
