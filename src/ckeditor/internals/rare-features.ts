// Buttons that only the `full` preset has, and that are no part of what content survives. They load when asked for.
import './late-code.js';
import {
  type Editor,
  FindAndReplace,
  FindAndReplaceEditing,
  FindAndReplaceUI,
  FindAndReplaceUtils,
  FontBackgroundColorUI,
  FontColorUI,
  type PluginInterface,
  _DEFAULT_COLORS,
} from 'ckeditor5';
import { FullScreen } from '../toolbar/full-screen.js';

const FEATURES: Record<string, (new (editor: Editor) => PluginInterface)[]> = {
  findAndReplace: [FindAndReplaceUtils, FindAndReplaceEditing, FindAndReplaceUI, FindAndReplace],
  fontColor: [FontColorUI],
  fontBackgroundColor: [FontBackgroundColorUI],
  fullscreen: [FullScreen],
};

/** CKEditor's own way to add plugins would make a second copy of all that they require. */
export function addRareFeatures(editor: Editor, items: string[]): void {
  const plugins = editor.plugins as unknown as { _add(kind: unknown, plugin: PluginInterface): void };
  // The build for script tags did not have them yet when the editor started.
  for (const name of ['fontColor', 'fontBackgroundColor'])
    editor.config.define(`${name}.colors`, _DEFAULT_COLORS);
  for (const Kind of items.flatMap((item) => (editor.ui.componentFactory.has(item) ? [] : FEATURES[item]!))) {
    const plugin = new Kind(editor);
    plugins._add(Kind, plugin);
    void plugin.init?.();
  }
}
