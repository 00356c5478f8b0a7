import { expect } from '@open-wc/testing';
import { sendKeys, sendMouse } from '@web/test-runner-commands';
import '/dist/cdn/rte-ai-editor.js';

const placed = [];
const strays = [];
for (const level of ['warn', 'error']) console[level] = (...words) => strays.push(words.join(' '));
addEventListener('unhandledrejection', ({ reason }) => strays.push(`Unhandled: ${reason?.stack ?? reason}`));

afterEach(async () => {
  await cleanUp();
  const warnings = takeWarnings();
  if (warnings.length) throw new Error(`Stray warnings: ${warnings.join('\n')}`);
});

/** Whatever was warned of so far. A warning that no test takes fails it. */
export const takeWarnings = () => strays.splice(0);

export async function cleanUp() {
  for (const node of placed.splice(0)) node.remove();
  await pause();
}

export const pause = (milliseconds = 0) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export async function until(probe, what = String(probe)) {
  for (const start = Date.now(); Date.now() - start < 15_000; await pause(10)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`Never happened: ${what}`);
}

/** Puts markup on the page until the test ends, and returns its container. */
export function page(html) {
  const container = Object.assign(document.createElement('div'), { innerHTML: html });
  placed.push(container);
  return document.body.appendChild(container);
}

/** A ready editor. `«` and `»` in the value mark the selection. */
export async function editorWith(value = '', options = {}) {
  const element = Object.assign(document.createElement('rte-editor'), { value, ...options });
  page('').append(element);
  await element.ready;
  if (value.includes('«')) selectMarked(element);
  return element;
}

/** Gives a running editor another document, which is much quicker than starting one. */
export async function load(element, value) {
  await element.aiToolkit.clearSuggestions();
  element.value = '';
  element.value = value;
  if (value.includes('«')) selectMarked(element);
  return element.value;
}

function positionOf({ model }, sign) {
  for (const { item } of model.createRangeIn(model.document.getRoot())) {
    const at = item.data?.indexOf(sign) ?? -1;
    if (at >= 0) return model.createPositionAt(item.parent, item.startOffset + at);
  }
  throw new Error(`"${sign}" is not in one run of the document`);
}

function selectMarked({ editor }) {
  editor.model.enqueueChange({ isUndoable: false }, (writer) => {
    const [start, end] = ['«', '»'].map((sign) => {
      const position = positionOf(editor, sign);
      writer.remove(writer.createRange(position, position.getShiftedBy(1)));
      return position;
    });
    writer.setSelection(writer.createRange(start, end));
  });
}

/** Focuses the editor with the caret `offset` characters into some text, by default behind it. */
export function caretAt(element, text, offset = text.length) {
  element.focus();
  element.editor.model.change((writer) =>
    writer.setSelection(positionOf(element.editor, text).getShiftedBy(offset)),
  );
}

export const type = (text) => sendKeys({ type: text });

/** A key, or a chord such as `Control+z`. */
export async function press(chord) {
  const held = chord.split('+');
  const key = held.pop();
  for (const down of held) await sendKeys({ down });
  await sendKeys({ press: key });
  for (const up of held) await sendKeys({ up });
}

/** Searches through shadow roots. */
export function all(root, selector) {
  const inside = [root, ...root.querySelectorAll('*')].flatMap(({ shadowRoot }) =>
    shadowRoot ? all(shadowRoot, selector) : [],
  );
  return [...root.querySelectorAll(selector), ...inside];
}

export const textOf = (node) => node.textContent.replace(/\s+/g, ' ').trim();
export const texts = (root, selector) => all(root, selector).map(textOf);
export const one = (root, selector) => until(() => all(root, selector)[0], selector);

export function control(root, name) {
  const isNamed = (node) => node.checkVisibility() && [textOf(node), node.ariaLabel].includes(name);
  return until(() => all(root, 'button, label').findLast(isNamed), `a control named "${name}"`);
}

export function focused() {
  let element = document.activeElement;
  while (element.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}

/** With the real mouse, so that whatever covers the target takes the click instead. */
export async function clickOn(element) {
  element.scrollIntoView({ block: 'nearest' });
  await new Promise(requestAnimationFrame);
  const { x, y, width, height } = element.getClientRects()[0];
  await sendMouse({ type: 'click', position: [Math.round(x + width / 2), Math.round(y + height / 2)] });
  await pause();
}

export const click = async (root, name) => clickOn(await control(root, name));

/** Clicks a toolbar button, which is behind "Show more items" if the fonts of this machine leave no room for it. */
export async function clickInToolbar(root, name) {
  if (!texts(root, '.ck-toolbar button').includes(name)) await click(root, 'Show more items');
  await click(root, name);
}

/** The details of all events of a type from now on. */
export function record(target, type) {
  const details = [];
  target.addEventListener(type, ({ detail }) => details.push(detail));
  return details;
}

export async function failureOf(action) {
  try {
    await (typeof action === 'function' ? action() : action);
  } catch (error) {
    return error;
  }
  throw new Error('It did not fail');
}

/** Runs an action with a fixed reply, or one made from the request. */
export function suggest(element, reply, action = 'rewrite', options = {}) {
  element.aiToolkitResolver = typeof reply === 'function' ? reply : () => reply;
  return element.aiToolkit.runQuickAction(action, options);
}

/** A resolver that answers when the test says so. Each call is in `calls`, with `resolve` and `reject`. */
export function heldResolver() {
  const calls = [];
  const resolver = (request) => new Promise((resolve, reject) => calls.push({ request, resolve, reject }));
  return Object.assign(resolver, { calls, call: (nth = 0) => until(() => calls[nth], `call ${nth}`) });
}

export const replacing =
  (...pairs) =>
  ({ source }) =>
    pairs.reduce((text, [old, next]) => text.replaceAll(old, next), source);

export const statuses = (element) => element.aiToolkit.getSuggestions('all').map(({ status }) => status);

/** Asserts that accepting a reply gives `expected`, that nothing changes before, and that undo and redo are exact. */
export async function expectEdit(before, reply, expected, action) {
  return expectEditIn(await editorWith(before), reply, expected, action);
}

export async function expectEditIn(element, reply, expected, action) {
  const original = element.value;
  const suggestions = await suggest(element, reply, action);
  expect(element.value).to.equal(original);
  element.aiToolkit.acceptAll();
  expect(element.value).to.equal(expected);
  if (expected === original) return suggestions;
  element.editor.execute('undo');
  expect(element.value).to.equal(original);
  expect(element.aiToolkit.getSuggestions()).to.have.length(suggestions.length);
  element.editor.execute('redo');
  expect(element.value).to.equal(expected);
  return suggestions;
}

/** Takes the next uncaught error away from the test runner, and resolves to its message. */
export function nextUncaughtError() {
  const { onerror } = window;
  return new Promise((resolve) => {
    window.onerror = (message) => {
      window.onerror = onerror;
      setTimeout(() => resolve((takeWarnings(), message)));
      return true;
    };
  });
}

export const once = (target, type) =>
  new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));
