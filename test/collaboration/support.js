import * as Y from '/dist/cdn/yjs.js';
import { editorWith, until } from '../support/editor.js';
import { SEED } from '../support/seed.mjs';

// Yjs orders what two people insert at one place by their random ids. With seeded ids, a failure can be repeated.
let lastId = Math.abs(SEED) || 1;
Object.defineProperty(Y.Doc.prototype, 'clientID', {
  set() {
    lastId = (lastId * 48_271) % 2_147_483_647;
    Object.defineProperty(this, 'clientID', { value: lastId, writable: true });
  },
});

/** Someone with an editor on a Yjs document, whose updates reach the others only when the test delivers them. */
export class Person {
  /** The updates that are on their way to this person. */
  inbox = [];

  constructor(element, everyone) {
    Object.assign(this, { element, everyone });
    everyone.push(this);
  }

  get value() {
    return this.element.value;
  }

  /** Opens a document as a page does that has just loaded. `state` is what its provider has stored. */
  async open(value, state) {
    this.doc = new Y.Doc();
    if (state) Y.applyUpdate(this.doc, state, this);
    this.doc.on('update', (update, origin) => {
      if (origin !== this) for (const other of this.everyone) if (other !== this) other.inbox.push(update);
    });
    Object.assign(this.element, { collaboration: null, value });
    this.element.collaboration = { doc: this.doc };
    await until(() => this.element.connection === 'synced');
  }

  reload(value) {
    return this.open(value, Y.encodeStateAsUpdate(this.doc));
  }

  /** Lets the first `count` updates arrive. The editor shows them a moment later. */
  receive(count = Infinity) {
    for (const update of this.inbox.splice(0, count)) Y.applyUpdate(this.doc, update, this);
  }
}

/** Delivers everything, and resolves to the value once all show the shared document. */
export async function sync(people) {
  do {
    for (const person of people) person.receive();
    const isBehind = ({ doc, value }) => value !== Y.sourceOf(doc);
    await until(() => !people.some(isBehind)).catch(() => {
      const { doc, value } = people.find(isBehind);
      throw new Error(`The editor has\n${value}\nand the shared document\n${Y.sourceOf(doc)}`);
    });
  } while (people.some(({ inbox }) => inbox.length));
  return people[0].value;
}

/** Gives each person the same shared document. */
export async function share(people, value) {
  for (const person of people) person.inbox = [];
  await people[0].open(value);
  for (const person of people.slice(1)) await person.open('', Y.encodeStateAsUpdate(people[0].doc));
  await sync(people);
}

export async function peopleWith(value, count = 2, options = {}) {
  const people = [];
  while (people.length < count) new Person(await editorWith('', options), people);
  await share(people, value);
  return people;
}

export function select({ element: { editor } }, path, length = 0) {
  editor.model.change((writer) => {
    const start = writer.createPositionFromPath(editor.model.document.getRoot(), path);
    writer.setSelection(writer.createRange(start, start.getShiftedBy(length)));
  });
}

/** `\n` is Enter, `\v` is Shift+Enter and `\b` is Backspace. */
export function press({ element: { editor } }, key) {
  if (key === '\n' || key === '\v')
    editor.editing.view.document.fire('enter', { preventDefault() {}, isSoft: key === '\v' });
  else if (key === '\b') editor.execute('delete');
  else if (key) editor.execute('insertText', { text: key });
}
