// Compiled against the installed package. Each `@ts-expect-error` fails if a type has decayed to `any`.
import { type Resolver, RichTextEditor, type RteEditor, defaultResolveAction } from 'rte-ai-editor';
import { createAdminClient } from 'rte-ai-editor/admin';
import { openDocument } from 'rte-ai-editor/document';
import { htmlToDocx } from 'rte-ai-editor/docx';
import { harperResolver } from 'rte-ai-editor/harper';
import { createAiServer, openAiResolver } from 'rte-ai-editor/server';
import { Doc } from 'rte-ai-editor/yjs';

const resolver: Resolver = (request) => defaultResolveAction(request);
const made: RteEditor = new RichTextEditor('#place', { aiToolkitResolver: resolver, text_aiassist: 'Ask' });
made.editor?.execute('bold');

const found = document.querySelector('rte-editor')!;
found.theme = 'dark';
// @ts-expect-error -- not a theme
found.theme = 'purple';
// @ts-expect-error -- not a method of CKEditor
found.editor?.explode();
found.collaboration = { doc: new Doc() };
found.addEventListener('rte-peers', ({ detail }) => detail.peers[0]?.color);
document.createElement('ai-review-drawer').open = true;

document.addEventListener('ai-suggestions-change', ({ detail }) => detail.suggestions[0]?.status);
// @ts-expect-error -- not in this event
found.addEventListener('rte-state-change', ({ detail }) => detail.suggestions);

// @ts-expect-error -- not a resolver
createAiServer({ resolver: 5 });
// @ts-expect-error -- not a URL
createAdminClient({ baseUrl: 5 });
// @ts-expect-error -- not a dialect
harperResolver({ dialect: 'Martian' });
void openDocument('', { format: 'markdown' }).then(async (opened) => {
  await opened.run('proofread', { resolver: openAiResolver({ apiKey: 'key' }) });
  await opened.run('proofread', { resolver: ({ segments }) => ({ segments }) });
  await openDocument(opened.value, { records: opened.records() });
});
// @ts-expect-error -- not a format
void openDocument('', { format: 'md' });
// @ts-expect-error -- not HTML
void htmlToDocx(5);
