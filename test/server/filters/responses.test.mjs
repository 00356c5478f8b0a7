import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { regexFilter } from '../../../src/server/index.ts';
import { delta, fails, finish, frame, openStream, startWithProvider, streams } from '../support/provider.mjs';
import { deferred, eventData, eventsOf, failureOf, startServer } from '../support/servers.mjs';

const moon = regexFilter([[/blue moon/i, '***']], { name: 'codenames' });
const HI = { prompt: 'Hi' };
const answerOf = async (t, response, filters) =>
  (await (await startServer(t, { resolver: () => response, filters })).post(HI)).json();

describe('filters', () => {
  it("clean a provider's stream while it is still running, and audit the name but not the text", async (t) => {
    const { promise: reached, resolve } = deferred();
    const step = (response) => resolve(openStream(response)) ?? response.write(delta('It is Blue M'));
    const server = await startWithProvider(t, [step], {}, { filters: [moon] });
    const events = eventsOf(await server.stream(HI));
    assert.equal((await events.next()).value.data, 'It is ');
    (await reached).end(delta('oon, not blue') + finish());
    const { delta: rest, response } = await eventData(events);
    assert.deepEqual([rest.join(''), response[0].result], ['***, not blue', 'It is ***, not blue']);
    const audited = server.log.filter(({ eventId }) => eventId === 8206);
    assert.deepEqual(
      audited.map(({ event, filter }) => [event, filter]),
      [['AiResponseFilterMatched', 'codenames']],
    );
    assert.doesNotMatch(JSON.stringify(server.log), /moon/i);
  });

  it('clean every text of a response, and no id or type', async (t) => {
    const all = (text) => ({
      result: text,
      message: text,
      reason: text,
      own: { nested: [text] },
      format: 'text',
      segments: [{ id: 'text', text, reason: text, reasons: [{ from: 0, to: 1, reason: text }] }],
      insertions: [{ after: 'text', text }],
      operations: [{ type: 'text-operation', text }],
    });
    assert.deepEqual(await answerOf(t, all('text'), [regexFilter([['text', 'x']])]), all('x'));
  });

  it('find a match through formatting, and keep the tags', async (t) => {
    const segments = [{ id: 's1', text: '<1>A &amp; Blue</1> <2>Moon</2> &lt;3<3/>' }];
    const result = '<p>Blue <em>Moon</em>&nbsp;<a href="/blue moon">a</a></p>';
    assert.deepEqual(await answerOf(t, { segments, result, format: 'html' }, [moon]), {
      segments: [{ id: 's1', text: '<1>A &amp; </1><2>***</2> &lt;3<3/>' }],
      result: '<p><em>***</em>\u00a0<a href="/***">a</a></p>',
      format: 'html',
    });
  });

  it('clean tool data, but not its images', async (t) => {
    const dataWith = (text) => ({
      content: [
        { type: 'text', text },
        { type: 'image', data: 'blue moon', mimeType: 'image/png' },
      ],
      structuredContent: { rows: [[text, 1]], id: text },
    });
    const resolver = ({ onToolData }) =>
      onToolData({ type: 'result', toolName: 'a-b', data: dataWith('blue moon') }) ?? 'Hi';
    const server = await startServer(t, { resolver, filters: [moon] });
    assert.deepEqual((await eventData(await server.stream(HI))).tool[0].data, dataWith('***'));
    assert.deepEqual((await (await server.post(HI)).json()).toolData[0].data, dataWith('***'));
  });

  it("clean a provider's error, and show no half match of a broken stream", async (t) => {
    const steps = [
      fails(400, { message: 'Blue Moon' }),
      streams(delta('A Blue Mo'), frame({ error: { message: 'No' } })),
    ];
    const server = await startWithProvider(t, steps, {}, { filters: [moon] });
    assert.match((await failureOf(server.post(HI))).message, /It said: \*\*\*$/);
    const { delta: shown, error } = await eventData(await server.stream(HI));
    assert.deepEqual([shown.join(''), error.length], ['A ', 1]);
  });

  it('run in order, know the tenant, and are skipped if they throw', async (t) => {
    const broken = () => assert.fail('Private words');
    const filters = [
      (text, { tenantId }) => `${text} ${tenantId}`,
      broken,
      () => {},
      async (text) => text.toUpperCase(),
    ];
    const server = await startServer(t, { resolver: () => 'Hi', filters });
    assert.equal((await (await server.post(HI)).json()).result, 'HI DEFAULT');
    const failed = server.log.filter(({ message }) => message === 'filter failed');
    assert.deepEqual(
      failed.map(({ filter }) => filter),
      ['broken', 'filter 3'],
    );
    assert.doesNotMatch(JSON.stringify(server.log), /Private/);
  });

  it('withhold the reply, and stop the provider, if one that is failClosed throws', async (t) => {
    const filters = [{ apply: () => assert.fail(), failClosed: true }];
    const steps = [
      (response) => openStream(response).write(delta('Words. '.repeat(99))),
      streams(delta('Hi'), finish()),
    ];
    const server = await startWithProvider(t, steps, {}, { filters });
    const { delta: shown, error } = await eventData(await server.stream(HI));
    assert.deepEqual([shown, error[0].error.code], [[], 'filter-failed']);
    await server.requests[0].closed;
    assert.equal((await failureOf(server.post(HI))).code, 'filter-failed');
  });
});
