import { expect } from '@open-wc/testing';
import { randomFrom } from '../../bench/generated-document.mjs';
import { editorWith, pause } from '../../support/editor.js';
import { SEED } from '../../support/seed.mjs';
import * as documents from './documents.js';
import { sweep } from './sweep.js';

describe('Random edits of Markdown', function () {
  this.timeout(300_000);
  for (const [name, source] of Object.entries(documents))
    it(`read as the editor shows them, and keep the other blocks: ${name}`, async () => {
      const [element, second] = await Promise.all(
        [0, 1].map(() => editorWith('', { valueFormat: 'markdown' })),
      );
      const random = randomFrom(SEED);
      for (let times = 0; times < 4; times++, await pause()) {
        const { faults, isJudged } = sweep(element, source, { rounds: 4, random, second });
        expect(faults, JSON.stringify(faults)).to.deep.equal([]);
        expect(isJudged).to.equal(source !== documents.EXTENDED);
      }
    });
});
