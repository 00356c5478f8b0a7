import { readFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { fileIn } from '../documents/folder.js';
import type { Env } from '../http/services.js';
import { isLocal } from '../http/guards.js';

export const IMAGES_PATH = '/documents/images/';

const HEADERS = {
  'Cache-Control': 'no-cache',
  // Without the sandbox, an SVG that is opened in its own tab could run script with this site's origin.
  'Content-Security-Policy': 'sandbox',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

/** Serves the images in the documents' folder, but only to requests from this machine. */
export function folderImages(folder: string) {
  const site = new Hono<Env>().get(`${IMAGES_PATH}:key{.+}`, async (c) => {
    const key = c.req.param('key');
    const type = getMimeType(key.toLowerCase()) ?? '';
    const path =
      isLocal(c.req.raw, c.env.incoming) && type.startsWith('image/') && (await fileIn(folder, key));
    return path ? c.body(await readFile(path), 200, { ...HEADERS, 'Content-Type': type }) : c.notFound();
  });
  return getRequestListener(
    (request, { incoming }) => site.fetch(request, { incoming: incoming as IncomingMessage }),
    { overrideGlobalObjects: false },
  );
}
