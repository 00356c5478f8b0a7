import { RteError, warn } from '../../../protocol/errors.js';
import { styleGuideProblem } from '../../../protocol/style-guide.js';
import { builtInActions, builtInModes } from '../../shared/titles.js';
import { MEDIA_RULES } from './media-options.js';

interface Rule {
  expected: string;
  accepts(value: unknown): boolean;
  /** The default value, which `null`, `undefined` and a removed attribute all stand for. */
  fallback(): unknown;
}

export const isNotFalse = (text: string | null) => text?.trim().toLowerCase() !== 'false';

/**
 * Parses a string as an attribute's text, since templates often assign strings to properties. The type of the option's
 * default decides how it is parsed.
 */
function fromText(text: string, fallback: unknown): unknown {
  if (typeof fallback === 'number') return Number(text);
  return typeof fallback === 'boolean' ? !fallback || isNotFalse(text) : text;
}

const isText = (value: unknown) => typeof value === 'string';
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isListOf = (value: unknown, accepts: (item: unknown) => boolean) =>
  Array.isArray(value) && value.every(accepts);
const isFunction = (value: unknown) => typeof value === 'function';

const rule = (expected: string, accepts: Rule['accepts'], fallback: Rule['fallback']): Rule => ({
  expected,
  accepts,
  fallback,
});
const text = (fallback = '') => rule('a string', isText, () => fallback);
const flag = (fallback: boolean) =>
  rule(
    'true or false',
    () => true,
    () => fallback,
  );
const amount = (fallback: number) =>
  rule(
    'a number, 0 or more',
    (value) => Number(value) >= 0,
    () => fallback,
  );
const texts = rule(
  'a string or a list of strings',
  (value) => isText(value) || isListOf(value, isText),
  () => '',
);
const items = (fallback: () => unknown) =>
  rule(
    'a list of { id, title }',
    (value) => isListOf(value, (item) => isObject(item) && isText(item.id)),
    fallback,
  );
const tableOf = (what: string, accepts: Rule['accepts']) =>
  rule(
    `an object of ${what}`,
    (value) => isObject(value) && Object.values(value).every(accepts),
    () => ({}),
  );

const RULES = new Map<PropertyKey, Rule>(
  Object.entries({
    name: text(),
    valueFormat: rule(
      'html, markdown or wordpress',
      (value) => value === 'html' || value === 'markdown' || value === 'wordpress',
      () => 'html',
    ),
    placeholder: text(),
    label: text(),
    userName: text(),
    editMode: rule(
      'edit, suggest or comment',
      (value) => ['edit', 'suggest', 'comment'].includes(value as string),
      () => 'edit',
    ),
    reviewEnabled: rule(
      'true or false',
      (value) => typeof value === 'boolean',
      () => null,
    ),
    licenseKey: text('GPL'),
    required: flag(false),
    disabled: flag(false),
    readonly: flag(false),
    height: rule(
      'a CSS length or a number',
      (value) => isText(value) || typeof value === 'number',
      () => '',
    ),
    toolbar: rule(
      'a preset or a list of items',
      (value) => isText(value) || Array.isArray(value),
      () => 'default',
    ),
    theme: text('auto'),
    strings: tableOf('strings', isText),
    contentCss: texts,
    config: rule('an object', isObject, () => ({})),
    plugins: rule(
      'a list or a function',
      (value) => Array.isArray(value) || isFunction(value),
      () => [],
    ),
    ...MEDIA_RULES,
    pasteMarkdown: flag(true),
    selectionMenu: flag(true),
    slashMenu: flag(true),
    wordCount: flag(true),
    draft: flag(false),
    recovery: rule(
      'false, or an object of limits',
      (value) =>
        typeof value === 'boolean' ||
        (isObject(value) && Object.values(value).every((limit) => limit === undefined || Number(limit) >= 0)),
      () => true,
    ),
    revisionHistory: rule(
      'true, false, or an adapter with list, load and save',
      (value) =>
        typeof value === 'boolean' ||
        (isObject(value) && [value.list, value.load, value.save].every(isFunction)),
      () => false,
    ),
    collaborationUrl: text(),
    collaboration: rule(
      '{ doc, awareness? }, with a Y.Doc',
      (value) => isObject(value) && isObject(value.doc) && isFunction(value.doc.getMap),
      () => null,
    ),
    aiToolkitEnabled: flag(true),
    aiToolkitResolver: rule('a function', isFunction, () => null),
    aiToolkitUrl: text(),
    aiToolkitHeaders: rule(
      'an object or a function',
      (value) => isObject(value) || isFunction(value),
      () => null,
    ),
    aiToolkitActions: items(builtInActions),
    aiToolkitDialogModes: items(builtInModes),
    aiToolkitOperationHandlers: tableOf('functions', isFunction),
    aiToolkitPersistenceKey: text(),
    aiToolkitSuggestionLedgerUrl: text(),
    aiToolkitReviewLogUrl: text(),
    aiToolkitReviewSyncInterval: amount(15_000),
    aiToolkitLabel: text('Current editor'),
    aiToolkitChunkSize: amount(8000),
    aiToolkitTimeout: amount(60_000),
    aiToolkitImageHosts: texts,
    liveCheck: rule(
      'a resolver, true or false',
      (value) => isFunction(value) || typeof value === 'boolean',
      () => null,
    ),
    autocomplete: flag(false),
    styleGuide: rule('an object', isObject, () => null),
    aiToolkitProtect: rule(
      'a list of regular expressions',
      (value) => isListOf(value, (item) => Object.prototype.toString.call(item) === '[object RegExp]'),
      () => [],
    ),
  }),
);

export function isOption(name: string): boolean {
  return RULES.has(name) || ['value', 'lang', 'dir'].includes(name);
}

/** Validates and normalises a value for an option. Throws if the value has the wrong type. */
export function checkedOption(name: PropertyKey, value: unknown): unknown {
  const rule = RULES.get(name);
  if (!rule) return value;
  if (value == null) return rule.fallback();
  if (name === 'theme' && !['', 'auto', 'light', 'dark'].includes(value as string)) {
    warn('invalid-option', 'The option "theme" must be auto, light or dark, so auto is used.');
    return 'auto';
  }
  if ((name === 'reviewEnabled' || name === 'liveCheck') && typeof value === 'string')
    return isNotFalse(value);
  // Form libraries set `autocomplete="off"` on every control. That string must not turn on a feature that spends
  // tokens.
  if (name === 'autocomplete' && typeof value === 'string') return value !== 'off' && isNotFalse(value);
  const problem = name === 'styleGuide' && styleGuideProblem(value);
  if (problem) throw new RteError('invalid-option', `The option "styleGuide" is malformed: ${problem}.`);
  // Database ids make good keys and names, and are often numbers.
  if (typeof value === 'number' && rule.accepts === isText) return String(value);
  const read = typeof value === 'string' ? fromText(value, rule.fallback()) : value;
  if (rule.accepts(read)) return read;
  throw new RteError('invalid-option', `The option "${String(name)}" must be ${rule.expected}.`);
}

export function checkedLock(lockId: unknown): string | symbol {
  if (typeof lockId === 'string' || typeof lockId === 'symbol') return lockId;
  throw new RteError('invalid-argument', 'A read-only lock needs an id: a string or a symbol of your own.');
}
