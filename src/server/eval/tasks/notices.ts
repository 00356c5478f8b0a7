import type { Suite } from '../task.js';

const garden = `
<h2>Mill Lane Allotments: spring news</h2>
<p>Welcome back, everyone. The gates open on <strong>Saturday 12 April</strong>, and Rose Adeyemi takes over as secretary. Rose has already pruned the rose by the gate and ordered compost from <a href="https://example.org/rosewood">Rosewood Farm</a>.</p>
<figure class="image"><img src="/images/pond.jpg" alt="The pond in March"><figcaption>Our new pond, photographed by Rose</figcaption></figure>
<h3>Work days</h3>
<p>Please bring gloves, a packed lunch and sturdy boots.</p>
<figure class="table"><table><thead><tr><th>Month</th><th>Job</th><th>Leader</th><th>Hours</th></tr></thead>
<tbody><tr><td rowspan="2">April</td><td>Clear the paths</td><td>Tomasz</td><td>3</td></tr>
<tr><td>Paint the shed</td><td><a href="mailto:secretary@example.org">Rose</a></td><td>5</td></tr>
<tr><td>May</td><td>Mend the fence</td><td>Priya</td><td>4</td></tr>
<tr><td>May</td><td>Plant the hedge</td><td>Tomasz</td><td>2</td></tr></tbody></table></figure>
<h3>What to sow</h3>
<ul><li>Under glass<ul><li>Tomatoes</li><li>Parsnips</li><li><i>Early</i> peppers</li></ul></li>
<li>Outdoors<ul><li>Carrots</li><li>Radishes</li></ul></li>
<li>Spinach</li></ul>
<p>One of our oldest members put it best. Sow a little every week and you will never go hungry. We could not agree more.</p>
<h3>Water</h3>
<p>The taps is back on, but there pressure is still low. Hosepipes are <strong>not allowed</strong> before six in the evening, as the <a href="https://example.org/rules-2023">site rules</a> explain. Each of the water butts have a new lid.</p>
<h3>Rent</h3>
<p>A full plot costs £48 and a half plot £26. Pay by <strong>30 April</strong>, or your plot goes to the next person on the waiting list. Late payers may appeal under the <a href="https://example.org/rules-2023#appeals">appeal rules</a>.</p>
`;

const handover = `
<h2>Front desk handover</h2>
<p>I am away for two weeks from Monday. Daniel covers the mornings. He has the keys to the store room, and his extension is 214. Ask him before you order anything. Marcus covers the afternoons, and he has the petty cash.</p>
<p><strong>Opening up</strong></p>
<p>1) Switch off the alarm</p>
<p>2) Check the <a href="https://example.net/bookings">room bookings</a></p>
<p>3) Unlock the <i>side</i> door</p>
<p><strong>Suppliers</strong></p>
<figure class="table"><table><thead><tr><th>Supplier</th><th>Brings</th><th>Day</th></tr></thead>
<tbody><tr><td><a href="https://example.net/inkwell">Inkwell</a></td><td>Stationery</td><td>Thursday</td></tr>
<tr><td>Bean Street</td><td>Coffee</td><td>Monday</td></tr>
<tr><td><a href="https://example.net/petal">Petal</a></td><td>Flowers</td><td><strong>Wednesday</strong></td></tr></tbody></table></figure>
<p><strong>Visitors</strong></p>
<p>Everybody signs the book and wears a badge, even people you know. Parking is free for the first two hours. Contractors must show their insurance papers before they start any work.</p>
<p>Honestly the lift is a total nightmare and keeps dying on us, so just ring Otway on 555 0142 when it packs up.</p>
<p>Lost property goes in the blue box under the counter. We keep it for a month, then it goes to the charity shop on the corner.</p>
`;

