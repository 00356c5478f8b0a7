// The build for script tags fills this module with the late part of CKEditor. See `late-parts.ts`.

/** The styles that the first stylesheet lacks, by their offset in it. */
export const insertions: [offset: number, css: string][] = [];
