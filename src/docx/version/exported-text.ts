// Works out the text that was exported, from its hashes. Each sentence is still in the file or in the document, unless
// both the colleague and the writer have changed it.

import { commonItems, gapsAround } from '../../edits/diff/matching.js';
import type { Work } from '../../edits/work.js';
import { likenessOf } from '../compare/pairing.js';
import { FULL_STOP, type Prose, type Sentence, type Token, shortHashOf, textOfTokens } from './prose.js';

/** Two sentences that are at least this alike (0 to 1) count as versions of one. */
const ALIKE = 0.4;
/** For one sentence: how many changed sentences of each side are tried, and how many mixtures of one pair. */
const [MOST_CANDIDATES, MOST_MIXTURES] = [8, 2200];

const tokensIn = ({ tokens }: Prose, { from, to }: Sentence) => tokens.slice(from, to);
const keysOf = (tokens: Token[]) => tokens.map(({ key }) => key);
/** Two versions of a label or a number may have no word in common. */
const isShort = (tokens: Token[]) => tokens.filter(({ kind }) => kind === 'word').length <= 3;

/**
 * Finds the sentence with this hash, if `a` and `b` are versions of it that were changed in different places. At each
 * place where they differ, it has the words of one of them, or of neither if both added some.
 */
function commonOriginOf(a: Token[], b: Token[], hash: string): Token[] | undefined {
  const places = gapsAround(commonItems(keysOf(a), keysOf(b)), a.length, b.length)
    .flatMap(({ oldFrom, oldTo, newFrom, newTo }): Token[][][] => {
      const sides = [a.slice(oldFrom, oldTo), b.slice(newFrom, newTo)];
      const choices = oldFrom === oldTo && newFrom === newTo ? [[]] : sides;
      return [sides.every(({ length }) => length) ? [...choices, []] : choices, [a.slice(oldTo, oldTo + 1)]];
    })
    .map((choices) => choices.map((tokens) => ({ tokens, text: textOfTokens(tokens) })));
  const count = places.reduce((product, { length }) => product * length, 1);
  for (let mixture = 0; mixture < Math.min(count, MOST_MIXTURES); mixture++) {
    let rest = mixture;
    const chosen = places.map((choices) => {
      const choice = choices[rest % choices.length]!;
      rest = Math.floor(rest / choices.length);
      return choice;
    });
    if (shortHashOf(chosen.map(({ text }) => text).join('')) === hash)
      return chosen.flatMap(({ tokens }) => tokens);
  }
  return undefined;
}

/** For each exported sentence that a text lacks: the changed sentences that stand in its place, or near it. */
function heirsIn(prose: Prose, hashes: string[]): Map<number, Token[][]> {
  const [heirs, exported] = [new Map<number, Token[][]>(), new Set(hashes)];
  const own = prose.sentences.map(({ hash }) => hash);
  for (const { oldFrom, oldTo, newFrom, newTo } of gapsAround(
    commonItems(hashes, own),
    hashes.length,
    own.length,
  )) {
    const changed = prose.sentences.slice(newFrom, newTo).filter(({ hash }) => !exported.has(hash));
    const texts = changed.map((sentence) => tokensIn(prose, sentence));
    for (let at = oldFrom; at < oldTo; at++) {
      const middle = Math.floor(((at - oldFrom) * texts.length) / (oldTo - oldFrom));
      const first = Math.max(0, Math.min(middle - MOST_CANDIDATES / 2, texts.length - MOST_CANDIDATES));
      heirs.set(at, texts.slice(first, first + MOST_CANDIDATES));
    }
  }
  return heirs;
}

/**
 * The exported text, for the `outline` of a stamp. Where both sides changed the same words, it has the document's, so
 * that the file's count as a change. `onDoubt` gets each sentence of the document that stands where the file lacks one.
 */
export function* exportedText(
  outline: string[],
  file: Prose,
  document: Prose,
  onDoubt: (text: string) => void,
): Work<Prose> {
  const hashes = outline.filter((entry) => entry[0] === '.').map((entry) => entry.slice(1, 7));
  const texts = new Map(
    [document, file].flatMap((prose) =>
      prose.sentences.map((each) => [each.hash, tokensIn(prose, each)] as const),
    ),
  );
  const [inFile, inDocument] = [heirsIn(file, hashes), heirsIn(document, hashes)];
  const taken = new Set<Token[]>();
  const freeIn = (heirs: typeof inFile, at: number) =>
    heirs.get(at)?.filter((text) => !taken.has(text)) ?? [];
  const pairsAt = (at: number) =>
    freeIn(inFile, at)
      .flatMap((a) =>
        freeIn(inDocument, at).map((b) => ({ a, b, score: likenessOf(textOfTokens(a), textOfTokens(b)) })),
      )
      .sort((one, other) => other.score - one.score);
  const lost = [...hashes.keys()].filter((at) => !texts.has(hashes[at]!));
  for (const at of lost)
    for (const { a, b } of pairsAt(at).slice(0, MOST_CANDIDATES)) {
      yield;
      const origin = commonOriginOf(a, b, hashes[at]!);
      if (!origin) continue;
      texts.set(hashes[at]!, origin);
      taken.add(a).add(b);
      break;
    }
  const guesses = new Map<number, Token[]>();
  for (const at of lost.filter((each) => !texts.has(hashes[each]!))) {
    const pairs = pairsAt(at);
    const [best] = pairs;
    if (best && (best.score >= ALIKE || (pairs.length === 1 && isShort(best.a) && isShort(best.b)))) {
      guesses.set(at, best.b);
      taken.add(best.a).add(best.b);
    } else if (!best && freeIn(inDocument, at).length) onDoubt(textOfTokens(freeIn(inDocument, at)[0]!));
    yield;
  }

  const [tokens, sentences] = [[] as Token[], [] as Sentence[]];
  let nth = 0;
  for (const entry of outline) {
    if (entry[0] !== '.') {
      tokens.push({ key: entry, kind: 'boundary' });
      continue;
    }
    const own = texts.get(hashes[nth]!) ?? guesses.get(nth);
    nth++;
    if (!own) continue;
    const last = tokens.at(-1);
    if (last?.sentence && !FULL_STOP.test(last.key)) tokens.push({ key: ' ', kind: 'space' });
    const from = tokens.length;
    const sentence = {
      hash: shortHashOf(textOfTokens(own)),
      format: entry.slice(7),
      from,
      to: from + own.length,
    };
    sentences.push(sentence);
    for (const { key, kind } of own) tokens.push({ key, kind, sentence });
  }
  return { tokens, sentences };
}
