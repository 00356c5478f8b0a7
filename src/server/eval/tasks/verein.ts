import type { Suite } from '../task.js';

const html = `
<h2>Einladung zur Sommertour</h2>
<p class="anrede">Hallo {{ vorname }},</p>
<p>am <strong>14. Juni</strong> fahren wir wieder gemeinsam an den See. Die Sommertour ist für alle gedacht, die gern Rad fahren. Wir hoffen, das du dabei bist. Die Strecke findest du auf unserer <a href="https://example.com/karte">Karte</a>.</p>
<figure class="image"><img src="/bilder/see.jpg"></figure>
<h3>Strecken</h3>
<figure class="table"><table><thead><tr><th>Strecke</th><th>Länge</th><th>Start</th></tr></thead>
<tbody><tr><td><a href="https://example.com/wald">Waldrunde</a></td><td>45 km</td><td>9 Uhr</td></tr>
<tr><td><a href="https://example.com/ufer">Uferweg</a></td><td>20 km</td><td>11 Uhr</td></tr>
<tr><td><a href="https://example.com/berg">Bergetappe</a></td><td>80 km</td><td>8 Uhr</td></tr></tbody></table></figure>
<p class="hinweis">Auf allen Strecken gilt Helmpflicht. Kinder fahren nur in Begleitung mit.</p>
<h3>Packliste</h3>
<ul><li>Für das Rad<ul><li>Ersatzschlauch</li><li>Luftpumpe</li></ul></li>
<li>Für dich<ul><li>Regenjacke</li><li><strong>Zwei Liter</strong> Wasser</li></ul></li></ul>
<h3>Anmeldung</h3>
<p>Es wird seitens des Vorstands darum gebeten, dass die Durchführung der Anmeldung bis spätestens zum 1. Juni über das <a href="https://example.com/anmeldung">Formular</a> vorgenommen wird.</p>
<p>Die Teilnahme kostet zwölf Euro. Bitte gib bei der Überweisung diesen Verwendungszweck an:</p>
<pre><code class="language-plaintext">Sommertour Nachname Vorname</code></pre>
<p>Rückblick</p>
<p>Im letzten Jahr waren über sechzig Mitglieder bei der Sommertour dabei. Trotz eines Gewitters kamen alle gut ans Ziel.</p>
<blockquote><p>So viel gelacht habe ich auf dem Rad noch nie.</p></blockquote>
<figure class="image"><img src="/bilder/gruppe.jpg" alt="Die Gruppe vor dem Vereinsheim"><figcaption>Kurz vor dem Start</figcaption></figure>
<p class="gruss">Bis bald, dein Vorstand</p>
`;

