// What the list of documents and the page of one document share.
import { signIn } from '/connect.js';

export const NAME_KEY = 'rte-ai-editor-documents/name';
export const { headers } = await signIn();

export const byId = (id) => document.getElementById(id);

export function make(tag, fields, ...children) {
  const element = Object.assign(document.createElement(tag), fields);
  element.append(...children);
  return element;
}

export const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** The address of a document's page, which opens its review if it has open work. */
export function addressOf({ key, suggestions, comments }) {
  return `/documents/?${new URLSearchParams({ key })}${suggestions || comments ? '&review' : ''}`;
}

/** Calls one of the server's routes. With a `body`, it posts. */
export async function ask(path, body) {
  const post = body && { method: 'POST', body: JSON.stringify(body) };
  const all = { ...headers?.(), ...(post && { 'Content-Type': 'application/json' }) };
  const response = await fetch(`/api/${path}`, { ...post, headers: all }).catch(() => {
    throw new Error('The server does not answer. Start it again, and then try once more.');
  });
  const answer = await response.json();
  if (response.ok) return answer;
  throw Object.assign(new Error(), answer.error);
}

export function tell(problem) {
  byId('problem').hidden = !problem;
  byId('cause').textContent = problem?.message ?? '';
}
