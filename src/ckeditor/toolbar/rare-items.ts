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
} from 'ckeditor5';
import { type PluginClass, addPlugins } from '../internals/add-plugins.js';
import { FullScreen } from './full-screen.js';

const PLUGINS_BY_ITEM: Record<string, PluginClass[]> = {
  findAndReplace: [FindAndReplaceUtils, FindAndReplaceEditing, FindAndReplaceUI, FindAndReplace],
  fontColor: [FontColorUI],
  fontBackgroundColor: [FontBackgroundColorUI],
  fullscreen: [FullScreen],
};

/** Adds the plugins of these toolbar items to a running editor. */
export function addPluginsFor(editor: Editor, items: string[]): void {
  for (const item of items)
    if (!editor.ui.componentFactory.has(item)) addPlugins(editor, PLUGINS_BY_ITEM[item]!);
}
