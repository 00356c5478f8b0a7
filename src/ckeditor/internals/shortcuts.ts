// Work that CKEditor repeats many times over, and has no public way to do once.
import { type Editor, type Model, type ModelRange, Plugin, type ToolbarView } from 'ckeditor5';

/** HTML support asks `isRegistered()` between any two of its elements, and the whole schema is compiled each time. */
function spareCompiling({ schema }: Model): void {
  const { _sourceDefinitions: names } = schema as unknown as { _sourceDefinitions: object };
  schema.isRegistered = (item) => (typeof item === 'string' ? item in names : !!schema.getDefinition(item));
}

/** Until there is a caret, every command's every look at the selection searches for the first place to put one. */
function rememberDefaultRange({ document, schema }: Model): void {
  const search = document._getDefaultRange.bind(document);
  let known: { version: number; rules: object; range: ModelRange } | undefined;
  document._getDefaultRange = () => {
    const [version, rules] = [document.version, schema.getDefinitions()];
    if (known?.version !== version || known.rules !== rules) known = { version, rules, range: search() };
    return known.range.clone();
  };
}

export class ModelShortcuts extends Plugin {
  constructor(editor: Editor) {
    super(editor);
    spareCompiling(editor.model);
    editor.once('ready', () => rememberDefaultRange(editor.model));
  }

  static get pluginName() {
    return 'RteModelShortcuts' as const;
  }
}

interface Grouping {
  groupedItems?: { length: number };
  _ungroupFirstItem(): void;
  _updateGrouping?(): void;
}

/** A toolbar has the page laid out after each item that comes or goes, to see what fits. This does so once, after `change`. */
export function withOneLayout(toolbar: ToolbarView, change: () => void): void {
  const { _behavior: grouping } = toolbar as unknown as { _behavior: Grouping };
  // The menu of items that do not fit goes away only when its last one is ungrouped.
  while (grouping.groupedItems?.length) grouping._ungroupFirstItem();
  grouping._updateGrouping = () => {};
  try {
    change();
  } finally {
    delete grouping._updateGrouping;
  }
  (Object.getPrototypeOf(grouping) as Grouping)._updateGrouping?.call(grouping);
}
