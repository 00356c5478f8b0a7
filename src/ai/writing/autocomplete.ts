import { cleanText } from '../../replies/text/clean-text.js';
import type { GreyText, GreyTextListener } from '../../edits/open-document.js';
import type { AiResponse } from '../../protocol/types.js';
import type { Review } from '../../review/review.js';
import type { RequestContext } from '../requests/context.js';
import { BackgroundRequests, fieldsFor } from './background.js';

const PAUSE = 600;
/** The most characters that are sent as context, and the most that are shown as a completion. */
const [CONTEXT, LONGEST] = [800, 200];

/** The single line to show after `source`, or an empty string if the response has none. */
function completionOf({ result = '', finishReason = 'stop' }: AiResponse, source: string): string {
  if (finishReason !== 'stop') return '';
  // A backend that does not know this mode echoes the source, possibly with more words after it.
  const known = source.trim();
  const rest = result.startsWith(known) ? result.slice(known.length) : result;
  const line = cleanText(rest.slice(0, 2 * LONGEST).split(/[\r\n]/)[0]!).trim();
  const words = line.length > LONGEST ? line.slice(0, LONGEST).replace(/\s\S*$|[\ud800-\udbff]$/, '') : line;
  return words && /^\s/.test(rest) && !/\s$/.test(source) ? ` ${words}` : words;
}

/** Offers the next words after each pause in typing. Returns the function that stops it. */
export function autocomplete(
  context: RequestContext,
  { status }: Review,
  open: (listener: GreyTextListener) => GreyText,
): () => void {
  const requests = new BackgroundRequests(context, status, 'completingPaused');
  let timer: ReturnType<typeof setTimeout> | undefined;
  let asking: AbortController | undefined;

  const cancelled = () => {
    clearTimeout(timer);
    asking?.abort();
    asking = undefined;
  };
  const offer = async () => {
    const source = requests.isResting ? undefined : grey.lead(CONTEXT);
    if (!source) return;
    const { signal } = (asking = new AbortController());
    const fields = fieldsFor('complete', 'complete', source);
    const text = await requests.ask({ fields, signal, read: (response) => completionOf(response, source) });
    if (text && !signal.aborted && grey.lead(CONTEXT) === source) grey.show(text);
  };
  const grey = open({
    cancelled,
    typed() {
      cancelled();
      timer = setTimeout(() => void offer(), PAUSE);
    },
  });
  return () => {
    cancelled();
    grey.close();
  };
}
