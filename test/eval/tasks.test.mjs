import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PlainDocument } from '../support/plain-document.mjs';
import { selectionIn } from '../../src/server/eval/task.ts';
import { canonical, expectationsOf } from '../../src/server/eval/expectation.ts';
import { judge } from '../../src/server/eval/judge.ts';
import { NOT_RIGHT, SETS } from './sets.js';

const tasks = SETS.flatMap((set) => set.tasks);

test('tasks have names of their own', () => {
  assert.equal(new Set(tasks.map(({ name }) => name)).size, tasks.length);
});

test('each verdict that is pinned as not right belongs to a task, and none is harmful', () => {
  for (const [name, verdict] of Object.entries(NOT_RIGHT)) {
    assert.ok(
      tasks.some((task) => task.name === name),
      name,
    );
    assert.equal(verdict, 'wrong but harmless', name);
  }
});

test('documents are written as the editor writes them', () => {
  for (const html of new Set(tasks.map((task) => task.html)))
    assert.equal(canonical(new PlainDocument(html).html), canonical(html));
});

function check(task) {
  assert.ok(task.chat ? !task.ask && !task.select : task.ask, 'it has either "chat" or "ask"');
  selectionIn(new PlainDocument(task.html).capture().blocks, task.select);
  const message = task.answer?.join(' ');
  const idle = judge(task, { html: task.html, message }).verdict;
  assert.equal(idle, task.expect.length ? 'wrong but harmless' : 'right');
  assert.equal(judge(task, { html: '<p>Gone</p>' }).verdict, 'harmful');
  for (const { html, rules } of expectationsOf(task)) {
    const written = new PlainDocument(html.replace(/<\/(?:img|br|hr)>/g, '')).html;
    assert.equal(canonical(written), html, 'the editor can hold the expected document');
    // With free wording this only shows that the rules can be read.
    const { verdict } = judge(task, { html: written, message });
    if (!rules.length) assert.equal(verdict, 'right');
  }
}

test('each task can be done right, and can be failed', () => {
  const problems = tasks.flatMap((task) => {
    try {
      return check(task) ?? [];
    } catch ({ message }) {
      return `${task.name}: ${message}`;
    }
  });
  assert.deepEqual(problems, []);
});
