// Features that few documents have. Each loads when a document first has it, or when the writer first asks for it.

import { Command, type Editor, IconFootnote, type ModelElement, type ModelNode, Plugin } from 'ckeditor5';
import { isSection, labelOfNote, targetOfMark } from '../edits/document/notes.js';
import { isEquation } from '../edits/document/equations.js';
import type { StringKey } from '../i18n/index.js';
import { RteError, messageOf } from '../protocol/errors.js';
import { type PluginClass, addPlugins } from './internals/add-plugins.js';
import { afterChanges } from './internals/model.js';
import { NOTE_KEY, onKeystroke } from './keystrokes.js';
import { mediaOf } from './media/host.js';
import { toolbarButton } from './media/toolbar-item.js';
import type { SlashItem } from './menus/slash-item.js';
import { NUMBERING_FEATURES } from './numbering/features.js';
import { onOperation } from './operations.js';
import { markdownOf } from './value/markdown-of.js';

/**
 * A feature's late code may draw, edit and repair its content, but must not decide how HTML becomes the model. Content
 * can come at any moment, as from a colleague, and has to load alike before and after that code.
 */
export interface LateFeature {
  /** The name of its toolbar item, and of the command that its plugins add. */
  name: string;
  label: StringKey;
  icon: string;
  /** Further search terms for the slash menu. A feature without them is not in that menu. */
  words?: string;
  keystroke?: string;
  /** Whether an element of the model is the feature's content. */
  isContent(element: ModelElement): boolean;
  /** Whether a text is, if the feature has any. */
  isText?(text: ModelNode): boolean;
  /** Whether its command turns something on and off, which its button then shows. */
  isToggle?: boolean;
  /** Its plugins, in the order in which they start. Features may share them. */
  load(): Promise<PluginClass[]>;
}

const LATE_FEATURES: LateFeature[] = [
  {
    name: 'footnote',
    label: 'footnote',
    icon: IconFootnote,
    words: 'footnote endnote note',
    keystroke: NOTE_KEY,
    isContent: (element) => !!(targetOfMark(element) ?? labelOfNote(element)) || isSection(element),
    load: async () => (await import('./notes/index.js')).NOTE_PLUGINS,
  },
  {
    name: 'equation',
    label: 'equation',
    icon: '<svg viewBox="0 0 20 20" xmlns="http://www.w3.org/2000/svg"><path d="M4.75 3h10.5a.75.75 0 0 1 0 1.5H6.5l4.8 5a.75.75 0 0 1 0 1l-4.8 5h8.75a.75.75 0 0 1 0 1.5H4.75a.75.75 0 0 1-.54-1.27L9.71 10l-5.5-5.73A.75.75 0 0 1 4.75 3z"/></svg>',
    words: 'equation math maths formula latex',
    isContent: (element) => isEquation(element.name, element.getAttribute('kind')),
    load: async () => [(await import('./equations/index.js')).EquationEditing],
  },
  ...NUMBERING_FEATURES,
];

/** Takes the place of a feature's command until that has loaded, and follows its state afterwards. */
class StandIn extends Command {
  constructor(
    editor: Editor,
    private readonly name: string,
  ) {
    super(editor);
  }

