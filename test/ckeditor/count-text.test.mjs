import assert from 'node:assert/strict';
import { test } from 'node:test';
import { countText } from '../../src/ckeditor/counts/count-text.ts';

for (const [text, words, characters] of [
  ['', 0, 0],
  ['It’s a well-known fact – 3.5 %', 5, 30],
  ['one—two\nthree', 3, 12],
  ['私は猫が好きです。', 6, 9],
  ['東京で iPhone を買う。犬', 6, 16],
  ['مَرْحَبًا بالعالم', 2, 13],
  ['cafe\u0301 👩‍👩‍👧 𠮷', 2, 8],
])
  test(`${JSON.stringify(text)} has ${words} words and ${characters} characters`, () =>
    assert.deepEqual(countText(text), { words, characters }));
