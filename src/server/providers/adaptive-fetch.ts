type Body = Record<string, unknown>;

/** What to do about a parameter that a model refuses. */
interface Fix {
  field: string;
  /** What the provider's complaint must mention. */
  complaint: RegExp;
  /** Without it, the field is dropped. */
  renameTo?: string;
  /** It depends on the request, not the model, so it is not remembered. */
  once?: boolean;
}

export const NO_TEMPERATURE: Fix = { field: 'temperature', complaint: /temperature/i };

export const CHAT_COMPLETIONS_FIXES: Fix[] = [
  NO_TEMPERATURE,
  { field: 'stream_options', complaint: /stream_options/ },
  {
    field: 'max_tokens',
    complaint: /use\W+max_completion_tokens|unsupported.{0,40}max_tokens|max_tokens.{0,20}not supported/i,
    renameTo: 'max_completion_tokens',
  },
  // More than the model can give. Without a limit, it gives what it can.
  { field: 'max_tokens', complaint: /max_(?:completion_)?tokens/, once: true },
  { field: 'max_completion_tokens', complaint: /max_(?:completion_)?tokens/, once: true },
];

function applied(fixes: Fix[], json: string): Body {
  const body = JSON.parse(json) as Body;
  for (const { field, renameTo } of fixes) {
    if (renameTo && field in body) body[renameTo] = body[field];
    delete body[field];
  }
  return body;
}

/**
 * A model's name does not tell which parameters it takes, least of all an Azure deployment's. So when the provider
 * complains of one, the request goes again without it, and what worked is kept for later requests.
 */
export function adaptiveFetch(possible: Fix[], send?: typeof fetch): typeof fetch {
  let learned: Fix[] = [];
  return async (url, init) => {
    const json = init?.body as string;
    const fixes = [...learned];
    for (;;) {
      const body = fixes.length ? JSON.stringify(applied(fixes, json)) : json;
      // A redirect would carry the key and the document to a host that nobody chose.
      const response = await (send ?? fetch)(url, { ...init, body, redirect: 'manual' });
      if (response.ok) learned = [...new Set([...learned, ...fixes.filter(({ once }) => !once)])];
      if (response.status !== 400 && response.status !== 422) return response;

      const text = await response.clone().text();
      const sent = applied(fixes, json);
      const fix = possible.find(({ field, complaint }) => field in sent && complaint.test(text));
      if (!fix) return response;
      fixes.push(fix);
    }
  };
}
