// What it costs to take in another version of the document.
import { besideSetData, call, openOurs } from './long-document.mjs';
import { median } from './samples.mjs';

/** Where in the document the word of each round is, as a share of its length. */
const PLACES = [0.1, 0.3, 0.5, 0.7, 0.9];

export async function versions(bench) {
  const ours = await openOurs(bench);
  // The first call also loads the code, which the measured ones do not.
  await call(ours, 'mergeOneWord', 0.2);
  const places = [...PLACES];
  const { runs, setData } = await besideSetData(bench, ours, PLACES.length, () =>
    call(ours, 'mergeOneWord', places.shift()),
  );
  await ours.close();
  return [
    ['ms to take in a version with one changed word, beside setData()', median(runs), setData, 0.07],
    ['ms for the slowest of those words', Math.max(...runs), setData],
  ];
}
