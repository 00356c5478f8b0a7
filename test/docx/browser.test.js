import { expect } from '@open-wc/testing';
import { strFromU8, unzipSync } from 'fflate';
import { click, editorWith, failureOf, suggest, texts, until } from '../support/editor.js';

const partOf = async (blob, name = 'word/document.xml') =>
  strFromU8(unzipSync(new Uint8Array(await blob.arrayBuffer()))[name]);
const isLoaded = () =>
  performance.getEntriesByType('resource').some(({ name }) => name.includes('html-to-docx'));

describe('the Word export in the browser', () => {
  const originals = { click: HTMLAnchorElement.prototype.click, fetch: window.fetch };
  let downloads;

  beforeEach(() => {
    downloads = [];
    HTMLAnchorElement.prototype.click = function () {
      downloads.push({
        name: this.download,
        blob: () => fetch(this.href).then((response) => response.blob()),
      });
    };
  });

  afterEach(() => {
    HTMLAnchorElement.prototype.click = originals.click;
    window.fetch = originals.fetch;
  });

  it('loads on demand, works with AI off and read-only, and says what the file lacks', async () => {
    const html =
      '<h1>Plan: 2/3</h1><p><img src="/demo/missing.png" alt="Beds"></p><section class="card"></section>';
    const element = await editorWith(html, {
      aiToolkitEnabled: false,
      readonly: true,
      toolbar: ['exportDocx'],
    });
    expect(isLoaded()).to.equal(false);
    await click(element, 'Export to Word');
    const { name, blob } = await until(() => downloads[0]);
    expect([name, isLoaded()]).to.deep.equal(['Plan 2 3.docx', true]);
    expect(await partOf(await blob())).to.match(/Heading1.*Plan: 2\/3.*Beds/);
    expect(texts(element, '.rte-notice > span')).to.deep.equal([
      'The Word file is ready. 1 image is in it only as its alternative text. 1 embedded item is left out.',
    ]);
  });

  it('holds no pending suggestion, and states the language', async () => {
    const element = await editorWith('<p>Ein altes Wort</p>', { lang: 'de-AT' });
    expect(await suggest(element, 'Ein neues Wort')).to.have.length(1);
    const blob = await element.aiToolkit.exportDocx({ download: false });
    expect(await partOf(blob))
      .to.contain('>Ein altes Wort<')
      .and.not.to.contain('neues');
    expect(await partOf(blob, 'word/styles.xml')).to.contain('w:val="de-AT"');
    expect(downloads).to.deep.equal([]);
  });

  it('keeps the pictures that the page shows, and converts a WebP and an SVG', async () => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 8, height: 4 });
    const svg =
      '<svg xmlns=%22http://www.w3.org/2000/svg%22 width=%229%22 height=%229%22><text>ä</text></svg>';
    const sources = [canvas.toDataURL('image/webp'), `data:image/svg+xml,${svg}`, '/demo/garden.svg'];
    const element = await editorWith(
      sources.map((source) => `<p><img src="${source}" alt="x"></p>`).join(''),
    );
    const files = unzipSync(
      new Uint8Array(await (await element.exportDocx({ download: false })).arrayBuffer()),
    );
    expect(Object.keys(files).filter((name) => /media.*png$/.test(name))).to.have.length(3);
  });

  it('asks whether what is pending goes along', async () => {
    const element = await editorWith('<p>An old word</p>', { toolbar: ['exportDocx'] });
    await suggest(element, 'An odd word');
    await click(element, 'Export to Word');
    await click(element, 'Export with tracked changes');
    expect(await partOf(await (await until(() => downloads[0])).blob())).to.match(
      /<w:del .*>old<.*<w:ins .*"AI".*>odd</,
    );
  });

  it('with a url, sends the headers and passes on the server’s warnings and refusals', async () => {
    const element = await editorWith('<p>Text</p>', { aiToolkitHeaders: async () => ({ 'x-token': 't' }) });
    const [requests, warnings] = [[], []];
    const answers = [
      new Response('PK', { headers: { 'Docx-Warnings': 'link-dropped=2' } }),
      Response.json({ error: { code: 'document-too-large', message: 'Too large.' } }, { status: 413 }),
      new Response('<html>Sign in'),
    ];
    window.fetch = async (url, init) => requests.push(init) && answers.shift();
    const options = {
      url: '/api/export/docx',
      fileName: 'Mine',
      onWarning: ({ code }) => warnings.push(code),
    };
    await element.aiToolkit.exportDocx(options);
    expect([requests[0].headers.get('x-token'), warnings]).to.deep.equal(['t', ['link-dropped']]);
    expect(JSON.parse(requests[0].body).html).to.contain('<p>Text</p>');
    expect((await failureOf(element.aiToolkit.exportDocx(options))).code).to.equal('document-too-large');
    expect((await failureOf(element.aiToolkit.exportDocx(options))).message).to.contain('no Word file');
    expect(downloads.map(({ name }) => name)).to.deep.equal(['Mine.docx']);
  });
});
