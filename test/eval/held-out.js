// Tasks written after the prompts were final, on other documents. They are scored apart, and not shipped.
// The format is in src/server/eval/task.ts.

/** @type {import('../../src/server/eval/task.ts').Suite[]} */
export const HELD_OUT = [];
