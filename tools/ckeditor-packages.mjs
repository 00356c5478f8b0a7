// Rollup plugins that split CKEditor along its npm packages. They change none of its code.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const PLUGINS_OF = '\0plugins-of/';
const PLUGIN_NAME = /pluginName\(\) {\s*return "(\w+)"/g;

async function pluginsIn(rollup, packageName) {
  const { code, exports } = await rollup.load(await rollup.resolve(packageName));
  return Array.from(code.matchAll(PLUGIN_NAME), ([, name]) => name).filter((name) => exports.includes(name));
}

/**
 * Writes the list in `src/ckeditor/plugin-packages.ts`: for each package, the names of its plugins and a dynamic import
 * of them. A plugin that the list misses still works, by loading all of CKEditor.
 */
export const pluginPackages = {
  name: 'plugin-packages',
  resolveId: (source) => (source.startsWith(PLUGINS_OF) ? source : null),
  async load(id) {
    if (id.startsWith(PLUGINS_OF)) {
      const name = id.slice(PLUGINS_OF.length);
      return `export { ${await pluginsIn(this, name)} } from '${name}';`;
    }
    if (id !== resolve('src/ckeditor/plugin-packages.ts')) return null;
    const { dependencies } = JSON.parse(readFileSync('node_modules/ckeditor5/package.json', 'utf8'));
    const rows = [];
    for (const name of Object.keys(dependencies).filter((name) => name.startsWith('@ckeditor/'))) {
      const plugins = await pluginsIn(this, name);
      const load = `() => import(${JSON.stringify(PLUGINS_OF + name)})`;
      if (plugins.length) rows.push(`{ plugins: ${JSON.stringify(plugins)}, load: ${load} }`);
    }
    return `export const packages = [${rows}];`;
  },
};

/**
 * All of CKEditor's icons are one module, and a bundler never splits a module. Since a page can ask for every export,
 * all icons would be in the first load. Icons are plain strings, so the code that loads later can have a second copy of
 * the module, and tree shaking leaves in the first copy only the icons of the first load.
 */
export const laterIcons = (loadsLater) => ({
  name: 'later-icons',
  async resolveId(source, importer) {
    // `ckeditor5` passes the icons on, so the module that takes all its exports needs a copy of that too.
    const isCopied =
      source === 'ckeditor5'
        ? importer.endsWith('all-exports.ts')
        : source === '@ckeditor/ckeditor5-icons' &&
          importer &&
          (importer.endsWith('?later') || loadsLater(importer));
    if (!isCopied) return null;
    const resolved = await this.resolve(source, importer);
    return { ...resolved, id: `${resolved.id}?later` };
  },
  load: (id) => (id.endsWith('?later') ? readFileSync(id.replace('?later', ''), 'utf8') : null),
});
