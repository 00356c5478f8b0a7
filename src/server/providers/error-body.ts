// Reads the message and the wait from a provider's error response. Each provider puts them somewhere else.

interface Failure {
  error?: { message?: unknown; metadata?: { raw?: unknown } } | null;
  message?: unknown;
  detail?: unknown;
}

/**
 * Extracts the message from an error's JSON body. The SDK misses it when the error is in a list, as Gemini's is, or is
 * a bare string. OpenRouter's own message is only "Provider returned error", and `metadata.raw` has that provider's body.
 */
export function messageIn(body: string): string | undefined {
  try {
    const [first] = [JSON.parse(body) as Failure].flat();
    const raw = first?.error?.metadata?.raw;
    const cause = raw && (typeof raw === 'string' ? (messageIn(raw) ?? raw) : messageIn(JSON.stringify(raw)));
    const stated = [cause, first?.error?.message, first?.error, first?.message, first?.detail];
    return stated.find((text): text is string => typeof text === 'string' && text !== '');
  } catch {
    return undefined;
  }
}

/** Captures Gemini's `retryDelay`, also where a gateway has quoted its JSON, or a wait such as "retry in 1m2.5s". */
const STATED_WAIT =
  /(?:retryDelay\W{1,8}|(?:retry|try again) (?:in|after) )(?:(\d+)h)?(?:(\d+)m(?!s))?(\d+(?:\.\d+)?) ?(ms|s|seconds?)\b/i;

function waitIn(body: string): number {
  const [, hours = 0, minutes = 0, amount, unit] = STATED_WAIT.exec(body) ?? [];
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(amount) / (unit === 'ms' ? 1000 : 1);
}

/**
 * Returns how many seconds the provider asks to wait. `Retry-After` holds seconds or a date, OpenAI and Azure also send
 * `retry-after-ms`, and Gemini sends neither.
 */
export function retryAfterIn(headers: Record<string, string>, body: string): number | undefined {
  const stated = headers['retry-after'] ?? '';
  const readings = [
    parseFloat(headers['retry-after-ms'] ?? '') / 1000,
    /^[\d.]+$/.test(stated) ? Number(stated) : (Date.parse(stated) - Date.now()) / 1000,
    waitIn(body),
  ];
  const seconds = readings.find(Number.isFinite);
  return seconds === undefined ? undefined : Math.max(0, seconds);
}
