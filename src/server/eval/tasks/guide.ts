import type { Suite } from '../task.js';

const html = `
<h2>Getting started with Backpack</h2>
<p class="lead">Backpack copies your files to a safe place every night. This guide takes about ten minutes, and you need <strong>administrator rights</strong> to follow it.</p>
<h3>Install</h3>
<ol><li>Get the installer from the <a href="https://example.com/download">download page</a>.</li>
<li>Choose what to copy:<ul><li>Documents</li><li>Photos</li><li>Mail archives</li></ul></li>
<li>Run the installer.</li>
<li>Restart your computer.</li></ol>
<p>To check that it works, open a terminal and type these commands. Your settings are kept in config.yml in your home folder.</p>
<pre><code class="language-plaintext">Backpack status
Backpack run --dry</code></pre>
<figure class="image"><img src="/images/status-window.png"></figure>
<h3>Plans</h3>
<p>Due to the fact that every team is different, we have made the decision to offer a number of different plans, all of which are described on the <a href="https://example.com/pricing">pricing page</a> for your convenience.</p>
<figure class="table"><table><thead><tr><th>Plan</th><th>Storage</th><th>Price</th></tr></thead>
<tbody><tr><td><a href="https://example.com/team">Team</a></td><td>2 TB</td><td>€24</td></tr>
<tr><td><a href="https://example.com/solo">Solo</a></td><td>200 GB</td><td>€4</td></tr>
<tr><td><a href="https://example.com/family">Family</a></td><td>1 TB</td><td><strong>€9</strong></td></tr></tbody></table></figure>
<h3>Restore a file</h3>
<p>Open the timeline, pick a day and press Restore. Backpack keeps every version for 90 days, so you can allways go back.</p>
<p class="warning">Never unplug the drive during a restore. A half-written file cannot be repaired.</p>
<blockquote><p>I got my thesis back in under a minute. Backpack paid for itself that day.</p></blockquote>
<p>Getting help</p>
<p>Write to {{ support_email }} or ask in the <a href="https://example.com/forum">community forum</a>. We answer within two working days.</p>
`;

export const guide: Suite = {
  name: 'guide',
  html,
  tasks: [
    {
      name: 'wording-typo',
      chat: 'There is a spelling mistake somewhere in here. Can you fix it?',
      expect: [['allways', 'always']],
    },
    {
      name: 'wording-shorter',
      ask: 'Say this in at most 15 words.',
      select: 'Due to the fact…convenience.',
      expect: [['Due to the fact…convenience.', '[[has: plan; not: due to the fact; words: 4-15]]']],
    },
    {
      name: 'format-bold-sentence',
      chat: 'Make the sentence about never unplugging the drive bold.',
      expect: [['Never unplug…restore.', '<strong>$&</strong>']],
      or: [[['Never unplug…restore', '<strong>$&</strong>']]],
    },
    {
      name: 'format-code',
      ask: 'Format the file name as code.',
      select: 'Your settings…folder.',
      expect: [['config.yml', '<code>$&</code>']],
    },
    {
      name: 'format-link-changed',
      chat: 'The forum has moved to https://forum.example.org/. Please update the link.',
      expect: [['https://example.com/forum', 'https://forum.example.org/']],
      or: [[['https://example.com/forum', 'https://forum.example.org']]],
    },
    {
      name: 'block-heading',
      chat: '"Getting help" should be a heading like the other sections have.',
      expect: [['<p>Getting help</p>', '<h3>Getting help</h3>']],
    },
    {
      name: 'block-nested-item',
      chat: 'Add "Music" to the things you can copy, right after Photos.',
      expect: [['<li>Photos</li>', '$&<li>Music</li>']],
    },
    {
      name: 'block-nested-numbers',
      ask: 'Number these instead of using bullets.',
      select: 'Documents…Mail archives',
      expect: [
        ['<ul>', '<ol>'],
        ['</ul>', '</ol>'],
      ],
    },
    {
      name: 'table-sort',
      chat: 'Sort the plans by price, cheapest first.',
      expect: [{ move: '<tr><td><a href="https://example.com/team…</tr>', before: '</tbody>' }],
    },
    {
      name: 'table-add-row',
      chat: 'Add a plan at the bottom of the table: Business, 10 TB, €79.',
      expect: [['</tbody>', '<tr><td>Business</td><td>10 TB</td><td>€79</td></tr>$&']],
    },
    {
      name: 'table-remove-column',
      ask: 'Take the Storage column out of the table.',
      expect: [[/<th>Storage<\/th>|<td>\d+ [GT]B<\/td>/g, '']],
    },
    {
      name: 'move-section',
      chat: 'Move the whole Plans section so that it comes before Install.',
      expect: [{ move: '<h3>Plans…</figure>', before: '<h3>Install' }],
    },
    {
      name: 'move-item',
      chat: 'In the install steps, "Run the installer" should come before choosing what to copy.',
      expect: [{ move: '<li>Run the…</li>', before: '<li>Choose' }],
    },
    {
      name: 'image-alt',
      chat: 'The screenshot has no alt text. It shows the status window with a green tick. Please add one.',
      expect: [['status-window.png"', '$& alt="[[has: status, green; words: 3-25]]"']],
    },
    {
      name: 'rename-product',
      chat: 'We are renaming Backpack to Satchel. Change it everywhere, also in the quote, but leave the commands as they are.',
      expect: [[/Backpack(?! status| run)/g, 'Satchel']],
    },
    {
      name: 'several-fix-and-format',
      ask: 'Change 90 days to 120 days, fix the typo, and put the button name Restore in bold.',
      select: 'Open the timeline…go back.',
      expect: [
        ['90 days', '120 days'],
        ['allways', 'always'],
        ['press Restore', 'press <strong>Restore</strong>'],
      ],
    },
    {
      name: 'question-fact',
      chat: 'Which plan has the most storage?',
      expect: [],
      answer: ['Team'],
    },
    {
      name: 'question-link',
      chat: 'Where does the "download page" link point to?',
      expect: [],
      answer: ['example.com/download'],
    },
  ],
};
