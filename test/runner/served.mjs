// What Web Test Runner serves beside the tests.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { extname, join, posix } from 'node:path';
import { transform } from 'esbuild';

/** Lets a test import a module of `/src/`. It gets a copy of its own, not the one in the bundle. */
export const sourceModules = {
  name: 'source-modules',
  resolveMimeType: ({ path }) => (/^\/src\/.*\.(ts|css)$/.test(path) ? 'js' : undefined),
  resolveImport({ source, context }) {
    const typescript = source.replace(/\.js$/, '.ts');
    const path = posix.resolve(posix.dirname(context.path), typescript);
    if (/^[./]/.test(source) && path.startsWith('/src/') && existsSync(`.${path}`)) return path;
  },
  async transform({ path, body }) {
    if (!path.startsWith('/src/')) return;
    const loader = { '.ts': 'ts', '.css': 'text' }[extname(path)];
    if (!loader) return;
    const tsconfigRaw = readFileSync('tsconfig.json', 'utf8');
    const options = { format: 'esm', target: 'es2022', sourcemap: 'inline', sourcefile: path };
    return (await transform(body, { ...options, loader, tsconfigRaw })).code;
  },
};

/** Serves `/dist/` from `root`. The files go out as they are, since nothing in them is left to resolve. */
export function builtFiles(root) {
  return (context, next) => {
    const file = join(root, posix.normalize(context.path));
    if (!/^\/dist\/.*\.js$/.test(context.path) || !existsSync(file)) return next();
    Object.assign(context, { status: 200, type: 'js', etag: String(statSync(file).mtimeMs) });
    if (context.fresh) context.status = 304;
    else context.body = readFileSync(file);
  };
}
