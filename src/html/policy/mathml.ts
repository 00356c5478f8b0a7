// The policy for MathML that is drawn in the editor or comes from outside: presentation only. Nothing in it links,
// loads, has an id or a class, or is large enough to cover the text around it.
import { names } from '../elements.js';

/** Lengths and sizes in this many of their unit are allowed. One that pulls content back may be a tenth of that. */
const LARGEST: Partial<Record<string, number>> = {
  '': 20,
  em: 20,
  ex: 40,
  px: 300,
  pt: 200,
  mu: 360,
  '%': 300,
};

function isModest(value: string): boolean {
  const rest = value.replace(/#[\da-f]{3,8}\b|\brgb\([\d\s,]*\)/gi, '');
  return (
    /^[\w\s%.+-]{0,200}$/.test(rest) &&
    [...rest.matchAll(/(-?)([\d.]+)([\w%]*)/g)].every(
      ([, sign, amount, unit]) => Number(amount) <= (LARGEST[unit!] ?? -1) / (sign ? 10 : 1),
    )
  );
}

/** The lines of `\cancel` and `\sout`, for the browsers that do not draw an `<menclose>`. */
const stroke = (side: string) =>
  `linear-gradient(to ${side},transparent 47%,currentColor 47% 53%,transparent 53%)`;
export const STROKES = {
  updiagonalstrike: stroke('top left'),
  downdiagonalstrike: stroke('top right'),
  horizontalstrike: stroke('top'),
};

export const MATHML_ATTRIBUTES =
  names(`accent accentunder bevelled columnalign columnlines columnspacing columnspan depth dir display
  displaystyle fence form frame height largeop linethickness lspace mathbackground mathcolor mathsize mathvariant maxsize
  minsize movablelimits notation rowalign rowlines rowspacing rowspan rspace scriptlevel separator stretchy symmetric
  voffset width`);
const STYLE =
  /^(?:color|background-color|font-(?:weight|style)|text-align|width|math-(?:depth|style|shift)|(?:padding|margin|border)(?:-(?:top|right|bottom|left))?)$/;

export const MATHML = {
  namespace: 'http://www.w3.org/1998/Math/MathML',
  /** These elements hold text. Any markup in them is replaced by its words. */
  tokenTags: names('mi mn mo ms mtext annotation'),
  layoutTags:
    names(`math semantics mrow mstyle merror mpadded mphantom menclose mspace mfrac msqrt mroot msub msup
    msubsup munder mover munderover mmultiscripts mprescripts none mtable mtr mtd`),
  /** These elements are removed with their content. Any element that is in no list becomes an `<mrow>`. */
  droppedTags: names('annotation-xml script style template svg'),
  allowsAttribute(name: string, value: string): boolean {
    if (name === 'encoding') return /^[\w/ .+-]*$/.test(value) && !/html/i.test(value);
    if (name === 'xmlns') return value === MATHML.namespace;
    return MATHML_ATTRIBUTES.includes(name) && isModest(value);
  },
  allowsStyle(property: string, value: string): boolean {
    if (property !== 'background-image') return STYLE.test(property) && isModest(value);
    return /^,?$/.test(Object.values(STROKES).reduce((rest, each) => rest.replace(each, ''), value));
  },
};
