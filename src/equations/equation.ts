// This folder converts between the three forms of an equation, and loads only for a document that has one:
//
//   LaTeX → MathML (`typeset.ts`) → OMML, which is Word's form (`to-omml.ts`) → LaTeX (`from-omml.ts`)
//
// The converters for OMML are our own, because those on npm change the meaning: they give a binomial a fraction's bar,
// or need a DOM.

export interface Equation {
  latex: string;
  /** Whether it stands on a line of its own. */
  display: boolean;
}

/** An element of OMML. Names have the prefix `m:`, and those of Word's main namespace have none. */
export interface Omml {
  name: string;
  attributes: Record<string, string | undefined>;
  children: Omml[];
  text: string;
}
