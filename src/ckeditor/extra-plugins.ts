import type { Editor, PluginConstructor } from 'ckeditor5';
import type * as CKEditor from 'ckeditor5';
import { RteError } from '../protocol/errors.js';
import { useStockCss } from './styles.js';

export type PluginList = (PluginConstructor<Editor> | string)[];
export type PluginsOption = PluginList | ((ckeditor: typeof CKEditor) => PluginList | Promise<PluginList>);

async function loadAll(): Promise<typeof CKEditor> {
  const { ckeditor, css } = await import('./all-exports.js');
  useStockCss(css);
  return ckeditor;
}

/** Turns the `plugins` option into classes. Only names and functions need the rest of CKEditor loaded. */
export async function resolvePlugins(option: PluginsOption): Promise<PluginConstructor<Editor>[]> {
  const list = typeof option === 'function' ? await option(await loadAll()) : option;
  if (!Array.isArray(list)) {
    throw new RteError('invalid-option', '"plugins" must be a list, or a function that returns one.');
  }
  const all: Record<string, unknown> = list.some((plugin) => typeof plugin === 'string')
    ? await loadAll()
    : {};
  return list.map((plugin) => {
    const found = typeof plugin === 'string' ? all[plugin] : plugin;
    if (typeof found === 'function') return found as PluginConstructor<Editor>;
    const name = typeof plugin === 'string' ? `"${plugin}"` : 'An entry of "plugins"';
    throw new RteError(
      'unknown-plugin',
      `${name} is not a CKEditor plugin. Use a name that CKEditor exports, or a class.`,
    );
  });
}
