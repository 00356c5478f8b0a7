import type { EmitFn, HTMLAttributes, PublicProps } from 'vue';
import type { EventDetails } from '../elements/editor/events.js';
import type { ElementEvents, ElementProps, Tag } from './elements.js';

export * from '../index.js';

type Camel<Name> = Name extends `${infer Head}-${infer Tail}` ? `${Head}${Capitalize<Camel<Tail>>}` : Name;

type Events<Name extends Tag> = ElementEvents<Name> &
  (Name extends 'rte-editor' ? { [Type in 'input' | 'change']: CustomEvent<EventDetails[Type]> } : unknown);

/** Vue's type checker takes `v-model` to be that of a component. */
interface Model {
  modelValue?: string | null;
  'onUpdate:modelValue'?: (html: string) => void;
}

/** It looks `@ai-response` up as `onAiResponse`. */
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
