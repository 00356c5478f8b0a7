import assert from 'node:assert/strict';
import { test } from 'node:test';
import { htmlOfMarkdown } from '../../src/ckeditor/paste/markdown.ts';

const MARKDOWN = {
  'a clause that ends in a semicolon': '# Terms\n\nThe tenant pays (monthly) on time;\nthe owner repairs.',
  'a short line that ends in a semicolon': '# Terms\n\nFirst;\nsecond.',
  'a formula that starts a sentence': '# Mass\n\nE = mc2 is',
  'a formula on its own line': '## Mass\n\nE = mc2\n\nThat is all there is to it.',
  'a wrapped line that starts like an import': '# Trip\n\nWe walked\nfrom the station to the\nsea.',
  'a label before a list': '# Cake\n\nYou will need these.\n\ningredients:\n\n- eggs\n- milk',
  'a label right above a list': '# Todo\n\nsteps:\n- buy some milk today\n- call the bank at noon',
  'lines that look like settings': '# Plan\n\nwhen: Friday\nwhere: Berlin\n\n- Book a room\n- Call Bob',
  'a command outside a fence': '## Install\n\nRun this in a terminal:\n\nnpm install left-pad',
  'YAML front matter': '---\ntitle: Post\ntags:\n  - a\n  - b\n---\n\nJust some words.',
  'TOML front matter': '+++\ntitle = "Post"\ndraft = true\n+++\n# Post',
  'code in a fence': 'Try:\n\n```js\nif (a) {\n  b();\n}\n```',
  'tildes as ranges': '# Delivery\n\nIt takes 2~3 days, then 5~7 days.',
};
for (const [name, text] of Object.entries(MARKDOWN)) {
  test(`Markdown with ${name} becomes rich text, and loses no word`, () => {
    const shown = htmlOfMarkdown(text)?.replace(/<[^>]*>/g, ' ');
    const wordsOf = (words) => words.replace('```js', '').match(/[\w~;=]+/g);
    assert.deepEqual(wordsOf(shown), wordsOf(text));
  });
}

const CODE = {
  Python:
    '# Adds them all up\ndef total(*args, **kwargs):\n    """Returns the sum of all `args`."""\n    return sum(args)',
  'a shell script': '#!/bin/sh\n# Say what day it is\necho `date`',
  'shell commands': '# Install the tools\nsudo apt install git\n\n# Fetch the code\ngit clone `cat url`',
  JavaScript: '// Greets the person by name\nconst greet = (name) => `Hello ${name}`;\ngreet("Ada");',
  'a documented function':
    '/**\n * Doubles the number given.\n * Never throws an error.\n */\nfunction f(a) {\n  return a * 2;\n}',
  YAML: '# The steps of the build\nsteps:\n- run the tests now\n- ship it to them',
  'YAML under a header': '# The build\n\nsteps:\n- name: run the tests\n- name: ship it now',
  'Python under a header': '# Copyright the authors\n\nx = a * b * c',
  'several YAML documents': '---\nkind: Service\n---\n# The second\nkind: Pod',
  TOML: '# Settings\n[server]\nport = 80\nname = "the main server"',
  C: '# include <stdio.h>\nint main() {\n  printf("a `b` c");\n}',
  SQL: 'SELECT `name`\nFROM `users`\nWHERE `id` = 1;',
  CSS: '/* `a` */\n* {\n  margin: 0;\n}',
  'a Dockerfile': '# Build\nFROM node:20\nRUN npm ci',
};
for (const [name, text] of Object.entries(CODE))
  test(`${name} stays literal`, () => assert.equal(htmlOfMarkdown(text), undefined));
