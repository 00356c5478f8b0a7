import type { StyleGuide } from './types.js';

/** The longest style guide, in characters of JSON. There is a limit because the guide is sent with every request. */
const LONGEST = 50_000;

const isWords = (value: unknown) => typeof value === 'string' && value.trim() !== '';

function listProblem(list: unknown, name: string): string | undefined {
  if (!Array.isArray(list)) return `${name} must be a list of strings`;
  const at = list.findIndex((item) => !isWords(item));
  return at < 0 ? undefined : `${name}[${at}] must be a string that is not empty`;
}

function termProblem(term: unknown, at: number): string | undefined {
  const { use, avoid, note } = Object(term) as Record<string, unknown>;
  if (!isWords(use)) return `terms[${at}].use must be a string that is not empty`;
  const problem =
    listProblem(avoid, `terms[${at}].avoid`) ??
    (typeof (note ?? '') !== 'string' && `terms[${at}].note must be a string`);
  return problem ? `${problem}, in the entry for "${use as string}"` : undefined;
}

/** Describes the first problem in a style guide and names its entry. Returns `undefined` if the guide is valid. */
export function styleGuideProblem(guide: unknown): string | undefined {
  if (typeof guide !== 'object' || Array.isArray(guide)) return 'it must be { instructions, terms, keep }';
  const { instructions, terms, keep, ...others } = guide as StyleGuide;
  const [unknown] = Object.keys(others);
  if (unknown) return `"${unknown}" is none of instructions, terms and keep`;
  if (typeof (instructions ?? '') !== 'string') return 'instructions must be a string';
  if (!Array.isArray(terms ?? [])) return 'terms must be a list of { use, avoid, note }';
  return (
    Array.from(terms ?? [], termProblem).find(Boolean) ??
    listProblem(keep ?? [], 'keep') ??
    (JSON.stringify(guide).length > LONGEST ? `it is longer than ${LONGEST} characters` : undefined)
  );
}
