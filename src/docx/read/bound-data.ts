// A content control may be bound to a document property or to custom XML. Word then shows that value, and not the text
// that the control holds, which a program that fills in templates often leaves as it was.

import type { Work } from '../../edits/work.js';
import { RteError } from '../../protocol/errors.js';
import type { Package } from './package.js';
import type { Xml } from './xml.js';

/** Larger parts are not read. They hold a program's own data, or a bibliography. */
const MOST_BYTES = 500_000;
const MOST_PARTS = 50;

/** The value at an XPath such as `/ns0:order[1]/ns0:name[1]`, if the file has one. */
export type BoundData = (path: string) => string | undefined;

const localOf = (name: string) => name.replace(/.*:/, '');

/** The texts of all elements without children, by their paths. A path that two parts have leads to no text. */
function addTexts(elements: Xml[], outer: string, texts: Map<string, string>): void {
  const counts = new Map<string, number>();
  for (const { name, children, text } of elements) {
    const local = localOf(name);
    const path = `${outer}/${local}[${counts.set(local, (counts.get(local) ?? 0) + 1).get(local)}]`;
    if (children.length) addTexts(children, path, texts);
    else texts.set(path, texts.has(path) ? '' : text);
  }
}

export function* boundDataIn(parts: Package, names: string[]): Work<BoundData> {
  const texts = new Map<string, string>();
  for (const name of names.filter((each) => parts.sizeOf(each) < MOST_BYTES).slice(0, MOST_PARTS)) {
    try {
      addTexts([(yield* parts.xml(name)) ?? []].flat(), '', texts);
    } catch (thrown) {
      // The control's own text will do.
      if (!(thrown instanceof RteError)) throw thrown;
    }
  }
  const stepOf = (step: string) => step && localOf(step) + (step.endsWith(']') ? '' : '[1]');
  return (path) => texts.get(path.slice(0, 2000).split('/').map(stepOf).join('/')) || undefined;
}
