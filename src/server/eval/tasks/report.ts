import type { Suite } from '../task.js';

const html = `
<h2>Warehouse move: status report</h2>
<p class="meta">Prepared for {{ client_name }} by Dana Whitfield</p>
<h3>Summary</h3>
<p>The move is on schedule and slightly under budget. The racking was installed by the contractor in week 14. Two risks need a decision from the board, as set out in the <a href="https://example.net/risks">risk register</a>.</p>
<h3>Budget</h3>
<figure class="table"><table><thead><tr><th>Area</th><th>Item</th><th>Cost</th></tr></thead>
<tbody><tr><td rowspan="2">Building</td><td>Racking</td><td>48,000</td></tr>
<tr><td>Lighting</td><td>12,500</td></tr>
<tr><td>Transport</td><td>Lorry hire</td><td>7,200</td></tr></tbody></table></figure>
<p class="footnote">All costs are in pounds and exclude tax.</p>
<h3>Suppliers</h3>
<p>We have signed with three firms. Dana Whitfield holds the contracts.</p>
<figure class="table"><table><thead><tr><th>Supplier</th><th>Contact</th></tr></thead>
<tbody><tr><td><a href="https://example.net/northway">Northway Haulage</a></td><td>Omar Reyes</td></tr>
<tr><td><a href="https://example.net/steelform">Steelform</a></td><td>Dana Price</td></tr>
<tr><td><a href="https://example.net/brightline">Brightline</a></td><td>Mei Tanaka</td></tr></tbody></table></figure>
<h4>Risks</h4>
<ul><li><strong>Scanners:</strong> the new ones arrive late.</li>
<li><strong>Parking:</strong> the permit has not been granted.</li></ul>
<blockquote><p>We cannot ship a single order without working scanners.</p></blockquote>
<figure class="image"><img src="/images/floor-plan.png"><figcaption>Floor plan, first draft</figcaption></figure>
<h3>Next steps</h3>
<p>Count the stock in the old building.</p>
<p>Send the <a href="https://example.net/notice">change of address</a> to all customers.</p>
<p>Hand back the keys.</p>
<p class="closing">The next report is due on 2 May. Questions go to Dana Whitfield, who can be reached through the <a href="https://example.net/portal">project portal</a>. Thank you to everyone who worked over the weekend.</p>
`;

export const report: Suite = {
  name: 'report',
  html,
  tasks: [
    {
      name: 'wording-active',
      ask: 'Put this in the active voice.',
      select: 'The racking was…week 14.',
      expect: [
        [
          'The racking was…week 14.',
          '[[has: contractor installed, racking, week 14; not: by the; words: 6-10]]',
        ],
      ],
    },
    {
      name: 'wording-add-sentence',
      chat: 'At the end of the summary paragraph, add one sentence saying that the new site opens on 9 June.',
      expect: [['risk register</a>.', '$& [[has: 9 June|June 9; words: 4-20]]']],
    },
    {
      name: 'format-link-removed',
      chat: 'Remove the link from "risk register" but keep the words.',
      expect: [['<a href="https://example.net/risks">…</a>', 'risk register']],
    },
    {
      name: 'format-bold-across-link',
      ask: 'Make this bold.',
      select: 'Send the change…customers.',
      expect: [
        ['Send the ', '<strong>$&</strong>'],
        ['change of address', '<strong>$&</strong>'],
        [' to all customers.', '<strong>$&</strong>'],
      ],
    },
    {
      name: 'format-column',
      chat: 'Make the three amounts in the budget table bold.',
      expect: [[/\d+,\d00/g, '<strong>$&</strong>']],
    },
    {
      name: 'block-numbered-list',
      ask: 'Turn these into a numbered list.',
      select: 'Count the stock…the keys.',
      expect: [
        [/<p>(Count.*?)<\/p><p>(.*?)<\/p><p>(.*?)<\/p>/, '<ol><li>$1</li><li>$2</li><li>$3</li></ol>'],
      ],
    },
    {
      name: 'block-heading-level',
      chat: 'The Risks heading is smaller than the other section headings. Make it the same level.',
      expect: [['<h4>Risks</h4>', '<h3>Risks</h3>']],
    },
    {
      name: 'block-split',
      chat: 'Put the final thank-you sentence in a paragraph of its own.',
      expect: [[' Thank you', '</p><p class="closing">Thank you']],
      or: [[[' Thank you', '</p><p>Thank you']]],
    },
    {
      name: 'table-column-beside-merged',
      chat: 'Add a Status column on the right of the budget table. Racking is Paid, Lighting is Ordered and Lorry hire is Open.',
      expect: [
        ['<th>Cost</th>', '$&<th>Status</th>'],
        ['48,000</td>', '$&<td>Paid</td>'],
        ['12,500</td>', '$&<td>Ordered</td>'],
        ['7,200</td>', '$&<td>Open</td>'],
      ],
    },
    {
      name: 'table-remove-row-in-merged',
      chat: 'The landlord is paying for the lighting, so remove that row from the budget.',
      expect: [
        ['<tr><td>Lighting…</tr>', ''],
        [' rowspan="2"', ''],
      ],
    },
    {
      name: 'table-sort-selected',
      ask: 'Sort these alphabetically by supplier.',
      select: 'Northway Haulage…Mei Tanaka',
      expect: [
        {
          move: '<tr><td><a href="https://example.net/brightline…</tr>',
          before: '<tr><td><a href="https://example.net/northway',
        },
      ],
    },
    {
      name: 'table-empty-column',
      chat: 'Give the supplier table a last column called Phone. Leave it empty, I will fill it in.',
      expect: [
        ['<th>Contact</th>', '$&<th>Phone</th>'],
        [/(Reyes|Price|Tanaka)<\/td>/g, '$&<td>&nbsp;</td>'],
      ],
    },
    {
      name: 'move-paragraph',
      chat: 'Move the note about pounds and tax above the budget table.',
      expect: [{ move: '<p class="footnote">…</p>', after: '<h3>Budget</h3>' }],
    },
    {
      name: 'move-table',
      chat: 'In the Suppliers section, show the table first and the paragraph after it.',
      expect: [{ move: '<p>We have signed…</p>', before: '<h4>Risks' }],
    },
    {
      name: 'image-caption-and-alt',
      ask: 'Change the picture’s caption to "Floor plan, final version" and give it the alt text "Plan of the new warehouse".',
      expect: [
        ['first draft', 'final version'],
        ['floor-plan.png"', '$& alt="Plan of the new warehouse"'],
      ],
    },
    {
      name: 'rename-person',
      chat: 'Priya Nair has taken over from Dana Whitfield. Replace the name everywhere.',
      expect: [[/Dana Whitfield/g, 'Priya Nair']],
    },
    {
      name: 'several-table-and-text',
      chat: 'Steelform has pulled out. Remove them from the supplier table and correct the number of firms in the sentence above it. Also change the due date of the next report to 16 May.',
      expect: [
        ['<tr><td><a href="https://example.net/steelform…</tr>', ''],
        ['three firms', 'two firms'],
        ['2 May', '16 May'],
      ],
    },
    {
      name: 'question-sum',
      chat: 'What do the two Building items cost together?',
      expect: [],
      answer: ['60,500|60500|60 500'],
    },
  ],
};
