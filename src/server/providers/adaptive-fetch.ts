type Body = Record<string, unknown> & { messages?: Record<string, unknown>[] };

/** What to do about something in a request that a model refuses. */
interface Fix {
  /** What the provider's complaint must mention. */
  complaint: RegExp;
  mend: (body: Body) => void;
  /** It depends on the request, not the model, so it is not remembered. */
  once?: boolean;
}

const without = (field: string) => (body: Body) => void delete body[field];
const repliesIn = ({ messages = [] }: Body) => messages.filter(({ role }) => role === 'assistant');

export const NO_TEMPERATURE: Fix = { complaint: /temperature/i, mend: without('temperature') };

export const CHAT_COMPLETIONS_FIXES: Fix[] = [
  NO_TEMPERATURE,
  { complaint: /stream_options/, mend: without('stream_options') },
  {
    complaint: /use\W+max_completion_tokens|unsupported.{0,40}max_tokens|max_tokens.{0,20}not supported/i,
    mend(body) {
      body.max_completion_tokens ??= body.max_tokens;
      delete body.max_tokens;
    },
  },
  // More than the model can give. Without a limit, it gives what it can.
  { complaint: /max_(?:completion_)?tokens/, mend: without('max_tokens'), once: true },
  { complaint: /max_(?:completion_)?tokens/, mend: without('max_completion_tokens'), once: true },
  // DeepSeek wants its reasoning back even from a turn that had none, and Groq refuses to take any.
  {
    complaint: /missing.{0,5}reasoning_content|reasoning_content.{0,60}(?:passed back|is missing)/i,
    mend: (body) => repliesIn(body).forEach((reply) => (reply.reasoning_content ??= '')),
  },
  {
    complaint: /^(?=.*reasoning_content).*(?:unsupported|not permitted|unknown|unrecognized)/is,
    mend: (body) => repliesIn(body).forEach(without('reasoning_content')),
  },
];

function applied(fixes: Fix[], json: string): string {
  if (!fixes.length) return json;
  const body = JSON.parse(json) as Body;
  for (const { mend } of fixes) mend(body);
  return JSON.stringify(body);
}

/** Who wants to know that bytes arrive for the call with this signal. The SDK keeps pings and comments to itself. */
export const signsOfLife = new WeakMap<AbortSignal, () => void>();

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
 * A model's name does not tell which parameters it takes, least of all an Azure deployment's. So when the provider
 * complains of one, the request goes again without it, and what worked is kept for later requests.
 */
export function adaptiveFetch(possible: Fix[], send?: typeof fetch): typeof fetch {
  let learned: Fix[] = [];
  return async (url, init) => {
    const fixes = [...learned];
    for (let body = applied(fixes, init?.body as string); ;) {
      // A redirect would carry the key and the document to a host that nobody chose.
      const response = await (send ?? fetch)(url, { ...init, body, redirect: 'manual' });
      if (response.ok) learned = [...new Set([...learned, ...fixes.filter(({ once }) => !once)])];
      if (response.status !== 400 && response.status !== 422)
        return watched(response, init?.signal ? signsOfLife.get(init.signal) : undefined);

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
