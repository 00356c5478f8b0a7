import { describe } from 'node:test';
import { checkReplies, numbered } from './support.mjs';

const SENT = { segments: numbered(['One <1>twoo</1>', 'Three &amp; four']) };
const FIXED = '<segment id="s1">One <1>two</1></segment>';
const fixed = { id: 's1', text: 'One <1>two</1>' };

const check = (cases, output) => checkReplies(cases, SENT, output);

describe('a reply in segments', () => {
  check({
    'keeps its reason out of the deltas': [
      `${FIXED}\n<reason>A &amp;\n b</reason>`,
      { segments: [{ ...fixed, reason: 'A & b' }] },
      'One two',
    ],
    'may hold its reason inside': [
      "<SEGMENT id='s1'>One <1>two</1><reason>Typo</reason></segment>",
      { segments: [{ ...fixed, reason: 'Typo' }] },
    ],
    'may be wrapped in reasoning, a fence and the document tag': [
      `<think>${FIXED} Hm</think>\r\n\`\`\`xml\r\n<document>${FIXED}</document>\r\n\`\`\`\r\nAnything else?`,
      { segments: [fixed] },
      'One two',
    ],
    'may follow reasoning whose start was in the prompt': [
      `<segment id="s1">Draft</segment> No.</think>${FIXED}`,
      { segments: [fixed] },
    ],
    'may follow an introduction': [`Here you go:\n${FIXED}`, { segments: [fixed] }],
    'loses segments that did not change': [
      `<segment id=s2>Three & four</segment>${FIXED}${FIXED}`,
      { segments: [fixed] },
    ],
    'splits and drops blocks': [
      '<segment id="s2"></segment><segment id="s1">A\r\n\r\nB</segment>',
      { segments: numbered(['A\n\nB', '']) },
      'A\n\nB',
    ],
    'may change nothing': ['<unchanged/>', { segments: [] }, ''],
    'drops no block that it only marks as unchanged': [
      '<segment id="s1"><unchanged/></segment><segment id="s2"/>',
      { segments: [] },
    ],
    'has entities of its own decoded': [
      '<segment id="s1">&quot;A&quot; &gt; B</segment>',
      { segments: numbered(['"A" > B']) },
    ],
    'keeps markup that the document holds as text': [
      '<segment id="s1">The <reason> tag &quot;</segment><reason>Typo</reason>',
      { segments: [{ id: 's1', text: 'The &lt;reason> tag &amp;quot;', reason: 'Typo' }] },
      'The <reason> tag &quot;',
      { segments: numbered(['Teh &lt;reason> tag &amp;quot;']) },
    ],
    'keeps a code fence in a segment': [
      '<segment id="s1">```js</segment>',
      { segments: numbered(['```js']) },
    ],
    'is refused with an unknown id': ['<segment id="s3">A</segment>', 'invalid-reply'],
    'is refused without an id': ['<segment>A</segment>', 'invalid-reply'],
    'is refused with two versions': [`${FIXED}<segment id="s1">B</segment>`, 'invalid-reply'],
    'is refused when it ends inside a segment': [`${FIXED}<segment id="s2">Thr`, 'invalid-reply'],
    'is refused when it ends inside a tag': [`${FIXED}<segment id="s`, 'invalid-reply', 'One two'],
    'is refused when it ends while reasoning': ['<think>Hm', 'incomplete-reply', ''],
  });
});

describe('reasoning', () => {
  const message = (text) => ({ message: text, format: 'markdown' });
  for (const [open, close] of [
    ['<think>', '</think>'],
    ['<Thinking>', '</Thinking>'],
    ['<thought>', '</thought>'],
    ['<reasoning>', '</reasoning>'],
    ['<scratchpad>', '</scratchpad>'],
    ['<seed:think>', '</seed:think>'],
    ['[THINK]', '[/THINK]'],
    ['◁think▷', '◁/think▷'],
    ['<|channel|>analysis<|message|>', '<|end|><|start|>assistant<|channel|>final<|message|>'],
  ]) {
    check(
      {
        [`in ${open} is not shown`]: [`${open}Hm.${close}At two.`, message('At two.'), 'At two.'],
        [`may end with ${close} alone, within a line`]: [`Hm. ${close} At two.`, message('At two.')],
      },
      'message',
    );
    check({
      [`with a draft may end with ${close}`]: [
        `<segment id="s2">A</segment> No.${close}${FIXED}`,
        { segments: [fixed] },
      ],
    });
  }
  check(
    {
      'may come twice': ['<think>A</think>\n<reflection>B</reflection>Two.', message('Two.'), 'Two.'],
      'is not a tag that is spoken of': [
        'The </think> tag, or "</think>".',
        message('The </think> tag, or "</think>".'),
      ],
    },
    'message',
  );
  check({
    'between segments drops none': [
      `${FIXED}<thinking><segment id="s2">A</segment> No.</thinking>`,
      { segments: [fixed] },
    ],
  });
});

