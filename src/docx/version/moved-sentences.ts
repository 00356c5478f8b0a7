// A sentence that the colleague has moved still has its exported words in the file. If the writer has changed it since,
// the move would bring those words back.

import { OBJECT, readable } from '../../edits/document/block.js';
import { contextOf } from '../compare/context.js';
import { range } from './alignment.js';
import type { FileEdits } from './file-edits.js';
import { type Prose, type Sentence, type Side, textOfTokens } from './prose.js';
import { type Sign, revised } from './signs.js';

const tokensIn = <Item>({ tokens }: { tokens: Item[] }, { from, to }: Sentence) => tokens.slice(from, to);

/** The sentence that the writer has made of an exported one, unless they have deleted, split or joined it. */
function heirOf(
  sentence: Sentence,
  exported: Prose,
  document: Prose,
  places: Int32Array,
): Sentence | undefined {
  const heirsAt = (from: number, to: number) =>
    range(from, to).flatMap(
      (at) => (exported.tokens[at]?.kind === 'word' && document.tokens[places[at]!]?.sentence) || [],
    );
  const [heir, ...others] = new Set(heirsAt(sentence.from, sentence.to));
  const nth = exported.sentences.indexOf(sentence);
  const isShared = [exported.sentences[nth - 1], exported.sentences[nth + 1]].some(
    (each) => each && heirsAt(each.from, each.to).includes(heir!),
  );
  return others.length || isShared ? undefined : heir;
}

/**
 * The file's signs, with the writer's wording for each such sentence at its new place. It is `undefined` if there is
 * none. `places` has the document's token for each exported one.
 */
export function withMovedReworded(
  exported: Prose,
  { kept, accepted }: FileEdits,
  signs: Sign[],
  document: Side,
  places: Int32Array,
  onOldWording: (text: string) => void,
): Sign[] | undefined {
  const present = new Set(document.prose.sentences.map(({ hash }) => hash));
  const isTaken = ({ from, to }: Sentence) =>
    range(from, to).every((at) => exported.tokens[at]!.kind !== 'word' || !kept.has(at));
  const taken = new Map(
    exported.sentences.flatMap((each) =>
      !present.has(each.hash) && isTaken(each) ? [[each.hash, each]] : [],
    ),
  );
  const staying = new Set(taken.size ? Array.from(kept.values(), ({ token }) => token.from) : []);
  const parts: Sign[][] = [];
  let done = 0;
  for (const arrived of taken.size ? accepted.sentences : []) {
    const sentence = taken.get(arrived.hash);
    if (!sentence || staying.has(accepted.tokens[arrived.from]!.from)) continue;
    taken.delete(arrived.hash);
    const heir = heirOf(sentence, exported, document.prose, places);
    const [old, next] = [tokensIn(accepted, arrived), heir ? tokensIn(document.prose, heir) : []];
    // The mark of a note cannot be taken from the document, since its note would then not be the file's.
    if (!heir || textOfTokens([...old, ...next]).includes(OBJECT)) {
      onOldWording(readable(textOfTokens(old)));
      continue;
    }
    const first = signs[old[0]!.from] as Extract<Sign, { kind: 'text' }>;
    const own = document.signs.slice(next[0]!.from, next.at(-1)!.to);
    const moved = revised(own, () => ({ inserted: first.of.inserted, context: contextOf(first.of) }));
    parts.push(
      signs.slice(done, old[0]!.from),
      moved.map((sign) => ({ ...sign, paragraph: first.paragraph })),
    );
    done = old.at(-1)!.to;
  }
  return parts.length ? [...parts, signs.slice(done)].flat() : undefined;
}
