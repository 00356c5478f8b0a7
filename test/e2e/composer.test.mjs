import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PNG } from '../server/support/files.mjs';
import { aiHandler, newPage, pageWith, press, startSite, visit } from './support.mjs';

const PAGE = pageWith('<rte-editor id="editor" ai-toolkit-url="/api/ai"><p>Our garden.</p></rte-editor>');

async function openChat(t, api) {
  const page = await visit(await newPage(t), `${await startSite(t, PAGE, api)}/page`);
  await page.evaluate(() => window.editor.aiToolkit.openChatPanel());
  const field = page.getByRole('textbox', { name: 'Message' });
  const send = async (text, answer) => {
    await field.fill(text);
    await field.press('Enter');
    await page.getByText(answer).waitFor();
  };
  return { page, field, send };
}

test('the model that the writer picks answers in the chat and in the dialog', async (t) => {
  const models = ['Quick', 'Careful'].map((title) => ({
    id: title.toLowerCase(),
    title,
    resolver: () => `From ${title}.`,
  }));
  const { page, send } = await openChat(t, aiHandler(t, { models }));
  const picker = page.getByRole('combobox', { name: 'Model' });
  await send('Hi', 'From Quick.');
  await picker.press('ArrowDown');
  await send('Again', 'From Careful.');
  await press(page, 'Close');
  await page.evaluate(() => window.editor.aiToolkit.openDialog({ presetMode: 'rewrite' }));
  assert.equal(await picker.inputValue(), 'careful');
  const { result } = await page.evaluate(() => window.editor.aiToolkit.resolveAction('rewrite'));
  assert.equal(result, 'From Careful.');
});

test('files come by button, drop, paste or script, and go with each message until they are removed', async (t) => {
  const sent = [];
  const resolver = ({ attachments = [] }) => (sent.push(attachments), `Answer ${sent.length}.`);
  const { page, field, send } = await openChat(t, aiHandler(t, { resolver }));
  const pill = (name) => page.getByRole('button', { name: `Remove ${name}` });

  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Attach files' }).press('Enter');
  await (
    await choosing
  ).setFiles([
    { name: 'roof.png', mimeType: 'image/png', buffer: Buffer.from(PNG, 'base64') },
    { name: '<b>empty.txt', mimeType: 'text/plain', buffer: Buffer.alloc(0) },
  ]);
  await page.getByRole('alert').getByText('“<b>empty.txt” is empty.').waitFor();
  const give = (type, name, content) =>
    field.evaluate(
      (element, [type, name, content]) => {
        const data = new DataTransfer();
        data.items.add(new File([content], name));
        const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
        element.dispatchEvent(new (type === 'drop' ? DragEvent : ClipboardEvent)(type, init));
      },
      [type, name, content],
    );
  await give(
    'drop',
    'page.html',
    '<style>p{}</style><script>alert(1)</script><h2>Beds</h2><p><img src="/x" alt="Map"></p>',
  );
  await pill('page.html').waitFor();
  await give('paste', 'notes.md', '# May');
  await pill('notes.md').waitFor();
  await send('Compare.', 'Answer 1.');
  assert.deepEqual(sent[0], [
    { name: 'roof.png', type: 'image/png', data: PNG },
    { name: 'page.html', type: 'text/html', text: '<h2>Beds</h2><p>Map</p>' },
    { name: 'notes.md', type: 'text/markdown', text: '# May' },
  ]);
  assert.equal(await page.getByRole('combobox', { name: 'Model' }).count(), 0);

  await pill('roof.png').click();
  const codes = await page.evaluate(async () => {
    const { chat } = window.editor.aiToolkit;
    const send = (...attachments) =>
      chat.sendMessage({ message: 'More.', attachments }).then(
        () => 'sent',
        ({ code }) => code,
      );
    const good = new File(['a'], 'a.txt');
    const codes = [await send(good, new File(['PK'], 'a.zip')), await send('a.txt'), await send(good)];
    chat.newConversation();
    return [...codes, await send()];
  });
  assert.deepEqual(codes, ['attachment-unsupported', 'invalid-argument', 'sent', 'sent']);
  assert.deepEqual(
    sent.slice(1).map((files) => files.map(({ name }) => name)),
    [['page.html', 'notes.md', 'a.txt'], []],
  );
});
