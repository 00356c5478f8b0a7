import { availableParallelism, cpus } from 'node:os';

const ROUNDS = 5;
const MOST_GROWTH = 12;

export function inputFile() {
  if (process.argv[2]) return process.argv[2];
  console.error('Name an HTML file, as in: npm run bench:docx -- article.html');
  process.exit(2);
}

/** The contenders are ours, the rival, and ours on ten times the input. */
export async function compare(input, leastSpeedUp, contenders) {
  // They take turns, so that a busy moment costs each alike. The first round only warms up.
  const times = Object.keys(contenders).map(() => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [at, run] of Object.values(contenders).entries()) {
      globalThis.gc?.();
      const start = performance.now();
      await run();
      if (round) times[at].push(performance.now() - start);
    }
  }

  const medians = times.map((each) => each.sort((a, b) => a - b)[ROUNDS >> 1]);
  const [speedUp, growth] = [medians[1] / medians[0], medians[2] / medians[0]];
  console.log(`${input}, Node ${process.version}, ${availableParallelism()} × ${cpus()[0].model}`);
  Object.keys(contenders).forEach((name, at) =>
    console.log(`${name.padEnd(28)}${medians[at].toFixed(0).padStart(7)} ms`),
  );
  console.log(`${speedUp.toFixed(1)} times as fast (target: at least ${leastSpeedUp})`);
  console.log(
    `Ten times the input costs ${growth.toFixed(1)} times the time (target: at most ${MOST_GROWTH})`,
  );
  process.exitCode = speedUp >= leastSpeedUp && growth <= MOST_GROWTH ? 0 : 1;
}
