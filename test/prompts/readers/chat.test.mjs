import { describe } from 'node:test';
import { checkReplies, numbered } from './support.mjs';

const SENT = { mode: 'chat', segments: numbered(['Title', 'Go <1>away</1>.', 'The end']) };
const EDIT = '<segment id="s2">Come <1>in</1>!</segment>';
const edited = { id: 's2', text: 'Come <1>in</1>!' };
const says = (message, edits) => ({ message, format: 'markdown', ...edits });
const CODE = 'Use:\n\n```html\n<b>a</b> &amp;\n```\n\nor `<insert>` and <reason>.';

describe('a chat reply', () => {
  checkReplies(
    {
      'may be an answer alone': ['It is **short**.', says('It is **short**.'), 'It is **short**.'],
      'changes, deletes and inserts blocks, and shows only its answer': [
        `Warmer now.\n\n${EDIT}\n<reason>Kind</reason>\n<segment id="s3"></segment>\n<insert after="s2">\n## Q &amp; A\n\n\`\`\`js\na\n\`\`\`\n</insert><reason>More</reason>`,
        says('Warmer now.', {
          segments: [
            { ...edited, reason: 'Kind' },
            { id: 's3', text: '' },
          ],
          insertions: [{ after: 's2', text: '## Q &amp; A\n\n```js\na\n```', reason: 'More' }],
        }),
        'Warmer now.',
      ],
      'inserts before a block': [
        'Done.<insert before="s1">A</insert><insert before="s3">B</insert><insert after="s1"> </insert>',
        says('Done.', { insertions: [{ text: 'A' }, { after: 's2', text: 'B' }] }),
      ],
      'may go on after its edits': [`One.${EDIT}Two.`, says('One.\n\nTwo.', { segments: [edited] })],
      'loses a fence around its edits': [
        `One.\n\`\`\`xml\n${EDIT}\n\`\`\`\nTwo.`,
        says('One.\n\nTwo.', { segments: [edited] }),
      ],
      'may hold a reason inside its edit': [
        'Done.<segment id="s2">Come <1>in</1>!<reason>Kind</reason></segment>',
        says('Done.', { segments: [{ ...edited, reason: 'Kind' }] }),
      ],
      'answers with its reasons if it says nothing else': [
        `${EDIT}<reason>Kinder.</reason>`,
        says('Kinder.', { segments: [{ ...edited, reason: 'Kinder.' }] }),
        'Kinder.',
      ],
      'proposes nothing by repeating the document': [
        'Fine.<segment id="s1" kind="heading">Title</segment><unchanged/>',
        says('Fine.'),
      ],
      'keeps code and talk of tags': [CODE, says(CODE), CODE],
      'quotes the document without our tags': ['It says "Go <1>away</1>".', says('It says "Go away".')],
      'quotes a tag that the document holds as text': [
        'It has <segment id="a">.',
        says('It has <segment id="a">.'),
        undefined,
        { segments: numbered(['&lt;segment id="a">']) },
      ],
      'is refused with an unknown block': ['Done.<segment id="s9">A</segment>', 'invalid-reply'],
      'is refused with an unknown place': ['Done.<insert after="s9">A</insert>', 'invalid-reply'],
      'is refused when it ends in an edit': ['Done.<insert after="s1">Hal', 'invalid-reply', 'Done.'],
      'is refused when it ends in a tag': ['Done.<insert after="s', 'invalid-reply', 'Done.'],
      'is refused when empty': ['<unchanged/>', 'empty-reply'],
    },
    SENT,
    'message',
  );
});
