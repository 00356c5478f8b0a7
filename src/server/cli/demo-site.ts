import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';

/** The `dist` folder of the optional peer harper.js, wherever Node would find the package from `root`. */
function harperFolder(root: string): string | undefined {
  // The folders are searched directly, because harper.js exports neither its `package.json` nor anything that `require`
  // can resolve.
  const places = createRequire(join(root, 'package.json')).resolve.paths('harper.js') ?? [];
  return places.map((place) => join(place, 'harper.js', 'dist')).find(existsSync);
}

/** Serves `demo/` at `/`, `dist/` at `/dist/` and harper.js, if it is installed, at `/harper.js/`. */
export function demoSite(root: string) {
  const site = new Hono();
  site.use(async (c, next) => {
    if (c.req.path.includes('/.')) return c.notFound();
    // Browsers must revalidate every file, because after a rebuild a cached entry script would ask for chunks that no
    // longer exist.
    c.header('Cache-Control', 'no-cache');
    c.header('X-Content-Type-Options', 'nosniff');
    await next();
  });
  site.get('/dist/*', serveStatic({ root }));
  const harper = harperFolder(root);
  const rewriteRequestPath = (path: string) => path.slice('/harper.js'.length);
  if (harper) site.get('/harper.js/*', serveStatic({ root: harper, rewriteRequestPath }));
  site.get('*', serveStatic({ root: join(root, 'demo') }));
  return getRequestListener(site.fetch, { overrideGlobalObjects: false });
}
