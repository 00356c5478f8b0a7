import { isUnsafeUrl } from '../../html/policy/urls.js';
import { RteError } from '../../protocol/errors.js';
import type { FileReference } from '../../protocol/images.js';

type Awaitable<Value> = Value | Promise<Value>;

/** What the library knows of a file. The size is that of the original, in pixels. */
export interface ImageInfo {
  alt?: string | null;
  title?: string | null;
  width?: number | null;
  height?: number | null;
}

export interface ImageFile extends ImageInfo {
  src: string;
  /** The file's id in the library. An image that has one is a managed image. */
  fileUid?: string | number | null;
  /** The library's database table that `fileUid` refers to. Default: `sys_file`. */
  fileTable?: string | null;
}

export interface UploadTools {
  /** Aborted when the writer removes the image, or the editor stops. */
  signal: AbortSignal;
  /** Call this with the part of the file that has been uploaded, from 0 to 1. */
  onProgress: (fraction: number) => void;
}

/** The page's image library. Wherever a method returns a file, it may return just the file's URL. */
export interface ImageProvider {
  /** Lets the writer choose files. `null` or `undefined` means that they cancelled. */
  pick?(): Awaitable<ImageFile | string | (ImageFile | string)[] | null | undefined>;
  upload?(file: File, tools: UploadTools): Awaitable<ImageFile | string>;
  info?(file: FileReference): Awaitable<ImageInfo | null | undefined>;
}

export function checkedFile(answer: unknown, method: 'pick' | 'upload'): ImageFile {
  const file = (typeof answer === 'string' ? { src: answer } : answer) as
    | Partial<ImageFile>
    | null
    | undefined;
  if (typeof file?.src === 'string' && file.src.trim() && !isUnsafeUrl(file.src)) return file as ImageFile;
  throw new RteError(
    'invalid-image',
    `imageProvider.${method}() must give an image’s URL, or an object with one as "src".`,
  );
}
