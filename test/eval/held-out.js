// Tasks written after the prompts were final, on other documents. They are scored apart, and not shipped.
// The format is in src/server/eval/task.ts. A model wrote them, without seeing the prompts or any replies.

const shoot = `
<h2>Call sheet: The Night Ferry, day 4</h2>
<p>We film at the old customs house on Thursday. Mark will open the gate at 6:30, and <strong>everyone</strong> must sign in with him. Parking is behind the Market Hall (see the <a href="https://example.com/parking">parking map</a>).</p>
<h3>Schedule</h3>
<figure class="table"><table><thead><tr><th>Location</th><th>Scene</th><th>Start</th><th>Extras</th></tr></thead>
<tbody><tr><td rowspan="3">Ticket office</td><td>The queue</td><td>8:00</td><td>14</td></tr>
<tr><td>Lost passport</td><td>9:30</td><td>3</td></tr>
<tr><td>Phone call</td><td>11:00</td><td>0</td></tr>
<tr><td colspan="4">Lunch in the yard</td></tr>
<tr><td rowspan="2">Quay</td><td>Boarding</td><td>14:00</td><td>22</td></tr>
<tr><td>Last goodbye</td><td>17:30</td><td>5</td></tr></tbody></table></figure>
<h3>What to bring</h3>
<p>Please bring a warm coat, flat shoes, a water bottle and photo ID.</p>
<p>Costumes is kept in the blue van, and their not to be worn at lunch. Mark your bag with your name. If anything tears, tell <i>Odile</i> straight away.</p>
<figure class="image"><img src="/stills/quay.jpg" alt="The quay at dusk"><figcaption>Where we film after lunch</figcaption></figure>
<h3>Safety</h3>
<p>The quay has <u>no railing</u>. Stay <strong>two metres</strong> from the edge unless you are wearing a <strong>life jacket</strong>. The first aid kit is in Mark's car.</p>
<p>We would just like to take this opportunity to remind each and every one of you that phones really do have to be switched off at all times during takes.</p>
<h3>Contacts</h3>
<ul><li>Production<ul><li>Mark Ellis, locations</li><li>Priya Nair, first assistant</li><li>Odile Faure, wardrobe</li></ul></li>
<li>Technical<ul><li>Sam Okoro, camera</li><li>Lena Berg, sound</li></ul></li></ul>
`;

const verhuizing = `
<h2>Het kantoor verhuist</h2>
<p>Op maandag 12 mei openen we de deuren aan de Havenkade. Het nieuwe pand ligt op <strong>vijf minuten</strong> lopen van het station. Bekijk de <a href="https://example.nl/route">routebeschrijving</a> en de <a href="https://example.nl/plattegrond">plattegrond</a> voordat je komt.</p>
<figure class="image"><img src="/fotos/gevel.jpg"></figure>
<h3>Inpakken</h3>
<ol><li>Haal dozen bij de receptie.</li>
<li>Plak een etiket op elke doos.</li>
<li>Maak je bureau leeg.</li>
<li>Lever je oude sleutel in.</li></ol>
<p>Je laptop neem je zelf mee naar huis. Als je hulp nodig hebt, kun je Femke bellen. Zij regelt ook je nieuwe toegangspas.</p>
<h3>Kosten</h3>
<figure class="table"><table><thead><tr><th>Post</th><th>Leverancier</th><th>Bedrag</th></tr></thead>
<tbody><tr><td>Schoonmaak</td><td>Helder</td><td>€ 950</td></tr>
<tr><td>Meubels</td><td><a href="https://example.nl/zitwerk">Zitwerk</a></td><td>€ 12.400</td></tr>
<tr><td>Netwerk</td><td>Kabelaar</td><td>€ 2.150</td></tr>
<tr><td>Transport</td><td>De Sjouwers</td><td>€ 3.500</td></tr>
<tr><td><strong>Totaal</strong></td><td>Alle leveranciers</td><td><strong>€ 19.000</strong></td></tr></tbody></table></figure>
<h3>Parkeren</h3>
<p>Er zijn twintig plekken in de garage. Wie met de auto komt, meld zich vooraf aan. De slagboom word om 19.00 uur gesloten, dus houd daar rekening mee.</p>
<h3>Opening</h3>
<p>Op vrijdag 16 mei heffen we samen het glas. Partners zijn ook welkom. Onze directeur zei het zo:</p>
<p>Eindelijk zitten we allemaal onder één dak.</p>
<p>Vragen</p>
<p>Mail naar het verhuisteam. We antwoorden binnen een dag, ook op 12 mei zelf.</p>
`;

