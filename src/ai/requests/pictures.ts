// Chooses the images that a request is about, and loads their pixels for a model.

import type { Layout } from '../../edits/document/layout.js';
import type { Attachment, RequestImage } from '../../protocol/types.js';

/** Words for a picture or for alternative text, in the languages of the UI and a few more. */
const ABOUT_PICTURES =
  /(?<!\p{L})(?:alt(?:[ -]?(?:text|tag|attri)|ernativ|s?(?!\p{L}))|pic(?:ture|s?(?!\p{L}))|im+[aá]g(?!in[ae](?!\p{L}))|photo|foto|screenshot|diagram|chart|graph|gr[aá]fi|figur|illustra|ilustra|logo|drawing|caption|légende|capture|captura|schéma|afbeelding)|bild|abbildung|画像|写真|図|代替テキスト|图片|照片|صور|بديل/iu;
const MOST_PICTURES = 8;
/** Models scale larger pictures down themselves, so more pixels would only cost time. */
const LONGEST_SIDE = 1024;
const PATIENCE = 10_000;

/** Draws an image, and returns it as a JPEG. It fails for an image whose host does not let this page read it. */
async function pixelsOf(source: string): Promise<Pick<Attachment, 'type' | 'data'>> {
  const image = Object.assign(new Image(), { crossOrigin: 'anonymous', src: source });
  await new Promise((resolve, reject) => {
    image.decode().then(resolve, reject);
    AbortSignal.timeout(PATIENCE).addEventListener('abort', reject);
  });
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((side) => Math.ceil(side * scale)) as [
    number,
    number,
  ];
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = Object.assign(canvas.getContext('2d')!, { fillStyle: 'white' });
  // JPEG has no transparency, and would draw it black.
  context.fillRect(0, 0, width, height);
  context.drawImage(image, 0, 0, width, height);
  const [, type, data] = /^data:(image\/\w+);base64,(.+)/.exec(canvas.toDataURL('image/jpeg', 0.85))!;
  return { type: type!, data };
}

/**
 * Returns the function that loads the pictures for a request, or nothing if the writer does not ask about any. A
 * selected image is the only one. Otherwise those without alternative text come first.
 */
export function pictureLoaderFor(
  prompt: string,
  layout: Layout,
  images: RequestImage[] = [],
): (() => Promise<Attachment[]>) | undefined {
  const selected = prompt.trim() ? images.filter((image) => image.selected) : [];
  const asked = selected.length || !ABOUT_PICTURES.test(prompt) ? selected : images;
  const chosen = new Set(asked.toSorted((a, b) => Number(!!a.alt) - Number(!!b.alt)).slice(0, MOST_PICTURES));
  if (!chosen.size) return undefined;
  const all = layout.pictures.filter(({ kind }) => kind === 'image');
  const load = async ({ id }: RequestImage): Promise<Attachment> => ({
    name: id,
    ...(await pixelsOf(String(all[Number(id.slice(1)) - 1]!.ancestry[0]!.getAttribute('src')))),
  });
  return async () => {
    const results = await Promise.allSettled(images.filter((image) => chosen.has(image)).map(load));
    return results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  };
}
