import { once } from 'node:events';
import { createServer } from 'node:http';

/** Runs in the page. */
function follow(url) {
  // Every chunk of the bundle carries this.
  if (window.devEvents) return;
  const events = (window.devEvents = new EventSource(url));
  const box = Object.assign(document.createElement('pre'), { role: 'alert', popover: 'manual' });
  box.style = 'max-width: 90vw; padding: 1em; border: 3px solid crimson; white-space: pre-wrap';
  events.addEventListener('reload', () => location.reload());
  events.addEventListener('problem', ({ data }) => {
    box.textContent = JSON.parse(data);
    document.body.appendChild(box).showPopover();
  });
}

/** A line to the open pages. They are those that run `script`. */
export async function openPages() {
  const listeners = new Set();
  let problem;
  const send = (response, event, data = '') =>
    response.write(`event: ${event}\ndata: ${JSON.stringify(data)}\n\n`);
  const server = createServer((request, response) => {
    // Errors quote the source, which is not for other sites to read.
    const { origin = '' } = request.headers;
    if (!/^http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/.test(origin))
      return response.writeHead(403).end();
    response.writeHead(200, { 'content-type': 'text/event-stream', 'access-control-allow-origin': origin });
    response.flushHeaders();
    listeners.add(response);
    response.on('close', () => listeners.delete(response));
    if (problem) send(response, 'problem', problem);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    script: `;(${follow})('http://127.0.0.1:${server.address().port}/');`,
    reload() {
      problem = undefined;
      for (const response of listeners) send(response, 'reload');
    },
    show(text) {
      problem = text;
      for (const response of listeners) send(response, 'problem', text);
    },
  };
}
