export const quantile = (samples, share) =>
  samples.toSorted((a, b) => a - b)[Math.floor(samples.length * share)];
export const median = (samples) => quantile(samples, 0.5);

let mostRounds = Infinity;
export const limitRounds = (most) => (mostRounds = most);

/** Runs the named jobs in turns, so that a busy moment of the machine falls on all of them. */
export async function inTurns(rounds, jobs) {
  const results = Object.fromEntries(Object.keys(jobs).map((name) => [name, []]));
  for (let round = 0; round < Math.min(rounds, mostRounds); round++) {
    for (const [name, job] of Object.entries(jobs)) results[name].push(await job());
  }
  return results;
}

export const medianOf = (results, field) => median(results.map((result) => result[field]));
