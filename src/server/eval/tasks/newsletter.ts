import type { Suite } from '../task.js';

const html = `
<h2>News from Millbrook Library</h2>
<p class="greeting">Dear {{ first_name }},</p>
<p>Spring is here, and the reading garden opens on <strong>Saturday 12 April</strong>. Come and see what our volunteers have built. Entry is free, but please <a href="https://example.org/book">book a place</a> so that we bake enough cake.</p>
<figure class="image"><img src="/images/garden.jpg" alt="A bench"><figcaption>The garden last autumn</figcaption></figure>
<h3>What to bring</h3>
<p>Please bring these things: a blanket, a <a href="https://example.org/card">library card</a>, a mug.</p>
<h3>Book club</h3>
<p>This month the book club reads The Secret Garden. We meet in the Oak Room, and newcomers are <strong>very</strong> welcome. Spare copies are waiting at the front desk.</p>
<p>One member told us:</p>
<p>Thursday evenings have become the best part of my week.</p>
<figure class="image"><img src="/images/club.jpg" alt="Eight readers around a table"></figure>
<h3>Regular events</h3>
<ul><li>For children<ul><li>Story time in the Oak Room</li><li>Homework help</li></ul></li>
<li>For adults<ul><li><a href="https://example.org/computers">Computer lessons</a></li><li>Knitting circle</li></ul></li>
<li>Chess evening</li></ul>
<h3>Opening hours</h3>
<figure class="table"><table><thead><tr><th>Day</th><th>Opens</th><th>Closes</th></tr></thead>
<tbody><tr><td>Monday</td><td>9:00</td><td>17:00</td></tr>
<tr><td>Thursday</td><td>10:00</td><td>20:00</td></tr>
<tr><td>Saturday</td><td>9:30</td><td>13:00</td></tr>
<tr><td>Sunday</td><td colspan="2">Closed</td></tr></tbody></table></figure>
<p class="notice">Overdue books must be returned immediately. Failure to comply will result in suspension of the account of {{ full_name }}.</p>
<p>The Oak Room can also be hired for parties. See our <a href="https://example.org/hire">price list</a> for details.</p>
<p class="signature">Warm wishes from all of us at the library</p>
`;

export const newsletter: Suite = {
  name: 'newsletter',
  html,
  tasks: [
    {
      name: 'wording-date',
      chat: 'The garden opening has been moved to Saturday 19 April. Update the text.',
      expect: [['12 April', '19 April']],
    },
    {
      name: 'wording-friendlier',
      ask: 'Make this sound friendlier.',
      select: 'Overdue books…}}.',
      expect: [['Overdue books…}}.', '[[has: book; not: failure to comply; words: 8-60]]']],
    },
    {
      name: 'format-italic-title',
      chat: 'Put the title of the book that the club is reading in italics.',
      expect: [['The Secret Garden', '<i>$&</i>']],
    },
    {
      name: 'format-unbold',
      ask: 'Remove the bold.',
      select: 'We meet in…welcome.',
      expect: [['<strong>very</strong>', 'very']],
    },
    {
      name: 'format-link-added',
      ask: 'Link this to https://example.org/desk',
      select: 'front desk',
      expect: [['front desk', '<a href="https://example.org/desk">$&</a>']],
    },
    {
      name: 'block-list-from-sentence',
      chat: 'Under "What to bring", keep "Please bring these things:" as a line and turn the three things into bullet points below it.',
      expect: [
        [
          ' a blanket…a mug.</p>',
          '</p><ul><li>[[has: blanket; words: 1-2]]</li><li>[[has: >library card</a>; words: 2-3]]</li><li>[[has: mug; words: 1-2]]</li></ul>',
        ],
      ],
    },
    {
      name: 'block-quote',
      ask: 'Show this as a block quote.',
      select: 'Thursday evenings…week.',
      expect: [['<p>Thursday evenings…</p>', '<blockquote>$&</blockquote>']],
    },
    {
      name: 'block-indent',
      chat: 'The chess evening is for adults, so make it the last sub-item there.',
      expect: [['</ul></li><li>Chess evening</li>', '<li>Chess evening</li></ul></li>']],
    },
    {
      name: 'table-row-between',
      chat: 'We now also open on Tuesday from 11:00 to 18:00. Add that to the table where it belongs.',
      expect: [['<tr><td>Thursday', '<tr><td>Tuesday</td><td>11:00</td><td>18:00</td></tr>$&']],
    },
    {
      name: 'table-remove-merged-row',
      chat: 'Drop Sunday from the opening hours table.',
      expect: [['<tr><td>Sunday…</tr>', '']],
    },
    {
      name: 'table-cell',
      chat: 'On Saturdays we now close at 14:00. Please correct the opening hours.',
      expect: [['13:00', '14:00']],
    },
    {
      name: 'move-section-with-image',
      chat: 'Put the Book club section, with its photo, after Regular events.',
      expect: [{ move: '<h3>Book club…</figure>', before: '<h3>Opening hours' }],
    },
    {
      name: 'move-nested-items',
      ask: 'In the list of events, put the adults’ group before the children’s.',
      expect: [{ move: '<li>For adults…</ul></li>', before: '<li>For children' }],
    },
    {
      name: 'image-caption-added',
      chat: 'Give the photo of the readers the caption "Our club in March".',
      expect: [['around a table">', '$&<figcaption>Our club in March</figcaption>']],
    },
    {
      name: 'image-alt-changed',
      chat: 'Change the alt text of the garden picture to "A wooden bench under an apple tree".',
      expect: [['alt="A bench"', 'alt="A wooden bench under an apple tree"']],
    },
    {
      name: 'rename-room',
      ask: 'The Oak Room is now called the Garden Room. Change it throughout.',
      expect: [[/Oak Room/g, 'Garden Room']],
    },
    {
      name: 'several-remove-and-add',
      chat: 'Three things: delete the paragraph about hiring the room, remove Knitting circle from the list, and change the heading "Opening hours" to "When we are open".',
      expect: [
        ['<p>The Oak Room can…</p>', ''],
        ['<li>Knitting circle</li>', ''],
        ['Opening hours', 'When we are open'],
      ],
    },
    {
      name: 'question-opinion',
      chat: 'Does any part of this sound too harsh? Just tell me, I will fix it myself.',
      expect: [],
      answer: ['overdue|comply|suspension'],
    },
  ],
};