describe('a reply that ignores the format', () => {
  check({
    'loses remarks around a fence, and keeps its tags': [
      'Here is the translation:\n```xml\nEins <1>zwei</1>\n\nDrei & vier\n```\nI kept the sign.',
      { segments: numbered(['Eins <1>zwei</1>', 'Drei &amp; vier']) },
    ],
    'is the result': [
      'One two\n\nThree &amp; four',
      { result: 'One two\n\nThree & four' },
      'One two\n\nThree & four',
    ],
    'loses reasoning whose start was in the prompt': ['Hm.</think>One two', { result: 'One two' }],
    'loses its fence': ['```text\nOne two\n```', { result: 'One two' }, 'One two'],
    'becomes segments if every block has its tags': ['One <1>two</1>\nThree & four', { segments: [fixed] }],
    'loses tags that cannot be placed': [
      'One <1>two</1>, three',
      { result: 'One two, three' },
      'One two, three',
    ],
    'keeps a line break that was a tag': [
      'A<1/>c\n\nNew',
      { result: 'A\nc\n\nNew' },
      'A c\n\nNew',
      { source: 'A\nb', segments: numbered(['A<1/>b']) },
    ],
    'stays HTML': ['<p>A &lt; B</p><p>C</p>', { result: '<p>A &lt; B</p><p>C</p>' }, 'A < B C'],
    'keeps words in angle brackets': [
      'Dear <name> &amp; co',
      { result: 'Dear <name> & co' },
      'Dear <name> & co',
    ],
    'does not replace the text by saying that it is fine': ['No changes needed.', { segments: [] }],
    'is refused as JSON with our ids': ['[{"id": "s1", "text": "One two"}]', 'invalid-reply'],
    'is refused with our ids as labels': ['[s1] One two', 'invalid-reply'],
    'is refused when empty': ['```\n\n```', 'empty-reply'],
  });
});

describe('a plain reply with only some paragraphs', () => {
  const texts = [
    'A garden on the roof',
    'Last spring we turned an unused roof into <1>twelve</1> raised beds.',
    'We would like to recieve funding for a second year. The plan is open for comments until January.',
    'Tomatoes &amp; herbs did definately best.',
  ];
  const request = (mode, own = texts) => ({ mode, segments: numbered(own) });
  const third = texts[2].replace('recieve', 'receive');
  const fourth = 'Tomatoes & herbs did definitely best.';
  const changed = [
    { id: 's3', text: third },
    { id: 's4', text: 'Tomatoes &amp; herbs did definitely best.' },
  ];
  const whole = [texts[0], texts[1].replace(/<.*?>/g, ''), third, fourth].join('\n\n');
  checkReplies(
    {
      'changes those, and deletes none': [`${third}\n\n${fourth}`, { segments: changed }],
      'may use single line ends': [`${fourth}\n${third}`, { segments: changed }],
      'loses its introduction': [`Here are the corrections:\n\n${third}\n\n${fourth}`, { segments: changed }],
      'changes nothing by repeating one': [texts[0], { segments: [] }],
      'is the result once it holds them all': [whole, { result: whole }],
      'is refused as part of a paragraph': [
        'We would like to receive funding for a second year.',
        'invalid-reply',
      ],
      'is refused as a list of corrections': ['recieve: receive\ndefinately: definitely', 'invalid-reply'],
      'is refused with remarks that make up the number': [
        `I found two.\n\n${third}\n\n${fourth}\n\nThat is all.`,
        'invalid-reply',
      ],
      'is refused if it fits two places': [
        third,
        'invalid-reply',
        third,
        request('proofread', [texts[2], texts[2]]),
      ],
      'is read the same way in a rewrite': [third, { segments: [changed[0]] }, third, request('rewrite')],
      'is refused as a fragment of a translation': [
        'Ein Dachgarten',
        'invalid-reply',
        undefined,
        request('translate'),
      ],
      'may drop paragraphs to shorten': [texts[2], { result: texts[2] }, undefined, request('shorten')],
    },
    request('proofread'),
  );
});

