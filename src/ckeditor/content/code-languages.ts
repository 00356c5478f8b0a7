import {
  type DowncastInsertEvent,
  type ModelElement,
  Plugin,
  type UpcastElementEvent,
  type ViewElement,
} from 'ckeditor5';

const PREFIX = 'language-';
const PLAIN = 'plaintext';

/** Other common names of the languages in CKEditor's list. */
const ALIASES = new Map(
  Object.entries({
    javascript: 'js mjs cjs',
    typescript: 'ts',
    python: 'py python3',
    ruby: 'rb',
    cs: 'c# csharp',
    cpp: 'c++',
    go: 'golang',
    [PLAIN]: 'text txt plain none',
  }).flatMap(([language, aliases]) => aliases.split(' ').map((alias) => [alias, language] as const)),
);
const ACRONYM = /^(?:json|ya?ml|toml|sql|[jt]sx|scss|svg|ini|csv|http)$/;

/**
 * Gives a code block the language that its `language-…` class names, also if `codeBlock.languages` does not list it.
 * CKEditor would call such a block plain text, and write `language-plaintext` beside the class that it has.
 */
export class CodeLanguages extends Plugin {
  static get pluginName() {
    return 'RteCodeLanguages' as const;
  }

  init(): void {
    const { commands, conversion, data, editing } = this.editor;
    const command = commands.get('codeBlock');
    if (!command) return;
    // This runs after CKEditor has made the block, and before General HTML Support takes the remaining classes.
    data.upcastDispatcher.on<UpcastElementEvent>(
      'element:code',
      (_event, { viewItem, modelRange }, { consumable, writer }) => {
        const block = modelRange?.start.nodeAfter;
        if (!block?.is('element', 'codeBlock') || !viewItem.parent?.is('element', 'pre')) return;
        const isDefault = block.getAttribute('language') === this.#languages[0]!.language;
        const name = [...viewItem.getClassNames()].find(
          (classes) => classes.startsWith(PREFIX) && consumable.test(viewItem, { classes }),
        );
        if (!isDefault || !name || name === PREFIX) return;
        consumable.consume(viewItem, { classes: name });
        writer.setAttribute('language', name.slice(PREFIX.length), block);
      },
      { priority: -1 },
    );
    conversion.for('downcast').add((dispatcher) =>
      dispatcher.on<DowncastInsertEvent<ModelElement>>(
        'insert:codeBlock',
        (_event, { item }, { mapper, writer }) => {
          const [language, code] = [item.getAttribute('language') as string, mapper.toViewElement(item)];
          if (!code || !language || this.#listed(language)) return;
          writer.addClass(PREFIX + language, code);
          if (dispatcher === editing.downcastDispatcher)
            writer.setAttribute('data-language', this.#labelOf(language), code.parent as ViewElement);
        },
        { priority: 'low' },
      ),
    );
    // The command reports an alias as the listed language, so that the toolbar ticks JavaScript for a block in `js`.
    command.on('set:value', (event, _name, language: string | false) => {
      if (language) event.return = this.#meant(language)?.language ?? language;
    });
  }

  get #languages() {
    return this.editor.config.get('codeBlock.languages')!;
  }

  #listed(name: string | undefined) {
    return this.#languages.find(({ language }) => language === name);
  }

  #meant(name: string) {
    const lower = name.toLowerCase();
    return this.#listed(name) ?? this.#listed(lower) ?? this.#listed(ALIASES.get(lower));
  }

  #labelOf(name: string): string {
    const listed = this.#meant(name)?.label;
    if (listed) return listed === 'Plain text' ? this.editor.t(listed) : listed;
    return ACRONYM.test(name) ? name.toUpperCase() : name[0]!.toUpperCase() + name.slice(1);
  }
}
