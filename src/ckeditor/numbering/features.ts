// The rows of `LATE_FEATURES` for numbering, cross-references and the table of contents, which share their code.

import {
  IconBookmark,
  IconMultiLevelList,
  IconTableOfContents,
  type ModelElement,
  type ModelNode,
} from 'ckeditor5';
import { CONTENTS, type GeneralHtmlValue } from '../../edits/document/general-html.js';
import { NUMBERING, REFERENCE } from '../../html/numbering-attributes.js';
import type { PluginClass } from '../internals/add-plugins.js';

const NUMBERED_HEADING_ICON =
  '<svg viewBox="0 0 20 20" xmlns="http://www.w3.org/2000/svg"><path d="M3.6 4.5H5v11H3.4V6.4L1.5 7.7V6zM6.3 13.7h1.8v1.8H6.3zM10 4.5h1.7v4.6h5.1V4.5h1.7v11h-1.7v-4.8h-5.1v4.8H10z"/></svg>';

function hasHtmlAttribute(node: ModelNode, name: string): boolean {
  for (const [, value] of node.getAttributes())
    if ((value as GeneralHtmlValue).attributes?.[name]) return true;
  return false;
}

const shared = {
  isContent: () => false,
  load: async (): Promise<PluginClass[]> => (await import('./index.js')).NUMBERING_PLUGINS,
};

export const NUMBERING_FEATURES = [
  {
    ...shared,
    name: 'contents',
    label: 'contents',
    icon: IconTableOfContents,
    words: 'table of contents toc',
    isContent: (element: ModelElement) => element.name === CONTENTS || hasHtmlAttribute(element, NUMBERING),
    isText: (text: ModelNode) => hasHtmlAttribute(text, REFERENCE),
  },
  {
    ...shared,
    name: 'numberedHeadings',
    label: 'numberedHeadings',
    icon: NUMBERED_HEADING_ICON,
    isToggle: true,
  },
  {
    ...shared,
    name: 'clauses',
    label: 'clauses',
    icon: IconMultiLevelList,
    words: 'clauses legal multilevel',
    isToggle: true,
  },
  {
    ...shared,
    name: 'crossReference',
    label: 'crossReference',
    icon: IconBookmark,
    words: 'cross-reference ref',
  },
] as const;