describe('a reply to text without segments', () => {
  const request = { source: 'Use <1> &amp; teh rest' };
  check({
    'is taken literally, with its reason': [
      'Use <1> &amp; the rest\n<reason>Typo</reason>',
      { result: 'Use <1> &amp; the rest', reason: 'Typo' },
      'Use <1> &amp; the rest',
      request,
    ],
  });
});

describe('new content', () => {
  const inserted = (result, format) => ({ result, format, target: 'insert' });
  check(
    {
      'is Markdown for a summary': [
        '```markdown\n- A\n- B\n```',
        inserted('- A\n- B', 'markdown'),
        '- A\n- B',
      ],
    },
    'markdown',
  );
  check(
    {
      'is HTML, shown as text': [
        '```html\n<h2>A</h2>\n<p>B &amp; <em>C</em></p>\n```',
        inserted('<h2>A</h2>\n<p>B &amp; <em>C</em></p>', 'html'),
        'A\n\nB & C',
      ],
      'is HTML even if the model wrote Markdown': [
        '# A\n\n*B*',
        inserted('<h2>A</h2>\n<p><em>B</em></p>', 'html'),
      ],
      'loses remarks around a fence': [
        'Sure! Here it is:\n\n```html\n<p>A</p>\n```\n\nAnything else?',
        inserted('<p>A</p>', 'html'),
      ],
      'loses remarks around its blocks': ['Here:\n<p>A</p>\nEnjoy!', inserted('<p>A</p>', 'html')],
      'has headings from h2 to h4 only': [
        '<html><head><title>T</title></head><body><h1 class="big">A</h1><h6>B</h6></body></html>',
        inserted('<h2>A</h2><h4>B</h4>', 'html'),
      ],
      'has no script, style or image': [
        '<div style="color:red" onclick="a()"><a href="javascript:a()">A</a> <img src="/i" alt="B"><script>a()</script></div>',
        inserted('<p><a>A</a> B</p>', 'html'),
      ],
      'keeps links, spans and code': [
        '<table><tr><td colspan=2><a href="https://example.org/?a&b">A</a></td></tr></table><pre>&lt;b></pre>',
        inserted(
          '<table><tbody><tr><td colspan="2"><a href="https://example.org/?a&amp;b">A</a></td></tr></tbody></table><pre>&lt;b></pre>',
          'html',
        ),
      ],
      'is refused if nothing is left': ['<script>a()</script>', 'empty-reply'],
    },
    'html',
  );
  const sample = '```js\na < b\n```';
  check(
    {
      'is a message in chat, code sample included': [
        `<think>Hm</think>${sample}`,
        { message: sample, format: 'markdown' },
        sample,
      ],
    },
    'message',
  );
});

describe('a damaged reply', () => {
  checkReplies(
    {
      'is refused if it names no segments': [
        '<replace-text find="One" text="A" segments=""/>',
        'invalid-reply',
      ],
    },
    { ...SENT, contract: { operations: [] } },
    'message',
  );
  const [emptied, added] = [
    '<segment id="s2"></segment><reason>Moved</reason>',
    '<insert after="s1">Three</insert>',
  ];
  check(
    {
      'is refused if it ends in a reason': [emptied.slice(0, -11), 'invalid-reply'],
      'is refused if an edit has no opening tag': [`${emptied}Three</insert>`, 'invalid-reply'],
      'is refused if only the reason of an edit is left': [
        `${emptied}<reason>Here</reason>`,
        'invalid-reply',
      ],
      'makes a repeated edit once': [
        `Done.${added}\n${added}`,
        { message: 'Done.', format: 'markdown', insertions: [{ after: 's1', text: 'Three' }] },
      ],
    },
    'message',
  );
  check({
    'is not the whole text if its segment lost its opening tag': ['Something new</segment>', 'invalid-reply'],
  });
});
