// Turns content that Word does not store as text into plain text: symbols, equations and form fields.

import { type Xml, childOf, childrenOf, valueOf } from './xml.js';

const table = (codes: string, signs: string) =>
  [...signs].map((sign, at) => [codes.charCodeAt(at), sign] as const);

/**
 * The Unicode characters for the codes of Symbol and Wingdings, the fonts that Word's "Insert Symbol" and
 * AutoCorrect use.
 */
const FONTS = new Map([
  [
    'symbol',
    new Map([
      ...table('ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ'),
      ...table('abcdefghijklmnopqrstuvwxyz', 'αβχδεφγηιϕκλμνοπθρστυϖωξψζ'),
      ...table(' !#%&()+,./0123456789:;<=>?[]{|}', ' !#%&()+,./0123456789:;<=>?[]{|}'),
      ...table('"$*-\xa2\xa3\xa5\xab\xac\xad\xae\xaf\xb0\xb1\xb2\xb3\xb4\xb6\xb7', '∀∃∗−′≤∞↔←↑→↓°±″≥×∂•'),
      ...table('\xb8\xb9\xba\xbb\xbc\xbe\xc6\xc7\xc8\xce\xd2\xd3\xd4\xd6\xd7\xd8', '÷≠≡≈…—∅∩∪∈®©™√⋅¬'),
      ...table('\xdb\xdc\xde\xe2\xe3\xe4\xe5\xf2', '⇔⇐⇒®©™∑∫'),
    ]),
  ],
  [
    'wingdings',
    new Map(
      table(
        '(*JKLlnoq\xa7\xa8\xab\xd8\xdf\xe0\xe1\xe2\xe7\xe8\xf0\xfb\xfc\xfd\xfe',
        '☎✉☺😐☹●■□❑▪☐★➢←→↑↓⬅➔⇨✗✓☒☑',
      ),
    ),
  ],
]);

/** The character that a `sym` element stands for, if it is known. */
export function symbolOf({ attributes: { font = '', char = '' } }: Xml): string | undefined {
  const code = parseInt(char.slice(0, 4), 16);
  const signs = FONTS.get(font.toLowerCase());
  if (signs) return signs.get(code & 0xff);
  return code >= 0x20 && code < 0xd800 && !/dings/i.test(font) ? String.fromCharCode(code) : undefined;
}

/** An equation as one line of text, such as `(a+b)/2`. */
export function equationOf(element: Xml | undefined): string {
  if (!element || element.name === 'del') return '';
  const part = (name: string) => equationOf(childOf(element, `m:${name}`));
  const grouped = (name: string) => part(name).replace(/^(?![\p{L}\d]+$|\(.*\)$).{2,}$/su, '($&)');
  const raised = (sign: string, name: string) => grouped(name).replace(/^./su, `${sign}$&`);
  const setting = (name: string) => childOf(childOf(element, `${element.name}Pr`), name)?.attributes['m:val'];
  const each = (name: string) => childrenOf(element, name).map(equationOf);
  switch (element.name) {
    case 'm:t':
      return element.text;
    case 'm:f':
      return `${grouped('num')}/${grouped('den')}`;
    case 'm:sSup':
    case 'm:sSub':
    case 'm:sSubSup':
      return part('e') + raised('_', 'sub') + raised('^', 'sup');
    case 'm:nary':
      return `${setting('m:chr') ?? '∫'}${raised('_', 'sub')}${raised('^', 'sup')} ${part('e')}`;
    case 'm:rad':
      return `${part('deg')}√${grouped('e')}`;
    case 'm:d':
      return (setting('m:begChr') ?? '(') + each('m:e').join(', ') + (setting('m:endChr') ?? ')');
    case 'm:m':
      return each('m:mr').join('; ');
    case 'm:mr':
    case 'm:eqArr':
      return each('m:e').join(', ');
    default:
      return element.children.map(equationOf).join('');
  }
}

/** The text for a legacy check box or drop-down field, whose value is stored in the field and not in a run. */
export function formValueOf(start: Xml): string {
  const data = childOf(start, 'ffData');
  const [box, list] = [childOf(data, 'checkBox'), childOf(data, 'ddList')];
  if (list) return childrenOf(list, 'listEntry')[Number(valueOf(list, 'result') ?? 0)]?.attributes.val ?? '';
  if (!box) return '';
  const state = childOf(box, 'checked') ?? childOf(box, 'default');
  return state && !/^(?:0|false)$/.test(state.attributes.val ?? '') ? '☒' : '☐';
}
