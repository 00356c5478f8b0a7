import type { EditorOptions } from '../elements/editor/options/editor-options.js';
import type { RichTextEditorOptions, RteEditor, RteEventMap } from '../index.js';

type Kebab<Name> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `-${Lowercase<First>}`}${Kebab<Rest>}`
  : Name;

/** Each property, and the kebab-case attribute of those that can be text, a number or a flag. */
type Settable<Properties> = { [Name in keyof Properties]?: Properties[Name] | null } & {
  [
    Name in keyof Properties as Name extends Kebab<Name>
      ? never
      : [Extract<Properties[Name], string | number | boolean>] extends [never]
        ? never
        : Kebab<Name>
  ]?: string | Extract<Properties[Name], number | boolean>;
};

type OptionName = Exclude<keyof RichTextEditorOptions, 'text_aiassist'>;
type Own<Tag extends keyof HTMLElementTagNameMap, Name extends keyof HTMLElementTagNameMap[Tag]> = Settable<
  Pick<HTMLElementTagNameMap[Tag], Name>
>;

/** What a template can set on each element. */
export interface ElementProps {
  'rte-editor': Settable<Pick<RteEditor, OptionName>>;
  'rte-context': Own<'rte-context', Extract<OptionName, keyof EditorOptions>>;
  'rte-revision-history': Own<'rte-revision-history', 'for' | 'open'>;
  'ai-ask-dialog': Own<'ai-ask-dialog', 'for' | 'open'>;
  'ai-chat-panel': Own<'ai-chat-panel', 'for' | 'open'>;
  'ai-review-drawer': Own<'ai-review-drawer', 'for' | 'open'>;
  'ai-key-settings': Own<
    'ai-key-settings',
    'baseUrl' | 'tenant' | 'headers' | 'client' | 'theme' | 'strings'
  >;
}

export type Tag = keyof ElementProps;

/** The events with names of their own that a listener on an element can hear. */
export type ElementEvents<Name extends Tag> = Name extends 'rte-editor' | 'rte-context'
  ? RteEventMap
  : Name extends 'ai-key-settings'
    ? { 'ai-keys-change': CustomEvent<unknown> }
    : Record<never, never>;
