// Runs in Node and in the browser, where Web Test Runner's page sets the global.
const chosen = globalThis.TEST_SEED ?? globalThis.process?.env.TEST_SEED;
if (chosen && !/^-?\d+$/.test(chosen)) throw new Error(`TEST_SEED must be a whole number, not "${chosen}".`);

/** The seed of every property test. `TEST_SEED=7 npm test` tries other cases. */
export const SEED = chosen ? Number(chosen) : 20_261_221;
