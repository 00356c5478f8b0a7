import type { Editor, PluginInterface } from 'ckeditor5';

export type PluginClass = new (editor: Editor) => PluginInterface;

/**
 * Adds plugins to a running editor. CKEditor's public `plugins.init()` would also make a second instance of every
 * plugin that they require, so this registers them through the private `_add()`.
 */
export function addPlugins(editor: Editor, classes: PluginClass[]): void {
  const plugins = editor.plugins as unknown as { _add(Plugin: unknown, plugin: PluginInterface): void };
  for (const Plugin of classes) {
    const plugin = new Plugin(editor);
    plugins._add(Plugin, plugin);
    void plugin.init?.();
  }
}
