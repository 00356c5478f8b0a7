import { expect } from '@open-wc/testing';
import { all, click, one, page, until } from '../support/editor.js';

/** A form for the tenant `acme`, whose server has the given keys. */
async function formWith(...keys) {
  const saved = [];
  const client = {
    upsert: async (key) => void saved.push(key),
    list: async () => ({
      keys: keys.map((key) => ({ keyId: key.provider, tenantId: 'acme', updatedAt: '2026-01-01', ...key })),
      fallback: { provider: 'openai', available: true, inUse: !keys.length },
    }),
  };
  const element = Object.assign(document.createElement('ai-key-settings'), { tenant: 'acme', client });
  page('').append(element);
  async function save(fields) {
    for (const [name, value] of Object.entries(fields)) {
      const field = Object.assign(await one(element, `[name=${name}]`), { value });
      field.dispatchEvent(new Event(name === 'provider' ? 'change' : 'input'));
      await element.updateComplete;
    }
    const filled = all(element, 'input, select').filter(({ value }) => value);
    const shown = Object.fromEntries(filled.map(({ name, value }) => [name, value]));
    await click(element, 'Save');
    const { tenantId, ...stored } = await until(() => saved.pop());
    expect([tenantId, stored]).to.eql(['acme', shown]);
    return stored;
  }
  await one(element, 'form');
  return { element, save };
}

describe('the key form', () => {
  it('does not store a field that another provider has hidden', async () => {
    const { save } = await formWith();
    expect(await save({ model: 'large', provider: 'azure', apiKey: 'k', azureDeploymentName: 'd' })).to.eql({
      provider: 'azure',
      apiKey: 'k',
      azureDeploymentName: 'd',
    });
  });

  it('shows the settings of the key that it replaces, and keeps them unless they are cleared', async () => {
    const { element, save } = await formWith(
      { provider: 'openai', model: 'large' },
      { provider: 'azure', azureDeploymentName: 'd', model: 'small' },
    );
    expect(element.hasUnsavedChanges).to.equal(false);
    expect(await save({ apiKey: 'k' })).to.eql({ provider: 'openai', apiKey: 'k', model: 'large' });
    expect(await save({ apiKey: 'k', model: '' })).to.eql({ provider: 'openai', apiKey: 'k' });
    expect(await save({ provider: 'anthropic', apiKey: 'k' })).to.eql({ provider: 'anthropic', apiKey: 'k' });
    expect(await save({ provider: 'azure', apiKey: 'k' })).to.include({
      azureDeploymentName: 'd',
      model: 'small',
    });
  });
});
