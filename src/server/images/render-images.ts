import { stat } from 'node:fs/promises';
import { z } from 'zod';
import { RteError, warn } from '../../protocol/errors.js';
import { aFunction, validate } from '../validate.js';
import { parseImages } from './parse.js';
import { resolveImage } from './resolve.js';
import { BUILT_IN, renderImage } from './templates.js';
import type { ImageWarning, ParsedImage, RenderImagesOptions, ResolvedImage } from './types.js';

/** This many images are resolved at a time, so that a large gallery does not use up the host's database connections. */
const AT_ONCE = 8;

const step = aFunction().optional();
const folder = { root: z.string().min(1), baseUrl: z.string() };
const optionsShape = z.strictObject({
  files: z.object({ ...folder, find: aFunction(), processed: z.object(folder).optional() }),
  templates: z.strictObject(Object.fromEntries(Object.keys(BUILT_IN).map((name) => [name, step]))).optional(),
  parse: step,
  resolve: step,
  render: step,
  onWarning: step,
});

const toConsole = ({ code, message }: ImageWarning) => warn(code, message);
const builtIn = <Input, Output>(input: Input, run: (input: Input) => Output) => run(input);

async function check(html: unknown, options: RenderImagesOptions): Promise<void> {
  if (typeof html !== 'string')
    throw new RteError('invalid-argument', 'renderImages() needs HTML as a string.');
  validate(optionsShape, options, 'invalid-option', 'the options of renderImages');
  const { root } = options.files;
  if (!(await stat(root).catch(() => undefined))?.isDirectory())
    throw new RteError('invalid-option', `"files.root" must be a folder, but there is none at ${root}.`);
}

/** Turns stored HTML into the HTML to publish. Only images are rewritten, and everything else stays byte for byte. */
export async function renderImages(html: string, options: RenderImagesOptions): Promise<string> {
  await check(html, options);
  const { files, templates, onWarning = toConsole } = options;
  const { parse = builtIn, resolve = builtIn, render = builtIn } = options;

  async function replacementOf(image: ParsedImage): Promise<string> {
    const resolved = await resolve(image, (parsed: ParsedImage) => resolveImage(parsed, files, onWarning));
    if (resolved === 'keep') return html.slice(image.start, image.end);
    if (resolved === 'remove') return '';
    const markup =
      resolved && (await render(resolved, (shown: ResolvedImage) => renderImage(shown, templates)));
    if (typeof markup === 'string') return markup;
    throw new RteError(
      'invalid-option',
      '"resolve" must return an image, "keep" or "remove"; "render" and templates must return a string.',
    );
  }

  const images = (await parse(html, parseImages)).toSorted((a, b) => a.start - b.start);
  if (!images.every(({ start, end }, at) => start >= (images[at - 1]?.end ?? 0) && end >= start))
    throw new RteError('invalid-option', '"parse" must return stretches of the HTML that do not overlap.');
  const replacements: string[] = [];
  for (let at = 0; at < images.length; at += AT_ONCE)
    replacements.push(...(await Promise.all(images.slice(at, at + AT_ONCE).map(replacementOf))));
  const before = (at: number) => html.slice(images[at - 1]?.end ?? 0, images[at]?.start);
  return replacements.map((replacement, at) => before(at) + replacement).join('') + before(images.length);
}
