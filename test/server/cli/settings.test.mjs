import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { chooseResolver } from '../../../src/server/cli/choose-resolver.ts';
import { loadSettings } from '../../../src/server/cli/settings.ts';
import { infoOf } from '../../../src/server/resolver-info.ts';
import { folderWith } from '../support/folder.mjs';

function load(t, { env = '', config, environment = {}, flags }) {
  const folder = folderWith(t, { '.env': env, 'config.json': config ?? '' });
  return loadSettings({ config: join(folder, 'config.json'), ...flags }, environment, join(folder, '.env'));
}

const SAVED_AS = {
  'UTF-8': (text) => text,
  'a BOM and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16 LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE without a BOM': (text) => Buffer.from(text, 'utf16le').swap16(),
};

describe('settings', () => {
  for (const [name, save] of Object.entries(SAVED_AS)) {
    it(`are read from files saved with ${name}`, (t) => {
      const env = save('RTE_AI_API_KEY=sk-a\nRTE_AI_MODEL=m\n');
      const { settings } = load(t, { env, config: save('{\n" systemSuffix": " Grüße ", "port": "81"\n}\n') });
      assert.deepEqual(
        [settings.apiKey, settings.model, settings.systemSuffix, settings.port],
        ['sk-a', 'm', 'Grüße', 81],
      );
    });
  }

  it('are read from .env lines as people type them', (t) => {
    for (const line of [
      '  RTE_AI_TOKEN \t=\u00a0a#b=  ',
      'export RTE_AI_TOKEN="a#b=" # mine',
      "RTE_AI_TOKEN=' a#b= '",
      'rte_ai_token=“a#b=”',
      'RTE_AI_TOKEN=a#b= # mine',
      'a stray line\nOTHER="open\nRTE_AI_TOKEN=old\nRTE_AI_TOKEN=a#b=\n  # RTE_AI_TOKEN=off',
    ]) {
      assert.equal(load(t, { env: line }).settings.token, 'a#b=', line);
    }
    assert.equal(load(t, { env: 'RTE_AI_TOKEN= # none yet' }).settings.token, undefined);
  });

  it('come from flags, the environment, .env and the config file, in that order', (t) => {
    const { settings } = load(t, {
      flags: { port: '1' },
      environment: { RTE_AI_MODEL: '"shell"', RTE_AI_API_KEY: '' },
      env: 'RTE_AI_MODEL=file\nRTE_AI_API_KEY=file',
      config: '{ "port": 2, "model": "config", "apiKey": "config", "temperature": 0 }',
    });
    assert.deepEqual(
      [settings.port, settings.model, settings.apiKey, settings.temperature],
      [1, 'shell', 'file', 0],
    );
  });

  it('that are wrong are refused by place, without quoting a key', (t) => {
    const cases = [
      [{ env: '\nRTE_AI_API_KEY: sk-secret' }, /\.env, line 2: "=" is missing/],
      [{ env: 'RTE_AI_API_KEY="sk-secret' }, /line 1: the quotes do not match/],
      [{ env: 'RTE_AI_API_KEY=sk-secret two' }, /RTE_AI_API_KEY: "apiKey": holds a space/],
      [{ env: 'RTE_AI_PROVIDER=gemini' }, /RTE_AI_PROVIDER.*"anthropic"/],
      [{ config: '{\n"apiKey": "sk-secret",\n}' }, /config\.json, line 3: this is not valid JSON/],
      [{ config: '{"apiKey": sk-secret}' }, /config\.json: this is not valid JSON/],
      [{ config: Buffer.from('{"systemSuffix": "é"}', 'latin1') }, /line 1: this is not UTF-8/],
      [{ config: '{ "modle": "m" }' }, /config\.json: unrecognized key: "modle"/],
      [{ config: '[]' }, /one JSON object/],
      [{ flags: { config: 'missing.json' } }, /missing\.json could not be read/],
      [{ flags: { port: '70000' } }, /command line: "port": expected a number from 0 to 65535/],
    ];
    for (const [sources, pattern] of cases) {
      assert.throws(
        () => load(t, sources),
        ({ code, message }) => {
          assert.match(message, pattern);
          return code === 'invalid-config' && !message.includes('secret');
        },
      );
    }
  });

  it('warn of a misspelt variable and a short token', (t) => {
    const { warnings } = load(t, { env: 'RTE_AI_KEY=a\nRTE_AI_TOKEN=short' });
    assert.match(warnings.join('\n'), /^RTE_AI_KEY is not a setting.*\nRTE_AI_TOKEN is easy to guess/);
  });

  it('allow a host beyond loopback only with a token', (t) => {
    for (const host of ['0.0.0.0', '::', 'site.example']) {
      assert.throws(() => load(t, { flags: { host } }), { code: 'token-required' });
      assert.equal(load(t, { flags: { host }, env: 'RTE_AI_TOKEN=a' }).settings.host, host);
    }
  });
});

describe('the provider', () => {
  const providerFor = (t, sources) => infoOf(chooseResolver(load(t, sources).settings)).provider;

  it("is the demo for .env.example as it is, and with only a vendor's variables", (t) => {
    const env = readFileSync(new URL('../../../.env.example', import.meta.url));
    assert.deepEqual(load(t, { env }).warnings, []);
    assert.equal(
      providerFor(t, { env, environment: { OPENAI_API_KEY: 'sk-a', ANTHROPIC_API_KEY: 'sk-ant-a' } }),
      'demo',
    );
  });

  it('is told from the key or URL, unless it is named', (t) => {
    const cases = {
      'RTE_AI_API_KEY=sk-proj-a': 'openai',
      'RTE_AI_API_KEY=sk-ant-a': 'anthropic',
      'RTE_AI_BASE_URL=http://localhost:11434\nRTE_AI_MODEL=m': 'openai-compatible',
      'RTE_AI_BASE_URL=https://a.openai.azure.com\nRTE_AI_MODEL=m\nRTE_AI_API_KEY=a': 'azure',
      'RTE_AI_PROVIDER=Anthropic\nRTE_AI_API_KEY=a': 'anthropic',
      'RTE_AI_PROVIDER=demo\nRTE_AI_API_KEY=sk-a': 'demo',
    };
    for (const [env, provider] of Object.entries(cases)) assert.equal(providerFor(t, { env }), provider, env);
  });

  it('is never guessed, and says what it lacks', (t) => {
    const cases = {
      'RTE_AI_API_KEY=gsk_a': /whose key this is/,
      'RTE_AI_API_KEY=sk-or-a': /whose key this is/,
      'RTE_AI_MODEL=m': /whose model this is/,
      'RTE_AI_PROVIDER=openai': /needs RTE_AI_API_KEY/,
      'RTE_AI_PROVIDER=openai-compatible\nRTE_AI_API_KEY=a': /needs RTE_AI_BASE_URL/,
      'RTE_AI_BASE_URL=http://localhost:11434': /needs RTE_AI_MODEL/,
    };
    for (const [env, message] of Object.entries(cases)) assert.throws(() => providerFor(t, { env }), message);
  });
});
