import { type Editor, type FileLoader, FileRepository, type ModelElement } from 'ckeditor5';
import { mediaOf } from '../media/host.js';
import { Notices } from '../media/notices.js';
import { StoredHtml } from '../value/stored-html.js';

/** The editor refuses to load a value of more than 10 MB. This limit leaves room for the text that is still to come. */
const MOST_CHARACTERS = 9_500_000;
/** The lengths in pixels that are tried for the longer side of a picture that must be scaled down. */
const SIDES = [2000, 1000];

async function scaledDown(file: File, side: number): Promise<string> {
  const picture = await createImageBitmap(file);
  const scale = Math.min(1, side / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((length) => Math.ceil(length * scale));
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')!.drawImage(picture, 0, 0, canvas.width, canvas.height);
  picture.close();
  // WebP keeps transparency. A browser that cannot write it gives a PNG.
  return canvas.toDataURL(file.type === 'image/jpeg' ? file.type : 'image/webp', 0.85);
}

/**
 * The `data:` URL under which a file is kept in the document itself. A picture is scaled down if the document could
 * otherwise not be opened again. Resolves to nothing, after a notice, if even that is not enough.
 */
export async function embeddedUrlOf(
  editor: Editor,
  loader: FileLoader,
  file: File,
  replaced: ModelElement | undefined,
): Promise<string | undefined> {
  const { plugins } = editor;
  const value = plugins.get(StoredHtml).read();
  const arriving = plugins.get(FileRepository).loaders.map(({ data = '' }) => data);
  const lengthOf = (urls: string[]) => urls.reduce((sum, { length }) => sum + length, 0);
  const freed = (replaced?.getAttribute('src') as string | undefined)?.length ?? 0;
  const room =
    MOST_CHARACTERS - value.length + freed + lengthOf(arriving.filter((url) => value.includes(url)));
  if (lengthOf(arriving) <= room) return loader.data;

  const tell = (label: 'imageScaledDown' | 'imageTooLarge', kind?: 'error') =>
    plugins.get(Notices).show({ text: mediaOf(editor).t(label, { name: file.name }), kind });
  const share = room / arriving.length;
  if (loader.data!.length <= share) return loader.data;
  for (const side of SIDES) {
    const url = await scaledDown(file, side).catch(() => undefined);
    if (url && url.length <= share) return (tell('imageScaledDown'), url);
  }
  tell('imageTooLarge', 'error');
  return undefined;
}
