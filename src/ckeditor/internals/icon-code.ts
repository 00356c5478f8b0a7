// The build for script tags fills this module. See `late-icons.ts`.

/** The icons that the first load has only the names of. */
export const icons: Record<string, string> = {};