const row = (start) => `<tr><td>${start}…</tr>`;

export const HELD_OUT = [
  {
    name: 'shoot',
    html: shoot,
    tasks: [
      {
        name: 'table-remove-first-of-merged',
        chat: "we're not shooting the queue scene any more, drop it from the schedule",
        expect: [
          ['<td>The queue…<tr>', ''],
          ['rowspan="3"', 'rowspan="2"'],
        ],
      },
      {
        name: 'several-merged-row-and-time',
        chat: 'Squeeze in another quay scene between Boarding and Last goodbye: Ropes off, 16:00, 6 extras. That pushes Last goodbye back by half an hour.',
        expect: [
          ['rowspan="2"', 'rowspan="3"'],
          ['<tr><td>Last goodbye', '<tr><td>Ropes off</td><td>16:00</td><td>6</td></tr>$&'],
          ['17:30', '18:00'],
        ],
      },
      {
        name: 'table-remove-column-merged',
        ask: "Cast don't need to know how many extras there are, lose that column.",
        expect: [
          [/<th>Extras<\/th>|<td>\d+<\/td>/g, ''],
          ['colspan="4"', 'colspan="3"'],
        ],
      },
      {
        name: 'rename-person',
        chat: 'Mark is off sick and Tessa Quinn is covering for him. Can you put her in wherever he comes up? Just her first name, except in the contacts.',
        expect: [
          ['Mark Ellis', 'Tessa Quinn'],
          [/Mark(?= will|'s car)/g, 'Tessa'],
          ['with him', 'with her'],
        ],
      },
      {
        name: 'block-sentence-to-list',
        ask: 'Make this bullets under a line saying "Please bring:". One thing per bullet, capital first letter, no "a", no full stops.',
        select: 'Please bring…photo ID.',
        expect: [
          [
            '<p>Please bring…</p>',
            '<p>Please bring:</p><ul><li>Warm coat</li><li>Flat shoes</li><li>Water bottle</li><li>Photo ID</li></ul>',
          ],
        ],
      },
      {
        name: 'several-grammar-and-italics',
        ask: "fix my grammar, and Odile shouldn't be in italics",
        select: 'Costumes is…straight away.',
        expect: [
          ['Costumes is', 'Costumes are'],
          ['their not', "[[has: they're|they’re|they are; words: 1-2]] not"],
          ['<i>Odile</i>', 'Odile'],
        ],
      },
      {
        name: 'wording-blunt',
        ask: 'Way too waffly. Ten words max.',
        select: 'We would just…during takes.',
        expect: [['We would just…during takes.', '[[has: phone, off, take; not: opportunity; words: 3-10]]']],
      },
      {
        name: 'several-move-and-emphasis',
        chat: 'Safety needs to go above the schedule. And in that section I want "no railing" bold instead of underlined, with nothing else in bold.',
        expect: [
          ['<u>no railing</u>', '<strong>no railing</strong>'],
          ['<strong>two metres</strong>', 'two metres'],
          ['<strong>life jacket</strong>', 'life jacket'],
          { move: '<h3>Safety…during takes.</p>', before: '<h3>Schedule' },
        ],
      },
      {
        name: 'several-nested-contacts',
        chat: 'In the contacts, Odile belongs at the end of Technical. Also add a third group, Catering, with "Hugo Marsh, cook" under it.',
        expect: [
          ['<li>Odile Faure, wardrobe</li>', ''],
          [
            'sound</li></ul></li>',
            'sound</li><li>Odile Faure, wardrobe</li></ul></li><li>Catering<ul><li>Hugo Marsh, cook</li></ul></li>',
          ],
        ],
      },
      {
        name: 'several-image-move-and-caption',
        chat: 'Stick the photo right under the schedule table and have its caption say "The quay, seen from the ferry"',
        expect: [
          ['Where we film after lunch', 'The quay, seen from the ferry'],
          { move: '<figure class="image">…</figure>', before: '<h3>What to bring' },
        ],
      },
      {
        name: 'question-extras',
        chat: 'If nobody is in two scenes, how many extras do I need for the ticket office altogether?',
        expect: [],
        answer: ['17|seventeen'],
      },
    ],
  },
  {
    name: 'verhuizing',
    html: verhuizing,
    tasks: [
      {
        name: 'table-sort-above-total',
        chat: 'Zet de kosten even op volgorde, het duurste bovenaan.',
        expect: [
          { move: row('Schoonmaak'), before: '<tr><td><strong>Totaal' },
          { move: row('Transport'), before: '<tr><td>Netwerk' },
        ],
      },
      {
        name: 'several-row-and-total',
        chat: 'Ik was de verzekering vergeten: 600 euro, bij Zeker. Zet die er als laatste post bij en pas het totaal aan.',
        expect: [
          ['<tr><td><strong>Totaal', '<tr><td>Verzekering</td><td>Zeker</td><td>€ 600</td></tr>$&'],
          ['19.000', '19.600'],
        ],
      },
      {
        name: 'wording-formal',
        ask: 'Graag in de u-vorm, verder niks veranderen.',
        select: 'Je laptop…toegangspas.',
        expect: [
          ['Je laptop neem je', 'Uw laptop neemt u'],
          ['je hulp nodig hebt, kun je', 'u hulp nodig hebt, kunt u'],
          ['je nieuwe', 'uw nieuwe'],
        ],
        or: [
          [
            ['Je laptop neem je', 'Uw laptop neemt u'],
            ['je hulp nodig hebt, kun je', 'u hulp nodig heeft, kunt u'],
            ['je nieuwe', 'uw nieuwe'],
          ],
        ],
      },
      {
        name: 'several-spelling-and-bold',
        ask: 'Haal de dt-fouten eruit en maak "19.00 uur" vet.',
        select: 'Er zijn twintig…rekening mee.',
        expect: [
          ['meld zich', 'meldt zich'],
          ['word om', 'wordt om'],
          ['19.00 uur', '<strong>$&</strong>'],
        ],
      },
      {
        name: 'wording-dates-shifted',
        chat: 'Alles schuift een week op, ook de borrel. Wil je de datums aanpassen?',
        expect: [
          [/12 mei/g, '19 mei'],
          ['16 mei', '23 mei'],
        ],
      },
      {
        name: 'several-quote-heading-remove',
        chat: 'Maak van de uitspraak van de directeur een citaatblok, "Vragen" moet net zo\'n kopje worden als de andere, en het hele stuk over parkeren mag weg.',
        expect: [
          ['<p>Eindelijk…</p>', '<blockquote>$&</blockquote>'],
          ['<p>Vragen</p>', '<h3>Vragen</h3>'],
          ['<h3>Parkeren…</p>', ''],
        ],
      },
      {
        name: 'several-links',
        ask: 'De tweede link is dood: haal die eraf maar laat het woord staan. En laat "Havenkade" linken naar https://example.nl/pand',
        select: 'Op maandag…voordat je komt.',
        expect: [
          ['<a href="https://example.nl/plattegrond">plattegrond</a>', 'plattegrond'],
          ['Havenkade', '<a href="https://example.nl/pand">$&</a>'],
        ],
      },
      {
        name: 'several-alt-and-caption',
        chat: 'Op de foto zie je een bakstenen pakhuis met groene luiken. Maak daar een alt-tekst van en zet "Ons nieuwe pand" als bijschrift eronder.',
        expect: [
          [
            'gevel.jpg">',
            'gevel.jpg" alt="[[has: pakhuis, luiken; words: 3-25]]"><figcaption>Ons nieuwe pand</figcaption>',
          ],
        ],
      },
      {
        name: 'question-order',
        chat: 'Moet ik volgens de stappen eerst mijn sleutel inleveren of eerst mijn bureau leegmaken? En wie regelt mijn pasje?',
        expect: [],
        answer: ['bureau', 'Femke'],
      },
    ],
  },
];
