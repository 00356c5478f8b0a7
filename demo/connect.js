import { harperResolver } from '/dist/esm/harper.js';

const TOKEN = 'rte-ai-editor-token';

function askForHealth(headers) {
  return fetch('/api/health', { headers })
    .then((response) => response.json())
    .catch(() => ({}));
}

let lookingForHarper;

/** harper.js is an optional peer, so a project that installs this package may lack it. */
export const hasHarper = () =>
  (lookingForHarper ??= fetch('/harper.js/index.js', { method: 'HEAD' }).then(
    ({ ok }) => ok,
    () => false,
  ));

/** A server started with RTE_AI_TOKEN wants it on every call. It is kept for this tab only. */
export async function signIn() {
  const headers = () => ({ Authorization: `Bearer ${sessionStorage.getItem(TOKEN) ?? ''}` });
  let health = await askForHealth(sessionStorage.getItem(TOKEN) ? headers() : {});
  while (health.authorized === false) {
    const token = prompt('This server needs its token, the value of RTE_AI_TOKEN:');
    if (!token) break;
    sessionStorage.setItem(TOKEN, token.trim());
    health = await askForHealth(headers());
  }
  return { ...health, headers: sessionStorage.getItem(TOKEN) ? headers : null };
}

/** Points the editor at the best resolver there is, and returns a sentence that says which. */
export async function connect(editor) {
  const harper = harperResolver();
  // Underlines come from Harper even with a model, so that typing spends no tokens.
  editor.liveCheck = harper;
  let hasModel = false;
  editor.addEventListener('ai-request', ({ detail: { request, respondWith } }) => {
    if (!hasModel && request.mode === 'proofread') respondWith(harper(request));
  });

  const { provider, model, headers } = await signIn();
  hasModel = Boolean(provider) && provider !== 'demo';
  if (provider) Object.assign(editor, { aiToolkitUrl: '/api/ai', aiToolkitHeaders: headers });
  if (hasModel) return `Connected to ${model ?? provider}.`;
  const offline = (await hasHarper()) ? 'proofreading runs offline with Harper, and ' : '';
  return `No model is connected: ${offline}whatever is marked “Demo” comes from fixed rules.`;
}
