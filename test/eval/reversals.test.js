import { expect } from '@open-wc/testing';
import { promptResolver } from '../../src/prompts/index.ts';
import { locate } from '../../src/server/eval/task.ts';
import { editorWith, load } from '../support/editor.js';
import { REVERSALS, REVERSAL_REPLIES, STORED_DOCUMENTS } from './reversals.js';
import { replayer } from './sets.js';

const read = async (url) => (await fetch(url)).json();

it('an edit and its reversal leave every other block byte for byte, and the document as it looked', async () => {
  const [documents, replay] = [await read(STORED_DOCUMENTS), replayer(await read(REVERSAL_REPLIES))];
  const element = await editorWith('', { aiToolkitResolver: promptResolver(replay) });
  const { aiToolkit, editor } = element;
  const shown = () => editor.getData({ skipListItemIds: true });
  for (const [name, { document, blocks, requests }] of Object.entries(REVERSALS)) {
    const source = await load(element, documents[document]);
    const [[from, to], looks] = [locate(source, blocks), shown()];
    for (const message of requests) {
      const before = element.value;
      aiToolkit.chat.newConversation();
      await aiToolkit.chat
        .sendMessage({ message })
        .catch((error) => expect.fail(`${name}: ${error.message}`));
      aiToolkit.acceptAll();
      const { value } = element;
      expect(value, name).not.to.equal(before);
      expect(value.slice(0, from), name).to.equal(source.slice(0, from));
      expect(value.slice(to - source.length), name).to.equal(source.slice(to));
    }
    expect(shown(), name).to.equal(looks);
  }
}).timeout(120_000);
