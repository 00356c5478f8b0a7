import { expect } from '@open-wc/testing';
import { randomFrom } from '../../bench/generated-document.mjs';
import { editorWith, pause, record } from '../../support/editor.js';
import { sweep } from './sweep.js';

const specification = await (await fetch('/node_modules/commonmark-spec/spec.txt')).text();
const EXAMPLES = Array.from(specification.matchAll(/^`{32} example\n([^]*?)^\.\n/gm), ([, markdown]) =>
  markdown.replaceAll('→', '\t'),
);
/** In these two, the script would run, so it is removed as it is from HTML. */
const WITH_SCRIPT = [170, 178];

describe('CommonMark’s examples', () => {
  it('come back identical, and show as another parser reads them', async function () {
    this.timeout(300_000);
    const element = await editorWith('', { valueFormat: 'markdown', aiToolkitEnabled: false });
    record(element, 'rte-error');
    const faults = [];
    for (const [at, source] of EXAMPLES.entries()) {
      for (const { fault } of sweep(element, source, { rounds: 0, random: randomFrom(1) }).faults)
        faults.push([at + 1, fault]);
      if (at % 50 === 0) await pause();
    }
    expect(EXAMPLES).to.have.length(652);
    expect(faults).to.deep.equal(WITH_SCRIPT.map((number) => [number, 'load']));
  });
});
