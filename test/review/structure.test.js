import { expect } from '@open-wc/testing';
import { STRUCTURE_CASES } from '../replies/structure-cases.mjs';
import { deleteDatabase, putAll, readAll } from '../support/database.js';
import { editorWith, statuses, suggest, until } from '../support/editor.js';

const LEAD = '<h4>Written since</h4>';

describe('stored changes of formatting and structure', () => {
  beforeEach(deleteDatabase);

  for (const [group, cases] of Object.entries(STRUCTURE_CASES)) {
    it(`find their place again in a document that has grown: ${group}`, async function () {
      this.timeout(120_000);
      const [writer, reader] = [await editorWith(), await editorWith()];
      for (const [name, [before, reply, after]] of Object.entries(cases)) {
        if (before.includes('«')) continue;
        Object.assign(writer, { aiToolkitPersistenceKey: name, value: before });
        await writer.updateComplete;
        const { length } = await suggest(writer, reply);
        await writer.aiToolkit.saveSuggestionLedger();
        Object.assign(reader, { aiToolkitPersistenceKey: name, value: LEAD + before });
        await reader.updateComplete;
        await until(() => statuses(reader).length === length, name);
        expect(reader.aiToolkit.acceptAll(), name).to.have.length(length);
        expect(reader.value, name).to.equal(LEAD + after);
      }
    });
  }

  it('have version 2, while changes of wording keep the version that older pages read', async () => {
    const element = await editorWith('<p>Teh one</p><p>Two</p>', { aiToolkitPersistenceKey: 'doc' });
    await suggest(element, {
      segments: [{ id: 's1', text: 'The one' }],
      operations: [{ type: 'format-text', segment: 's2', bold: true }],
    });
    await element.aiToolkit.saveSuggestionLedger();
    const versions = (await readAll()).map(([, { version, value }]) => [value.suggestion.original, version]);
    expect(versions.sort()).to.eql([
      ['Teh', 1],
      ['Two', 2],
    ]);
  });

  for (const version of [2, 4, 5])
    it(`open whole from format version ${version}`, async () => {
      const fixture = await (await fetch(`/test/storage/fixtures/suggestions-v${version}.json`)).json();
      await putAll(fixture.records);
      const element = await editorWith(fixture.document, { aiToolkitPersistenceKey: 'fixture' });
      expect(element.aiToolkit.getSuggestions()).to.have.deep.members(
        fixture.records.map(([, { value }]) => ({ origin: 'ai', ...value.suggestion, replies: [] })),
      );
      element.aiToolkit.acceptAll();
      expect(element.value).to.equal(fixture.accepted);
    });
});
