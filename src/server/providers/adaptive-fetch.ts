// A `fetch` for provider calls that retries without the parameters that a model rejects.

type Fields = Record<string, unknown>;
type Body = Fields & { messages?: Fields[]; input?: Fields[]; reasoning?: Fields };

/** A change to a request's body that works around one kind of rejection. */
interface Fix {
  /** The fix applies if the provider's error matches this pattern. */
  complaint: RegExp;
  mend: (body: Body) => void;
  /**
   * The rejection depends on the request rather than the model, so the fix is not applied to later requests.
   */
  once?: boolean;
}

const without = (field: string) => (body: Body) => void delete body[field];
const repliesIn = ({ messages = [] }: Body) => messages.filter(({ role }) => role === 'assistant');

const partsIn = (list: unknown) => (Array.isArray(list) ? (list as Fields[]) : []);

const NO_TEMPERATURE: Fix = { complaint: /temperature/i, mend: without('temperature') };
/** Claude refuses a thinking block if anything before it has changed, and accepts the conversation without it. */
const STALE_THINKING = /signature\W{1,6}in\W{1,6}thinking|block_binding/;
/** Matches the refusal of an effort by a model that takes a higher one. */
const OTHER_EFFORT = /^(?=.*effort).*(?:supported values|must be one of)/is;

export const ANTHROPIC_FIXES: Fix[] = [
  NO_TEMPERATURE,
  {
    complaint: STALE_THINKING,
    mend(body) {
      delete body.thinking;
      for (const reply of repliesIn(body))
        reply.content = partsIn(reply.content).filter(({ type }) => !String(type).endsWith('thinking'));
    },
    once: true,
  },
  { complaint: /thinking.{0,40}disabled/, mend: without('thinking'), once: true },
];

export const RESPONSES_FIXES: Fix[] = [
  NO_TEMPERATURE,
  {
    complaint: OTHER_EFFORT,
    mend: ({ reasoning }) => void (reasoning?.effort && (reasoning.effort = 'low')),
  },
  { complaint: /reasoning\.effort/, mend: ({ reasoning }) => void delete reasoning?.effort },
  { complaint: /reasoning\.summary/, mend: ({ reasoning }) => void delete reasoning?.summary },
  { complaint: /(?:parameter|argument)\b.{0,20}\breasoning\b(?!\.)/i, mend: without('reasoning') },
  { complaint: /max_output_tokens/, mend: without('max_output_tokens'), once: true },
  { complaint: /encrypted.content.{0,10}not supported/i, mend: without('include') },
  {
    complaint: /prompt_cache/,
    mend(body) {
      delete body.prompt_cache_options;
      for (const { content, output } of body.input ?? [])
        partsIn(content ?? output).forEach(without('prompt_cache_breakpoint'));
    },
  },
];

export const CHAT_COMPLETIONS_FIXES: Fix[] = [
  NO_TEMPERATURE,
  {
    complaint: STALE_THINKING,
    mend: (body) => repliesIn(body).forEach(without('reasoning_details')),
    once: true,
  },
  { complaint: OTHER_EFFORT, mend: (body) => void (body.reasoning_effort &&= 'low') },
  { complaint: /reasoning|thinking/i, mend: without('reasoning_effort') },
  { complaint: /stream_options/, mend: without('stream_options') },
  {
    complaint: /use\W+max_completion_tokens|unsupported.{0,40}max_tokens|max_tokens.{0,20}not supported/i,
    mend(body) {
      body.max_completion_tokens ??= body.max_tokens;
      delete body.max_tokens;
    },
  },
  // The token limit is higher than the model allows. With no limit, the model writes as much as it can.
  { complaint: /max_(?:completion_)?tokens/, mend: without('max_tokens'), once: true },
  { complaint: /max_(?:completion_)?tokens/, mend: without('max_completion_tokens'), once: true },
  // DeepSeek requires `reasoning_content` in every earlier reply, even one that had no reasoning. Groq
  // rejects that field.
  {
    complaint: /missing.{0,5}reasoning_content|reasoning_content.{0,60}(?:passed back|is missing)/i,
    mend: (body) => repliesIn(body).forEach((reply) => (reply.reasoning_content ??= '')),
  },
  {
    complaint: /^(?=.*reasoning_content).*(?:unsupported|not permitted|unknown|unrecognized)/is,
    mend: (body) => repliesIn(body).forEach(without('reasoning_content')),
  },
];

function applied(fixes: Pick<Fix, 'mend'>[], json: string): string {
  if (!fixes.length) return json;
  const body = JSON.parse(json) as Body;
  for (const { mend } of fixes) mend(body);
  return JSON.stringify(body);
}

/**
 * For a call's abort signal, a function to call whenever bytes of the response arrive. The AI SDK hides pings
 * and comments in the stream, but they too show that the provider is alive.
 */
export const activityListeners = new WeakMap<AbortSignal, () => void>();

/** Returns the response with a body that calls `onBytes` for each chunk. */
function watched(response: Response, onBytes: (() => void) | undefined): Response {
  if (!onBytes || !response.ok || !response.body) return response;
  const reader = response.body.getReader() as ReadableStreamDefaultReader<Uint8Array>;
  const body = new ReadableStream<Uint8Array>({
    async pull(stream) {
      const { value } = await reader.read();
      if (!value) return stream.close();
      onBytes();
      stream.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
  return new Response(body, response);
}

/**
 * Returns a `fetch` that adapts requests to the model. A model's name, above all that of an Azure deployment,
 * does not say which parameters it takes. When the provider rejects one, the request is fixed and sent again,
 * and the fixes that worked are applied to later requests from the start. `prepare` changes every body before that.
 */
export function adaptiveFetch(possible: Fix[], send?: typeof fetch, prepare?: Fix['mend']): typeof fetch {
  let learned: Fix[] = [];
  return async (url, init) => {
    const fixes = [...learned];
    for (let body = applied(prepare ? [{ mend: prepare }, ...fixes] : fixes, init?.body as string); ;) {
      // Redirects are not followed, because that could send the API key and the document to another host.
      const response = await (send ?? fetch)(url, { ...init, body, redirect: 'manual' });
      if (response.ok) learned = [...new Set([...learned, ...fixes.filter(({ once }) => !once)])];
      if (response.status !== 400 && response.status !== 422)
        return watched(response, init?.signal ? activityListeners.get(init.signal) : undefined);

      const text = await response.clone().text();
      const fix = possible.find(
        (fix) => !fixes.includes(fix) && fix.complaint.test(text) && applied([fix], body) !== body,
      );
      if (!fix) return response;
      fixes.push(fix);
      body = applied([fix], body);
    }
  };
}
