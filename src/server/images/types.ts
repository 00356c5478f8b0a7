import type { FileReference, ImageQuality } from '../../protocol/images.js';

type Awaitable<Value> = Value | Promise<Value>;

/** The attributes of an element. The values are decoded, so they must be escaped when they are written into HTML. */
export type HtmlAttributes = Record<string, string>;

export interface FileRecord {
  /** The file's path, relative to the source's `root`. */
  path: string;
  alt?: string | null;
  title?: string | null;
  hidden?: boolean | number | null;
}

export interface FileSource {
  /** The folder of the originals. Nothing outside it is read. */
  root: string;
  /** The URL under which that folder is served, such as `/files`. */
  baseUrl: string;
  /**
   * Looks a file up in the library. `fileUid` and `fileTable` come from the document, so treat them as untrusted input.
   */
  find(file: FileReference): Awaitable<FileRecord | null | undefined>;
  /** Where processed files go. Default: `_processed` in `root`. */
  processed?: { root: string; baseUrl: string };
}

interface ImageMarkup {
  attributes: HtmlAttributes;
  /** The attributes of a link that holds only this image. */
  link?: HtmlAttributes;
  /** The attributes of a figure that holds only this image and its caption. */
  figure?: HtmlAttributes;
  /** The figure's caption. `html` is its content exactly as it is written in the document. */
  caption?: { attributes: HtmlAttributes; html: string };
}

/** An image as it is stored. Nothing in it is validated yet. */
export interface ParsedImage extends ImageMarkup {
  /** The offsets in the HTML of the range to replace, which includes the image's link and figure. */
  start: number;
  end: number;
  /** The image is inside a link that also has other content, so it cannot get a link of its own. */
  isInsideLink: boolean;
  file?: FileReference;
  quality: ImageQuality;
  zoom: boolean;
  noScale: boolean;
  altOverride: boolean;
  titleOverride: boolean;
}

/** An image as it is to be shown. */
export interface ResolvedImage extends ImageMarkup {
  /** The URL of the full-size image, if a click should open that. */
  zoomUrl?: string;
  /** The text to show in place of an image that cannot be shown. */
  standIn?: string;
}

/** `'keep'` leaves the stored HTML as it is, and `'remove'` drops it. */
export type Resolution = ResolvedImage | 'keep' | 'remove';

export interface TemplateTools {
  escape: (text: string) => string;
  /** Writes an element, with its attributes escaped. `content` is HTML. */
  tag: (name: string, attributes: Partial<HtmlAttributes>, content?: string) => string;
}

export type ImageTemplate = (image: ResolvedImage, tools: TemplateTools) => string;
export type ImageTemplates = Record<`${'plain' | 'linked' | 'zoom'}${'' | 'WithCaption'}`, ImageTemplate>;

export interface ImageWarning {
  code:
    | 'file-not-found'
    | 'file-hidden'
    | 'file-outside-source'
    | 'file-unreadable'
    | 'unsafe-url'
    | 'not-processed';
  message: string;
  file?: FileReference;
}

/** A function that replaces one step of `renderImages`. It is passed the built-in step, which it may call. */
type Step<Input, Output> = (input: Input, builtIn: (input: Input) => Output) => Awaitable<Awaited<Output>>;

export interface RenderImagesOptions {
  files: FileSource;
  templates?: Partial<ImageTemplates>;
  parse?: Step<string, ParsedImage[]>;
  resolve?: Step<ParsedImage, Promise<Resolution>>;
  render?: Step<ResolvedImage, string>;
  /** Is called for each image that has a problem. Default: `console.warn`. */
  onWarning?: (warning: ImageWarning) => void;
}