const balade = `
<h2>Week-end du club à Annecy</h2>
<p>Chers adhérents, notre sortie annuelle aura lieu les <strong>14 et 15 juin</strong>. Les places sont limité à vingt personnes, et les chambres que nous avons réservé donnent sur le lac.</p>
<h3>Programme</h3>
<ol><li>Samedi<ul><li>Visite du château</li><li>Tour du lac à vélo</li></ul></li>
<li>Dimanche<ul><li>Marché de la vieille ville</li><li>Montée au Semnoz</li></ul></li></ol>
<figure class="image"><img src="/images/lac.jpg" alt="Le lac au lever du soleil"></figure>
<h3>Tarifs</h3>
<figure class="table"><table><thead><tr><th>Formule</th><th>Adulte</th><th>Enfant</th></tr></thead>
<tbody><tr><td>Camping</td><td>60 €</td><td>30 €</td></tr>
<tr><td><a href="https://example.org/gite">Gîte</a></td><td>90 €</td><td>60 €</td></tr>
<tr><td>Hôtel</td><td>140 €</td><td>85 €</td></tr></tbody></table></figure>
<p>Le transport en car est compris dans le prix. Les repas du midi restent à la charge de chacun.</p>
<h3>Inscription</h3>
<p>Remplis le <a href="https://example.org/inscription">formulaire</a> avant le <strong>20 mai</strong> et envoie ton chèque à Maëlle. Si tu as un empêchement, préviens-nous vite.</p>
<p>En cas de forte pluie, la randonnée sera remplacée par une visite du musée. Pour préparer le séjour, le guide Sentiers de Savoie est disponible au local du club tous les mercredis soir.</p>
`;

