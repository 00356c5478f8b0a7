import type { Editor, EditorConfig, PluginConstructor } from 'ckeditor5';
import type * as CKEditor from 'ckeditor5';
import { RteError } from '../protocol/errors.js';

export type PluginList = (PluginConstructor<Editor> | string)[];
export type PluginsOption = PluginList | ((ckeditor: typeof CKEditor) => PluginList | Promise<PluginList>);

export const hasOwnPlugins = (plugins: PluginsOption, config: EditorConfig): boolean =>
  typeof plugins === 'function' || plugins?.length > 0 || !!(config.plugins ?? config.extraPlugins);

const loadAll = async (): Promise<typeof CKEditor> => ({ ...(await import('./all-exports.js')).ckeditor });

async function exportNamed(name: string): Promise<unknown> {
  const { packages } = await import('./plugin-packages.js');
  const owner = packages.find(({ plugins }) => plugins.includes(name));
  const exported: Record<string, unknown> = await (owner?.load() ?? loadAll());
  return exported[name];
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