  get #real(): Command | undefined {
    const command = this.editor.commands.get(this.name);
    return command === this ? undefined : command;
  }

  follow(): void {
    if (!this.#real) return;
    this.stopListening(this.#real);
    this.listenTo(this.#real, 'change', () => this.refresh());
    this.#real.refresh();
    this.refresh();
  }

  override refresh(): void {
    this.isEnabled = this.#real?.isEnabled ?? true;
    this.value = this.#real?.value;
  }

  override execute(...given: unknown[]): unknown {
    if (this.#real) return this.#real.execute(...given);
    return this.editor.plugins
      .get(LateFeatures)
      .load(this.name)
      .then(() => this.#real?.execute(...given));
  }
}

export class LateFeatures extends Plugin {
  readonly #standIns = new Map<string, StandIn>();
  readonly #started = new Set<PluginClass>();
  readonly #loads = new Map<string, Promise<void>>();

  static get pluginName() {
    return 'RteLateFeatures' as const;
  }

  init(): void {
    const { editor } = this;
    for (const { name, label, icon, keystroke, isToggle } of LATE_FEATURES) {
      if (markdownOf(editor)?.offers.lacks(name)) continue;
      const command = new StandIn(editor, name);
      this.#standIns.set(name, command);
      editor.commands.add(name, command);
      if (keystroke) onKeystroke(editor, keystroke, () => (void command.execute(), command.isEnabled));
      editor.ui.componentFactory.add(name, () => {
        const press = () => (editor.editing.view.focus(), void command.execute());
        const button = toolbarButton(editor, { label: mediaOf(editor).t(label), icon, press });
        button.keystroke = keystroke;
        button.bind('isEnabled').to(command);
        button.isToggleable = !!isToggle;
        if (isToggle) button.bind('isOn').to(command, 'value', Boolean);
        return button;
      });
    }
    this.#loadForContent();
  }

  override destroy(): void {
    for (const command of this.#standIns.values()) command.destroy();
    super.destroy();
  }

  /** Resolves when the features that the document has so far are running, or have failed to load. */
  async whenLoaded(): Promise<void> {
    await Promise.all(this.#loads.values());
  }

  /** Starts a feature's plugins, once. A failure is reported to the page, and the next call tries again. */
  load(name: string): Promise<void> {
    const { editor } = this;
    const start = async (plugins: PluginClass[]) => {
      if (editor.state === 'initializing') await new Promise((resolve) => editor.once('ready', resolve));
      if (editor.state !== 'ready') return;
      addPlugins(
        editor,
        plugins.filter((plugin) => !this.#started.has(plugin) && this.#started.add(plugin)),
      );
      for (const command of this.#standIns.values()) command.follow();
    };
    const fail = (cause: unknown) => {
      this.#loads.delete(name);
      const message = `The code for "${name}" did not load (${messageOf(cause)}). Reload the page.`;
      mediaOf(editor).host.report(new RteError('load-failed', message, { cause }));
    };
    const feature = LATE_FEATURES.find((each) => each.name === name)!;
    if (!this.#loads.has(name)) this.#loads.set(name, feature.load().then(start, fail));
    return this.#loads.get(name)!;
  }

  slashItems(): Omit<SlashItem, 'group'>[] {
    const { editor } = this;
    return LATE_FEATURES.flatMap(({ name, label, icon, words }) => {
      const command = this.#standIns.get(name);
      if (!words || !command?.isEnabled || command.value === true) return [];
      const isRunning = editor.commands.get(name) !== command;
      const run = () => void command.execute();
      return {
        label: mediaOf(editor).t(label),
        icon,
        words,
        run,
        ...(isRunning && { edits: true as const }),
      };
    });
  }

  #loadForContent(): void {
    const { model } = this.editor;
    const found = new Set<string>();
    const search = (nodes: Iterable<ModelNode>, wanted: LateFeature[]) => {
      for (const node of nodes) {
        for (const feature of wanted)
          if (node.is('element') ? feature.isContent(node) : feature.isText?.(node)) found.add(feature.name);
        if (node.is('element')) search(node.getChildren(), wanted);
      }
    };
    onOperation(model, (operation) => {
      const wanted = LATE_FEATURES.filter(({ name }) => this.#standIns.has(name) && !this.#loads.has(name));
      if (wanted.length && 'nodes' in operation) search(operation.nodes, wanted);
      // A colleague's edit may also bring a feature by a new attribute of an element.
      const changed = wanted.length && 'range' in operation && operation.range.start.nodeAfter;
      return changed ? () => search([changed], wanted) : undefined;
    });
    afterChanges(model, () => {
      for (const name of found) void this.load(name);
      found.clear();
    });
  }
}
