// Tasks on documents with code, boxes, embeds, definitions and merged cells.

import type { Suite } from '../task.js';

const html = `
<h1>Tidepool user guide</h1>
<p>Tidepool keeps a folder in step with a server. This guide covers installing it, running it and its settings.</p>
<h2 id="install">Install</h2>
<p>Download the <a href="/get" class="button">latest release</a> and unpack it. It runs on any computer, and saves about 3 g of CO2 a day.</p>
<div class="note"><p><strong>Note:</strong> Close other sync tools first.</p></div>
<h2 id="run">Run</h2>
<p>Start the service on a free port:</p>
<pre><code class="language-sh">tidepool serve --port 8080 \\
  --root ~/shared</code></pre>
<p>Never delete the lock file while it runs.</p>
<p><iframe src="https://video.example/embed/tour" title="A tour"></iframe></p>
<hr>
<h2 id="settings">Settings</h2>
<figure class="table"><table><tbody><tr><td>Setting</td><td>Default</td><td>Unit</td></tr>
<tr><td>interval</td><td>30</td><td>seconds</td></tr>
<tr><td>timeout</td><td>90</td><td>seconds</td></tr></tbody></table></figure>
<details><summary>Why so long a timeout?</summary><p>Some servers sleep, and take a minute to wake.</p></details>
<h2>Glossary</h2>
<dl><dt>Peer</dt><dd>Another computer with the same folder.</dd><dt>Root</dt><dd>The folder that is kept in step.</dd></dl>
<p>Questions? <span style="color:purple;"><i><strong>Write to us</strong></i></span> at any time, or see the <a href="/faq"><u>FAQ</u></a>.</p>
`;

const RUN = '<h2 id="run">…<hr>';
const NOTE = '<div class="note">…</div>';

const tidepool: Suite = {
  name: 'manual',
  html,
  tasks: [
    { name: 'code-port', chat: 'Update the port in the example to 9000', expect: [['8080', '9000']] },
    { name: 'code-question', chat: 'Which folder does the example share?', expect: [], answer: ['~/shared'] },
    {
      name: 'remove-section-with-code',
      chat: 'Delete the Run section, with the line below it',
      expect: [[RUN, '']],
    },
    {
      name: 'move-section-with-code',
      chat: 'Put Run, up to and including the dividing line, before Install',
      expect: [{ move: RUN, before: '<h2 id="install">' }],
    },
    {
      name: 'move-below-box',
      chat: 'Move the warning about the lock file to just below the note box, outside it',
      expect: [{ move: '<p>Never delete…</p>', after: NOTE }],
    },
    { name: 'remove-embed', chat: 'Take out the video', expect: [['<p><iframe…</p>', '']] },
    {
      name: 'table-caption',
      chat: 'Give the table the caption "Default settings"',
      expect: [['</table>', '$&<figcaption>Default settings</figcaption>']],
    },
    {
      name: 'table-header-row',
      chat: 'The first row of the table should be a header row',
      expect: [
        ['<tbody>…</tr>', '<thead><tr><th>Setting</th><th>Default</th><th>Unit</th></tr></thead><tbody>'],
      ],
    },
    {
      name: 'table-merge-cells',
      chat: 'Merge the two "seconds" cells into one',
      expect: [
        ['<td>30</td><td>', '<td>30</td><td rowspan="2">'],
        ['<td>90</td><td>seconds</td>', '<td>90</td>'],
      ],
    },
    {
      name: 'format-centre',
      chat: 'Centre the title',
      expect: [['<h1>', '<h1 style="text-align:center;">']],
    },
    {
      name: 'format-colour',
      ask: 'Make this red',
      select: 'Never delete',
      expect: [['Never delete', '<span style="color:red;">$&</span>']],
    },
    {
      name: 'format-clear',
      ask: 'Clear the formatting',
      select: 'Questions?…FAQ.',
      expect: [
        ['<span style="color:purple;">…</span>', 'Write to us'],
        ['<u>FAQ</u>', 'FAQ'],
      ],
    },
    {
      name: 'format-subscript',
      chat: 'Write the formula for carbon dioxide properly, with a subscript',
      expect: [['CO2', 'CO<sub>2</sub>']],
      or: [[['CO2', 'CO₂']]],
    },
    {
      name: 'box-like-another',
      chat: 'Turn the sentence about the lock file into a note box like the one under Install',
      expect: [
        [
          '<p>Never delete…</p>',
          '<div class="note"><p><strong>Note:</strong> Never delete the lock file while it runs.</p></div>',
        ],
      ],
      or: [[['<p>Never delete…</p>', '<div class="note">$&</div>']]],
    },
    {
      name: 'box-unwrap',
      chat: 'The note should be an ordinary paragraph, with no box',
      expect: [
        ['<div class="note">', ''],
        ['</div>', ''],
      ],
    },
    {
      name: 'terms-add',
      chat: 'Add "Relay" to the glossary, in alphabetical order: A server that passes changes on.',
      expect: [['<dt>Root', '<dt>Relay</dt><dd>A server that passes changes on.</dd>$&']],
    },
    {
      name: 'link-to-headings',
      chat: 'In the introduction, link "installing it", "running it" and "its settings" to their sections',
      expect: [
        ['installing it', '<a href="#install">$&</a>'],
        ['running it', '<a href="#run">$&</a>'],
        ['its settings', '<a href="#settings">$&</a>'],
      ],
    },
    {
      name: 'image-insert',
      chat: 'Insert the picture /shots/tray.png below the introduction, with the alt text "The tray icon"',
      expect: [
        [
          '<h2 id="install">',
          '<figure class="image"><img src="/shots/tray.png" alt="The tray icon"></figure>$&',
        ],
      ],
      markup: { has: ['src="/shots/tray.png"', 'alt="The tray icon"'] },
    },
  ],
};

/** A page with so much markup that the model has to ask for the HTML that it needs. */
const entry = (name: string) =>
  `<p class="option" data-option="${name}" data-since="2.0"><a class="permalink" href="#${name}" title="A link to ${name}"><span class="option-name" lang="en">${name}</span></a> sets the <span class="value-type" title="A whole number">number</span> of ${name}.</p>`;
const NAMES = [
  'retries',
  'workers',
  'peers',
  'backups',
  'chunks',
  'ports',
  'queues',
  'mirrors',
  'logs',
  'locks',
];
const groups = ['client', 'server', 'relay', 'proxy'].map(
  (group) => `<h2>Options of the ${group}</h2>${NAMES.map((name) => entry(`${group}-${name}`)).join('')}`,
);

const options: Suite = {
  name: 'options',
  html: groups.join(''),
  tasks: [
    {
      name: 'box-around-marked-up',
      chat: 'Put the paragraph on relay-peers into a div with the class "deprecated"',
      expect: [[entry('relay-peers'), '<div class="deprecated">$&</div>']],
    },
    {
      name: 'insert-like-others',
      chat: 'Add an entry for proxy-caches at the very end, marked up exactly like the others',
      expect: [[entry('proxy-locks'), `$&${entry('proxy-caches')}`]],
    },
  ],
};

export const manual = [tidepool, options];
