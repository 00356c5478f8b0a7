// Turns an equation into plain text.

import { type Xml, childOf, childrenOf } from './xml.js';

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