export const verein: Suite = {
  name: 'verein',
  html,
  tasks: [
    {
      name: 'wording-grammar',
      chat: 'Im ersten Absatz nach der Anrede steckt ein Rechtschreibfehler. Bitte korrigiere ihn.',
      expect: [['das du', 'dass du']],
    },
    {
      name: 'wording-plain',
      ask: 'Bitte einfacher formulieren und die Leser duzen.',
      select: 'Es wird seitens…vorgenommen wird.',
      expect: [
        ['Es wird seitens…vorgenommen wird.', '[[has: 1. Juni, dich|du |dein; not: seitens; words: 5-22]]'],
      ],
    },
    {
      name: 'format-bold-word',
      chat: 'Mach das Wort „Helmpflicht“ fett.',
      expect: [['Helmpflicht', '<strong>$&</strong>']],
    },
    {
      name: 'format-italic',
      ask: 'Kursiv, bitte.',
      select: 'Trotz eines…Ziel.',
      expect: [['Trotz eines…Ziel.', '<i>$&</i>']],
    },
    {
      name: 'format-link-in-cell',
      chat: 'Der Link zum Uferweg ist falsch, richtig ist https://example.com/seeufer',
      expect: [['example.com/ufer', 'example.com/seeufer']],
    },
    {
      name: 'block-heading',
      chat: '„Rückblick“ soll eine Überschrift sein, so wie „Anmeldung“.',
      expect: [['<p>Rückblick</p>', '<h3>Rückblick</h3>']],
    },
    {
      name: 'block-unquote',
      ask: 'Das soll kein Zitat mehr sein, sondern ein normaler Absatz.',
      select: 'So viel gelacht…nie.',
      expect: [[/<\/?blockquote>/g, '']],
    },
    {
      name: 'block-new-section',
      chat: 'Füge direkt vor dem Abschnitt „Anmeldung“ einen Abschnitt „Verpflegung“ ein, mit einem Satz dazu, dass es am Ziel Kuchen gibt.',
      expect: [['<h3>Anmeldung', '<h3>Verpflegung</h3><p>[[has: Kuchen, Ziel; words: 4-25]]</p>$&']],
    },
    {
      name: 'table-sort',
      chat: 'Sortiere die Strecken nach Länge, die längste zuerst.',
      expect: [{ move: '<tr><td><a href="https://example.com/berg…</tr>', after: '<tbody>' }],
    },
    {
      name: 'table-column-between',
      chat: 'Ergänze in der Tabelle zwischen Länge und Start eine Spalte „Niveau“: Waldrunde mittel, Uferweg leicht, Bergetappe schwer.',
      expect: [
        ['<th>Länge</th>', '$&<th>Niveau</th>'],
        ['45 km</td>', '$&<td>mittel</td>'],
        ['20 km</td>', '$&<td>leicht</td>'],
        ['80 km</td>', '$&<td>schwer</td>'],
      ],
    },
    {
      name: 'table-remove-row',
      ask: 'Diese Zeile aus der Tabelle löschen.',
      select: 'Bergetappe…8 Uhr',
      expect: [['<tr><td><a href="https://example.com/berg…</tr>', '']],
    },
    {
      name: 'move-section',
      chat: 'Verschiebe den Abschnitt „Packliste“ vor den Abschnitt „Strecken“.',
      expect: [{ move: '<h3>Packliste…</ul></li></ul>', before: '<h3>Strecken' }],
    },
    {
      name: 'move-swap-items',
      ask: 'Vertausche die beiden Punkte.',
      select: 'Regenjacke…Wasser',
      expect: [{ move: '<li>Regenjacke</li>', after: 'Wasser</li>' }],
    },
    {
      name: 'move-table',
      chat: 'Setze die Tabelle unter den Hinweis zur Helmpflicht.',
      expect: [{ move: '<figure class="table">…</figure>', before: '<h3>Packliste' }],
    },
    {
      name: 'image-alt',
      chat: 'Dem ersten Bild fehlt der Alternativtext. Es zeigt Fahrräder am Seeufer. Bitte ergänzen.',
      expect: [['see.jpg"', '$& alt="[[has: räder, See; words: 2-20]]"']],
    },
    {
      name: 'rename-event',
      chat: 'Die Sommertour heißt jetzt Seenfahrt. Bitte überall ändern, nur der Verwendungszweck bleibt, wie er ist.',
      expect: [[/Sommertour(?! Nachname)/g, 'Seenfahrt']],
    },
    {
      name: 'several-at-once',
      ask: 'Ändere den Preis auf fünfzehn Euro, ergänze „Flickzeug“ als letzten Punkt unter „Für das Rad“ und entferne den Link bei „Karte“ (das Wort bleibt).',
      expect: [
        ['zwölf', 'fünfzehn'],
        ['<li>Luftpumpe</li>', '$&<li>Flickzeug</li>'],
        ['<a href="https://example.com/karte">…</a>', 'Karte'],
      ],
    },
    {
      name: 'question-deadline',
      chat: 'Bis wann muss man sich anmelden?',
      expect: [],
      answer: ['1. Juni|1.\u00a0Juni'],
    },
  ],
};
