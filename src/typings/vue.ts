import type { EmitFn, HTMLAttributes, PublicProps } from 'vue';
import type { EventDetails } from '../elements/editor/events.js';
import type { ElementEvents, ElementProps, Tag } from './elements.js';

export * from '../index.js';

type Camel<Name> = Name extends `${infer Head}-${infer Tail}` ? `${Head}${Capitalize<Camel<Tail>>}` : Name;

type Events<Name extends Tag> = ElementEvents<Name> &
  (Name extends 'rte-editor' ? { [Type in 'input' | 'change']: CustomEvent<EventDetails[Type]> } : unknown);

/** The props that `v-model` stands for. Vue's type checker treats our element as a component, and so expects them. */
interface Model {
  modelValue?: string | null;
  'onUpdate:modelValue'?: (html: string) => void;
}

/**
 * An element's props and listeners. Vue's type checker looks a listener such as `@ai-response` up as `onAiResponse`.
 */
type Props<Name extends Tag> = ElementProps[Name] & {
  [Type in keyof Events<Name> & string as Camel<`on-${Type}`>]?: (event: Events<Name>[Type]) => void;
} & (Name extends 'rte-editor' ? Model : unknown);

type VueElements = {
  [Name in Tag]: new () => HTMLElementTagNameMap[Name] & {
    $props: Omit<HTMLAttributes, keyof Props<Name>> & Props<Name> & PublicProps;
    $emit: EmitFn<{ [Type in keyof Events<Name>]: (event: Events<Name>[Type]) => void }>;
  };
};

declare module 'vue' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- only an interface merges.
  interface GlobalComponents extends VueElements {}
}
