// The signs that LaTeX has a command for. Any other sign is written as itself, which Temml reads too.

/** Reads a list in which each sign is directly followed by the name of its command. */
const commands = (list: string) =>
  new Map(list.split(/[ \n]+/).map((entry) => [entry[0]!, `\\${entry.slice(1)}`]));

/** The operators that take limits and an operand, which Word calls n-ary. */
export const LARGE_OPERATORS =
  commands(`∑sum ∏prod ∐coprod ∫int ∬iint ∭iiint ⨌iiiint ∮oint ∯oiint ∰oiiint ⋃bigcup
  ⋂bigcap ⋁bigvee ⋀bigwedge ⨁bigoplus ⨂bigotimes ⨀bigodot ⨄biguplus ⨆bigsqcup`);

export const isIntegral = (sign: string) => /[∫-∳⨌]/.test(sign);

export const BRACKETS = new Map([
  ...[...'()[]|/'].map((sign) => [sign, sign] as const),
  ...commands(`{{ }} ‖| ∥| ⟨langle ⟩rangle \u2329langle \u232arangle \u3008langle \u3009rangle <langle >rangle ⌊lfloor
    ⌋rfloor ⌈lceil ⌉rceil ⟦llbracket ⟧rrbracket \\backslash ↑uparrow ↓downarrow`),
  ['∣', '|'],
  ['│', '|'],
  ['', '.'],
]);

/** Each space has its width in em, the character that Word has for it, and its command. */
export const SPACES: [width: number, char: string, command: string][] = [
  [1, '\u2003', '\\quad'],
  [0.5, '\u2002', '\\enspace'],
  [0.27, '\u2004', '\\;'],
  [0.22, '\u2005', '\\:'],
  [0.16, '\u2009', '\\,'],
];

export const SIGNS = new Map([
  ...commands(`αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu µmu
    νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta
    ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ±pm ∓mp ×times ÷div ⋅cdot ·cdot ∗ast ⋆star ∘circ ∙bullet ⊕oplus
    ⊖ominus ⊗otimes ⊙odot ∩cap ∪cup ∧land ∨lor ∖setminus ≤leq ≥geq ≠neq ≈approx ≡equiv ∼sim ≃simeq ≅cong ∝propto ≪ll
    ≫gg ≺prec ≻succ ∈in ∉notin ∋ni ⊂subset ⊃supset ⊆subseteq ⊇supseteq ⊥bot ⟂perp ⊤top ∥parallel ∣mid ‖| ⊢vdash ⊨models →to
    ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ⟶longrightarrow ⟹Longrightarrow ↦mapsto ↑uparrow
    ↓downarrow ⇌rightleftharpoons ∞infty ∂partial ∇nabla ∀forall ∃exists ¬neg ∅emptyset ℵaleph ℏhbar ℓell ℜRe ℑIm
    ∠angle †dagger …ldots ⋯cdots ⋮vdots ⋱ddots √surd ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil {{ }} ## $$ %% && __
    \\backslash ~sim`),
  ...LARGE_OPERATORS,
  ...SPACES.map(([, char, command]) => [char, command] as const),
  ...Object.entries({
    '−': '-',
    '^': '\\text{\\textasciicircum}',
    ' ': '\\ ',
    '\u00a0': '\\ ',
    '\u2000': '\\enspace',
    '\u2001': '\\quad',
    '\u2006': '\\,',
    '\u200a': '\\,',
    '\u205f': '\\:',
    ⅆ: '\\mathrm{d}',
    ⅇ: '\\mathrm{e}',
    ⅈ: '\\mathrm{i}',
  }),
]);

/** Each accent has its combining character, which Word uses, the other characters for it, and its commands. */
export const ACCENTS: [combining: string, others: string, narrow: string, wide?: string][] = [
  ['\u0302', '^ˆ', '\\hat', '\\widehat'],
  ['\u0303', '~˜', '\\tilde', '\\widetilde'],
  ['\u0304', '‾¯ˉ', '\\bar'],
  ['\u0307', '˙', '\\dot'],
  ['\u0308', '¨', '\\ddot'],
  ['\u20db', '…', '\\dddot'],
  ['\u030c', 'ˇ', '\\check'],
  ['\u0306', '˘', '\\breve'],
  ['\u0301', '´ˊ', '\\acute'],
  ['\u0300', '`ˋ', '\\grave'],
  ['\u030a', '˚', '\\mathring'],
  ['\u20d7', '→', '\\vec', '\\overrightarrow'],
  ['\u20d6', '←', '\\overleftarrow'],
  ['\u20e1', '↔', '\\overleftrightarrow'],
  ['\u20d1', '⇀', '\\overrightharpoon'],
  ['\u20d0', '↼', '\\overleftharpoon'],
];

export const accentOf = (sign: string) =>
  ACCENTS.find(([combining, others]) => [combining, ...others].includes(sign));

/** The signs that stretch over or under their content, and name the side themselves. */
export const BRACES = commands('⏞overbrace ⏟underbrace ⏜overparen ⏝underparen ⎴overbracket ⎵underbracket');

/** The arrows that stretch under a label. */
export const ARROWS = commands(
  '→xrightarrow ←xleftarrow ↔xleftrightarrow ⇒xRightarrow ⇐xLeftarrow ⇔xLeftrightarrow ↦xmapsto',
);

/** The functions that LaTeX knows, and that have their limits below them in a displayed equation. */
export const LIMIT_FUNCTIONS = 'det gcd inf lim liminf limsup max min Pr sup'.split(' ');
export const FUNCTIONS = [
  ...LIMIT_FUNCTIONS,
  ...'arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln log sec sin sinh tan tanh'.split(
    ' ',
  ),
];
