import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { ElementEvents, ElementProps, Tag } from './elements.js';

export * from '../index.js';

/**
 * Listener props such as `onai-response`: on a custom element, React 19 takes all that follows `on` as the event's
 * name.
 */
type Listeners<Events> = { [Type in keyof Events & string as `on${Type}`]?: (event: Events[Type]) => void };

type Standard<Element> = DetailedHTMLProps<HTMLAttributes<Element>, Element>;

type ReactElements = {
  [Name in Tag]: Omit<Standard<HTMLElementTagNameMap[Name]>, keyof ElementProps[Name]> &
    ElementProps[Name] &
    Listeners<ElementEvents<Name>>;
};

declare module 'react' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- React declares it so.
  namespace JSX {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- only an interface merges.
    interface IntrinsicElements extends ReactElements {}
  }
}
