// Cuts Markdown into atoms, which no edit may divide. It goes by looks and needs no parser, so pages without Markdown
// load none. A sign that is wrongly taken for markup only makes a diff less like the one that the writer meant.

export interface Atom {
  raw: string;
  /** `lead` is the markup at a line's start, and `inline` any other but line ends and the pipes of a table. */
  kind: 'text' | 'lead' | 'inline' | 'pipe' | 'end';
  /** What `matchAtoms()` compares, for which markup looks like a tag. It is the same for all numbers of items. */
  key: string;
}

const LEAD =
  /^(?:[ \t>]|(?:[-+*]|\d{1,9}[.)])(?![^ \t])(?: \[[ xX]\](?![^ \t]))?)*(?:#{1,6}(?![^ \t])[ \t]*)?/;
const LEAD_ATOM = /\d+|#+|(?<=\[).(?=\])|[^]/g;
/** The fence of a code block, a rule, or the underline of a heading. */
const WHOLE_LINE = /^(?:(?:`{3,}|~{3,})[\w+-]*|-{3,}|={3,})$/;
/** Group 1 is markup, such as the signs that close a heading, a table's dashes, or a whole equation. An escaped sign is text, and its backslash is markup. */
const INLINE_ATOM =
  /(?<=\\)[!-/:-@[-`{-~]|(\\(?=[!-/:-@[-`{-~])|(?<![\w$])\$\$?(?![\s$])(?:\\.|[^$\\]){1,1000}(?<!\s)\$\$?(?![\w$])|\*\*?|__?|~~|`+|!?\[|\]\((?:[^()]|\([^()]*\)){0,2000}\)|\]|<\/?(?:br|strong|em|del)>|(?<= )#+$|(?<=\| ?):?-+:?(?= ?\|)|\|)|&#?\w+;|[^]/gu;

const markup = (raw: string, kind: Atom['kind'], name = raw): Atom => ({
  raw,
  kind,
  key: `<${kind === 'inline' ? 'b' : 'div'} ${name}/>`,
});

/** The markers, the indentation and the quote signs with which a line starts. */
export const leadOf = (line: string) => LEAD.exec(line.slice(0, 1000))![0];

/** The lines of a text, each with its offset and without its end. */
export const linesOf = (text: string) =>
  Array.from(text.matchAll(/(?=[^])([^\r\n]*)(\r\n?|\n|$)/g), ({ 1: line, 2: end, index: from }) => ({
    from,
    line: line!,
    end: end!,
  }));

/** The atoms of some whole lines. */
export function markdownAtomsOf(text: string): Atom[] {
  const atoms: Atom[] = [];
  for (const { line, end } of linesOf(text)) {
    const lead = leadOf(line);
    for (const { 0: raw, index } of lead.matchAll(LEAD_ATOM)) {
      const name = lead[index - 1] === '[' ? 'x' : raw.replace(/\d+/, '1').replace(/#+/, '#');
      atoms.push(markup(raw, 'lead', name));
    }
    const rest = line.slice(lead.length);
    if (WHOLE_LINE.test(rest)) atoms.push(markup(rest, 'inline'));
    else
      for (const [raw, sign] of rest.matchAll(INLINE_ATOM))
        atoms.push(sign ? markup(raw, raw === '|' ? 'pipe' : 'inline') : { raw, kind: 'text', key: raw });
    if (end) atoms.push(markup(end, 'end'));
  }
  return atoms;
}

export const isLetter = ({ kind, raw }: Atom) => kind === 'text' && /\S/.test(raw);
