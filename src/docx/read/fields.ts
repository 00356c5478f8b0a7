// Word's fields and content controls, in the cases where a reader sees something else than the text that they hold.

import type { BoundData } from './bound-data.js';
import type { SymbolFonts } from './symbol-fonts.js';
import type { Warnings } from './warnings.js';
import { type Xml, childOf, childrenOf, findAll, isOn, valueOf } from './xml.js';

/** Fields that show nothing, such as an entry for the index. Word saves a result for some of them all the same. */
const UNSEEN = /^(?:XE|TC|TA|RD|SET|ASK|PRIVATE|ADVANCE|NEXT|NEXTIF|SKIPIF|PRINT)$/;
/** Fields that have nothing to show if they have no result, or whose value we work out. */
const MAY_BE_EMPTY = /^(?:|IF|ADDIN|HYPERLINK|TOC|FORM\w+)$/;

const nameOf = (instruction: string) => /^\s*([A-Z]*|=)(?![A-Z])/i.exec(instruction)![1]!.toUpperCase();

export const isUnseenField = (instruction: string) => UNSEEN.test(nameOf(instruction));

/** What Word shows for a field that has no saved result. Some fields are drawn from their instruction alone. */
export function drawnFrom(
  written: string,
  fonts: SymbolFonts,
  warnings: Warnings,
): { text: string; reading?: string } | undefined {
  const instruction = written.slice(0, 2000).trim();
  const name = nameOf(instruction);
  if (UNSEEN.test(name) || MAY_BE_EMPTY.test(name)) return undefined;
  if (name === 'MACROBUTTON' || name === 'GOTOBUTTON')
    return { text: instruction.replace(/^\S+\s*\S*\s*/, '') };
  if (name === 'SYMBOL') {
    const [, quoted, bare] = /\\f\s*(?:"([^"]*)"|(\S+))/.exec(instruction) ?? [];
    return { text: fonts.signAt(Number(instruction.split(/\s+/)[1]), quoted ?? bare) };
  }
  // Older versions of Word write ruby as one text raised over another.
  const [, reading, text] =
    /^EQ\b.*\\o\s*(?:\\a\w)?\s*\(\\s\s*\\up ?\d+\(([^()]*)\)[,;]([^()]*)\)$/i.exec(instruction) ?? [];
  if (text) return { text, reading };
  warnings.add('field', instruction);
  return undefined;
}

/** The text for a legacy check box or drop-down field, whose value is stored in the field and not in a run. */
export function formValueOf(start: Xml): string {
  const data = childOf(start, 'ffData');
  const [box, list] = [childOf(data, 'checkBox'), childOf(data, 'ddList')];
  if (list) {
    const chosen = Number(valueOf(list, 'result') ?? valueOf(list, 'default') ?? 0);
    return childrenOf(list, 'listEntry')[chosen]?.attributes.val ?? '';
  }
  if (!box) return '';
  return isOn(childOf(box, 'checked') ?? childOf(box, 'default')) ? '☒' : '☐';
}

/** Content in which the first text is `value`, and the others are gone. */
function withText(content: Xml[], value: string): Xml[] {
  let isPlaced = false;
  const filled = (elements: Xml[]): Xml[] =>
    elements.flatMap((element) => {
      if (element.name === 'br' || (element.name === 't' && isPlaced)) return [];
      if (element.name !== 't') return { ...element, children: filled(element.children) };
      isPlaced = true;
      return value
        .split(/\r?\n/)
        .flatMap((text, at) => [...(at ? [{ ...element, name: 'br' }] : []), { ...element, text }]);
    });
  return filled(content);
}

/** The content of a content control. While nobody has filled it in, it holds a prompt, which is left out. */
export function contentOfControl(control: Xml, bound: BoundData, warnings: Warnings): Xml[] {
  const [properties, content] = [childOf(control, 'sdtPr'), childOf(control, 'sdtContent')?.children ?? []];
  const path = childOf(properties, 'text') && childOf(properties, 'dataBinding')?.attributes.xpath;
  const value = path && bound(path);
  if (value && !findAll(control, ['ins', 'del']).length) return withText(content, value);
  // The placeholder of a check box is its empty box.
  if (!isOn(childOf(properties, 'showingPlcHdr')) || childOf(properties, 'w14:checkbox')) return content;
  let prompt = '';
  const emptied = (elements: Xml[]): Xml[] =>
    elements.flatMap((element) => {
      const isText = element.name === 't' || element.name === 'm:t';
      if (isText) prompt += element.text;
      if (isText || element.name === 'drawing') return [];
      // A control within this one may be filled in.
      return element.name === 'sdt' ? element : { ...element, children: emptied(element.children) };
    });
  const rest = emptied(content);
  if (prompt.trim()) warnings.add('placeholder', prompt.trim());
  return rest;
}