export const notices: Suite[] = [
  {
    name: 'garden',
    html: garden,
    tasks: [
      {
        name: 'wording-grammar',
        ask: "fix my grammar but don't reword anything",
        select: 'The taps is…new lid.',
        expect: [
          ['taps is', 'taps are'],
          ['there pressure', 'their pressure'],
          ['butts have', 'butts has'],
        ],
        or: [
          [
            ['taps is', 'taps are'],
            ['there pressure', 'the pressure'],
            ['butts have', 'butts has'],
          ],
        ],
      },
      {
        name: 'rename-person',
        chat: "Oops, our new secretary is called Ruth, not Rose. Can you fix that wherever she's mentioned?",
        expect: [[/\bRose\b/g, 'Ruth']],
      },
      {
        name: 'table-merge',
        chat: 'May is in the table twice. Make it one cell, the way April is.',
        expect: [
          ['<td>May</td><td>Mend', '<td rowspan="2">May</td><td>Mend'],
          ['<td>May</td><td>Plant', '<td>Plant'],
        ],
      },
      {
        name: 'table-row-in-merged',
        chat: "There's a third April job, after the shed: Dig the drain, Priya leads, 6 hours. The April cell should cover it too.",
        expect: [
          ['rowspan="2"', 'rowspan="3"'],
          ['<td>5</td></tr>', '$&<tr><td>Dig the drain</td><td>Priya</td><td>6</td></tr>'],
        ],
      },
      {
        name: 'several-nested-list',
        chat: 'Parsnips belong outdoors, between carrots and radishes. And spinach should be tucked under Outdoors too, as the last one.',
        expect: [
          ['<li>Parsnips</li>', ''],
          ['<li>Radishes…Spinach</li>', '<li>Parsnips</li><li>Radishes</li><li>Spinach</li></ul></li>'],
        ],
      },
      {
        name: 'block-quote-from-middle',
        ask: 'Pull the saying out into a block quote, with the other two sentences staying above and below it. Same words and punctuation, no quote marks.',
        select: 'One of our oldest…agree more.',
        expect: [
          [
            ' Sow a little…hungry. ',
            '</p><blockquote><p>Sow a little every week and you will never go hungry.</p></blockquote><p>',
          ],
        ],
      },
      {
        name: 'several-move-links-price',
        chat: 'Put the Rent section ahead of Work days, half plots are £28 now, and both rules links should go to rules-2025 instead of rules-2023.',
        expect: [
          { move: '<h3>Rent…appeal rules</a>.</p>', before: '<h3>Work days' },
          ['£26', '£28'],
          [/rules-2023/g, 'rules-2025'],
        ],
      },
      {
        name: 'question-hours',
        chat: 'How many hours is Tomasz down for altogether, and in which months?',
        expect: [],
        answer: ['5|five', 'April', 'May'],
      },
    ],
  },
  {
    name: 'handover',
    html: handover,
    tasks: [
      {
        name: 'several-headings-and-list',
        chat: 'I faked the section titles with bold and typed the step numbers by hand. Make them real headings one level below the title (lose the bold) and a real numbered list.',
        expect: [
          ['<p><strong>Opening up</strong></p>', '<h3>Opening up</h3>'],
          ['<p><strong>Suppliers</strong></p>', '<h3>Suppliers</h3>'],
          ['<p><strong>Visitors</strong></p>', '<h3>Visitors</h3>'],
          ['<p>1) ', '<ol><li>'],
          ['</p><p>2) ', '</li><li>'],
          ['</p><p>3) ', '</li><li>'],
          [' door</p>', ' door</li></ol>'],
        ],
      },
      {
        name: 'rename-pronouns',
        ask: "It's going to be Helen instead of Daniel. She gets the same keys and extension, so just swap her in.",
        select: 'I am away…petty cash.',
        expect: [
          ['Daniel', 'Helen'],
          ['He has the keys', 'She has the keys'],
          ['his extension', 'her extension'],
          ['Ask him', 'Ask her'],
        ],
      },
      {
        name: 'several-sort-and-link',
        chat: 'Put the suppliers in the order they come during the week, and link Bean Street to https://example.net/bean like the other two are linked.',
        expect: [
          { move: '<tr><td><a href="https://example.net/inkwell…</tr>', before: '</tbody>' },
          ['Bean Street', '<a href="https://example.net/bean">$&</a>'],
        ],
      },
      {
        name: 'wording-tone',
        ask: 'My boss will read this. Make it sound professional, one sentence, keep who to call and the number.',
        select: 'Honestly the lift…packs up.',
        expect: [
          [
            'Honestly the lift…packs up.',
            '[[has: lift|elevator, Otway, 555 0142; not: nightmare, dying, packs up; words: 7-35]]',
          ],
        ],
      },
      {
        name: 'several-cut-and-bullets',
        ask: 'drop the parking bit and make the other two sentences a bullet each, word for word',
        select: 'Everybody signs…any work.',
        expect: [
          [
            '<p>Everybody signs…</p>',
            '<ul><li>Everybody signs the book and wears a badge, even people you know.</li><li>Contractors must show their insurance papers before they start any work.</li></ul>',
          ],
        ],
      },
      {
        name: 'question-missing-link',
        chat: 'Did I forget to link any of the suppliers? Just tell me.',
        expect: [],
        answer: ['Bean Street'],
      },
    ],
  },
  {
    name: 'balade',
    html: balade,
    tasks: [
      {
        name: 'wording-accords',
        chat: "Je crois que j'ai raté des accords dans le premier paragraphe, tu peux corriger ?",
        expect: [
          ['limité', 'limitées'],
          ['réservé', 'réservées'],
        ],
      },
      {
        name: 'wording-vouvoiement',
        ask: 'Passe ça au vouvoiement, sans rien changer d’autre.',
        select: 'Remplis le…vite.',
        expect: [
          ['Remplis', 'Remplissez'],
          ['envoie ton', 'envoyez votre'],
          ['tu as', 'vous avez'],
          ['préviens-nous', 'prévenez-nous'],
        ],
      },
      {
        name: 'several-image',
        chat: 'Remonte la photo juste sous le grand titre et mets-lui comme légende « Vue depuis le gîte ».',
        expect: [
          { move: '<figure class="image">…</figure>', after: '</h2>' },
          ['soleil">', '$&<figcaption>Vue depuis le gîte</figcaption>'],
        ],
      },
      {
        name: 'several-prices-and-swap',
        chat: 'Tous les tarifs enfant baissent de 5 €. Et dans le programme, inverse le tour à vélo et la montée au Semnoz, ils changent de jour.',
        expect: [
          ['<td>30 €', '<td>25 €'],
          ['<td>90 €</td><td>60 €', '<td>90 €</td><td>55 €'],
          ['<td>85 €', '<td>80 €'],
          ['château</li><li>Tour du lac à vélo', 'château</li><li>Montée au Semnoz'],
          ['ville</li><li>Montée au Semnoz', 'ville</li><li>Tour du lac à vélo'],
        ],
      },
      {
        name: 'several-split-and-italic',
        ask: 'Fais un paragraphe par phrase, et mets le titre du guide en italique.',
        select: 'En cas de forte…mercredis soir.',
        expect: [
          ['musée. Pour', 'musée.</p><p>Pour'],
          ['Sentiers de Savoie', '<i>$&</i>'],
        ],
      },
      {
        name: 'question-total',
        chat: 'Ça ferait combien en gîte pour deux adultes et un enfant ?',
        expect: [],
        answer: ['240'],
      },
    ],
  },
];
