// Parsing blocks all other requests, and no estimate foresees every slow input, so the server also limits its time.
import { createContext, runInContext } from 'node:vm';
import { hashOf } from '../../edits/document/hash.js';
import { RteError } from '../../protocol/errors.js';
import { isRteError } from '../errors.js';

const MOST_CHARACTERS = 2_000_000;
const MOST_SECONDS = 10;
/** A source that took too long is refused at once for this many milliseconds, since an open file is polled. */
const MEMORY = 600_000;

const timer = createContext();
const tooSlow = new Set<string>();

const tooLarge = (what: string) => new RteError('document-too-large', `The Markdown ${what}. Split it.`);
const tookTooLong = (seconds: number) => tooLarge(`takes over ${seconds} seconds to read`);

/** Runs work that parses `source`. Throws the server's own errors if that is too long, too deep or too slow. */
export function withinLimits<Result>(
  source: string,
  work: (source: string) => Result,
  seconds = MOST_SECONDS,
): Result {
  if (source.length > MOST_CHARACTERS)
    throw tooLarge(`has over ${MOST_CHARACTERS.toLocaleString('en')} characters`);
  if (tooSlow.size && tooSlow.has(hashOf(source))) throw tookTooLong(seconds);
  timer.work = () => work(source);
  try {
    // Only a script's timeout can stop synchronous code.
    return runInContext('work()', timer, { timeout: seconds * 1000 }) as Result;
  } catch (thrown) {
    if (isRteError(thrown) && thrown.code === 'value-too-deep')
      throw new RteError('document-too-deep', thrown.message.replace(/(?<=\.) .*/, ''));
    if ((thrown as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw thrown;
    const digest = hashOf(source);
    tooSlow.add(digest);
    setTimeout(() => tooSlow.delete(digest), MEMORY).unref();
    throw tookTooLong(seconds);
  } finally {
    timer.work = undefined;
  }
}
