import type { Editor, EditorConfig, PluginConstructor } from 'ckeditor5';
import type * as CKEditor from 'ckeditor5';
import { RteError } from '../protocol/errors.js';
import { addStockCss, useAllStockCss } from './styles.js';

export type PluginList = (PluginConstructor<Editor> | string)[];
export type PluginsOption = PluginList | ((ckeditor: typeof CKEditor) => PluginList | Promise<PluginList>);

export const hasOwnPlugins = (plugins: PluginsOption, config: EditorConfig): boolean =>
  typeof plugins === 'function' || plugins?.length > 0 || !!(config.plugins ?? config.extraPlugins);

async function loadAll(): Promise<typeof CKEditor> {
  const { ckeditor, css } = await import('./all-exports.js');
  useAllStockCss(css);
  return ckeditor;
}

async function exportNamed(name: string): Promise<unknown> {
  // A package may use the late part of CKEditor as it is read.
  const [{ packages }] = await Promise.all([
    import('./plugin-packages.js'),
    import('./internals/late-code.js'),
  ]);
  const own = packages.find(({ plugins }) => plugins.includes(name));
  if (!own) return ((await loadAll()) as Record<string, unknown>)[name];
  const [code, ...sheets] = await own.load();
  addStockCss(sheets.map((sheet) => sheet.default));
  return code[name];
}

/** Turns the `plugins` option into classes. A name loads its package, and a function the rest of CKEditor. */
export async function resolvePlugins(option: PluginsOption): Promise<PluginConstructor<Editor>[]> {
  const list = typeof option === 'function' ? await option(await loadAll()) : option;
  if (!Array.isArray(list)) {
    throw new RteError('invalid-option', '"plugins" must be a list, or a function that returns one.');
  }
  const named = await Promise.all(
    list.map(async (plugin) => typeof plugin === 'string' && exportNamed(plugin)),
  );
  return list.map((plugin, nth) => {
    const found = named[nth] || plugin;
    if (typeof found === 'function') return found as PluginConstructor<Editor>;
    const name = typeof plugin === 'string' ? `"${plugin}"` : 'An entry of "plugins"';
    throw new RteError(
      'unknown-plugin',
      `${name} is not a CKEditor plugin. Use a name that CKEditor exports, or a class.`,
    );
  });
}
