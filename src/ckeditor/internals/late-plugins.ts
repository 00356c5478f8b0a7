// The plugins behind buttons that few toolbars have. None of them decides what content survives, so they load with
// the first toolbar that asks for them, which may be after the editor has started.
import {
  type Editor,
  FindAndReplace,
  FindAndReplaceEditing,
  FindAndReplaceUI,
  FindAndReplaceUtils,
  FontBackgroundColorUI,
  FontColorUI,
  type PluginInterface,
} from 'ckeditor5';
import { FullScreen } from '../toolbar/full-screen.js';

const PLUGINS_BY_ITEM: Record<string, (new (editor: Editor) => PluginInterface)[]> = {
  findAndReplace: [FindAndReplaceUtils, FindAndReplaceEditing, FindAndReplaceUI, FindAndReplace],
  fontColor: [FontColorUI],
  fontBackgroundColor: [FontBackgroundColorUI],
  fullscreen: [FullScreen],
};

/**
 * Adds the plugins of these toolbar items to a running editor. CKEditor's public `plugins.init()` would also make a
 * second instance of every plugin that they require, so this registers them through the private `_add()`.
 */
export function addPluginsFor(editor: Editor, items: string[]): void {
  const plugins = editor.plugins as unknown as { _add(Plugin: unknown, plugin: PluginInterface): void };
  const missing = items.filter((item) => !editor.ui.componentFactory.has(item));
  for (const Plugin of missing.flatMap((item) => PLUGINS_BY_ITEM[item]!)) {
    const plugin = new Plugin(editor);
    plugins._add(Plugin, plugin);
    void plugin.init?.();
  }
}
