import type { Suite } from '../task.js';

const garden = `
<h2>Mill Lane Garden: spring letter</h2>
<p>The gates open again on <strong>Saturday 12 April</strong>. Rose Adler has run the garden since 2019, and this year she is joined by a dozen new members. Please read the <a href="https://example.org/rules">plot rules</a> before you start digging.</p>
<h3>Work day</h3>
<p>We start at nine. Bring gloves, a trowel and a packed lunch. Tea is on us.</p>
<figure class="table"><table><thead><tr><th>Shift</th><th>Job</th><th>Lead</th><th>Helpers</th></tr></thead>
<tbody><tr><td rowspan="2">Morning</td><td>Turn the compost</td><td>Imran</td><td>4</td></tr>
<tr><td>Prune the Rose Walk</td><td>Rose</td><td>3</td></tr>
<tr><td rowspan="2">Afternoon</td><td>Paint the shed</td><td>Greta</td><td>5</td></tr>
<tr><td>Mend the fence</td><td>Tom</td><td>2</td></tr>
<tr><td colspan="3">Total</td><td>14</td></tr></tbody></table></figure>
<figure class="image"><img src="/photos/shed.jpg" alt="A green shed"><figcaption>The shed last autumn</figcaption></figure>
<h3>Seed swap</h3>
<p>Rose's spare seeds are in the tin by the gate. Take what you need, and <i>please</i> close the lid. So far we have:</p>
<ul><li>Vegetables<ul><li>Leeks</li><li>Marigolds</li><li>Runner beans</li></ul></li>
<li>Flowers<ul><li>Cornflowers</li><li>Sweet peas</li></ul></li>
<li>Basil</li>
<li>Dill</li></ul>
<h3>Fees</h3>
<p>A full plot costs £40 and a half plot costs £25. <strong>Fees are due by 30 April, and unpaid plots go to the waiting list.</strong> Members who pays late should talk to Rose first, as their is a small hardship fund.</p>
<p><strong>Locking up</strong></p>
<p>Turn off the tap. Put the tools away. Lock the gate.</p>
<p>Happy growing from all of us on the committee!</p>
`;

const taller = `
<h2>Taller de cerámica La Tinaja</h2>
<p>Abrimos la matrícula de otoño el <strong>2 de septiembre</strong>. No hace falta experiencia: basta con traer ganas y ropa que se pueda manchar. Puedes reservar en <a href="https://example.es/reservas">nuestra web</a> o en la recepción.</p>
<figure class="image"><img src="/fotos/torno.jpg"></figure>
<h3>Cursos</h3>
<p>Cada monitor atiende a un máximo de ocho personas. Los monitores preparan el barro antes de la clase y se ocupan del horno.</p>
<figure class="table"><table><thead><tr><th>Curso</th><th>Día</th><th>Precio</th></tr></thead>
<tbody><tr><td>Torno</td><td>Jueves</td><td>120 €</td></tr>
<tr><td><i>Raku</i></td><td>Sábado</td><td>150 €</td></tr>
<tr><td>Modelado</td><td>Lunes</td><td>85 €</td></tr>
<tr><td>Esmaltes</td><td>Miércoles</td><td>95 €</td></tr></tbody></table></figure>
<h3>Normas</h3>
<ol><li>Llega diez minutos antes.</li>
<li>Limpia tu mesa al terminar.</li>
<li>No abras el horno sin un <u>monitor</u>.</li>
<li>Marca tus piezas con tus iniciales.</li></ol>
<h3>Opiniones</h3>
<p>Entré sin saber nada y salí con una vajilla entera.</p>
<p>Así lo cuenta Pilar, alumna desde hace dos años, que descubrió el oficio leyendo Manos de barro.</p>
<h3>Cancelaciones</h3>
<p>En el supuesto de que, por el motivo que sea, no te resulte posible asistir, te rogamos que tengas a bien avisarnos con 48 horas de antelación para que podamos devolverte el importe.</p>
<p>Si tienes dudas, consulta las preguntas frecuentes. Tambien puedes pasar ha vernos cualquier tarde.</p>
`;

export const clubs: Suite[] = [
  {
    name: 'mill-lane',
    html: garden,
    tasks: [
      {
        name: 'rename-person',
        chat: "Oops, she's called Ruth, not Rose. Can you fix her name all the way through?",
        expect: [[/Rose(?! Walk)/g, 'Ruth']],
      },
      {
        name: 'several-merged-row-and-total',
        chat: 'One more morning job, after the pruning: Weed the paths, Nadia leads, 6 helpers. Bump the total to match.',
        expect: [
          ['<td rowspan="2">Morning', '<td rowspan="3">Morning'],
          ['<td>3</td></tr>', '$&<tr><td>Weed the paths</td><td>Nadia</td><td>6</td></tr>'],
          ['<td>14</td>', '<td>20</td>'],
        ],
        or: [
          [
            ['<td>3</td></tr>', '$&<tr><td>Morning</td><td>Weed the paths</td><td>Nadia</td><td>6</td></tr>'],
            ['<td>14</td>', '<td>20</td>'],
          ],
        ],
      },
      {
        name: 'several-drop-job-and-photo',
        chat: "We're not painting the shed after all. Take that job off the rota, correct the total, and lose the photo too.",
        expect: [
          ['<tr><td rowspan="2">Afternoon…<td>Mend', '<tr><td>Afternoon</td><td>Mend'],
          ['<td>14</td>', '<td>9</td>'],
          ['<figure class="image">…</figure>', ''],
        ],
      },
      {
        name: 'table-remove-merged-column',
        ask: "We don't need the column saying who's in charge of each job, get rid of it.",
        expect: [
          [/<th>Lead<\/th>|<td>(?:Imran|Rose|Greta|Tom)<\/td>/g, ''],
          ['colspan="3"', 'colspan="2"'],
        ],
      },
      {
        name: 'several-regroup-list',
        chat: "Marigolds aren't a vegetable! Put them with the flowers, keeping it alphabetical. And tuck basil and dill under a new Herbs bullet like the other groups.",
        expect: [
          ['<li>Marigolds</li><li>Runner beans</li>', '<li>Runner beans</li>'],
          ['<li>Cornflowers</li>', '$&<li>Marigolds</li>'],
          ['<li>Basil</li><li>Dill</li>', '<li>Herbs<ul>$&</ul></li>'],
        ],
      },
      {
        name: 'format-narrow-bold',
        ask: 'Too shouty. Only the date should stay bold.',
        select: 'Fees are due…waiting list.',
        expect: [
          [
            '<strong>Fees are due…</strong>',
            'Fees are due by <strong>30 April</strong>, and unpaid plots go to the waiting list.',
          ],
        ],
      },
      {
        name: 'wording-grammar',
        ask: 'just fix the grammar, no rewording',
        select: 'Members who…hardship fund.',
        expect: [
          ['who pays', 'who pay'],
          ['their is', 'there is'],
        ],
      },
      {
        name: 'several-heading-and-steps',
        ask: 'Make the first line a real heading like the other sections, and turn the rest into numbered steps.',
        select: 'Locking up…Lock the gate.',
        expect: [
          [
            '<p><strong>Locking up…Lock the gate.</p>',
            '<h3>Locking up</h3><ol><li>Turn off the tap.</li><li>Put the tools away.</li><li>Lock the gate.</li></ol>',
          ],
        ],
        or: [
          [
            [
              '<p><strong>Locking up…Lock the gate.</p>',
              '<h3>Locking up</h3><ol><li>Turn off the tap</li><li>Put the tools away</li><li>Lock the gate</li></ol>',
            ],
          ],
        ],
      },
      {
        name: 'format-strike-old-price',
        chat: 'Half plots are down to £20. Leave the old price there crossed out, with the new one right after it.',
        expect: [['£25', '<s>£25</s> £20']],
      },
      {
        name: 'image-caption-only',
        chat: 'The line under the photo is wrong, it was taken last summer.',
        expect: [['last autumn', 'last summer']],
      },
      {
        name: 'question-shift-sum',
        chat: 'Remind me, who is leading things in the afternoon, and how many helpers do they need between them?',
        expect: [],
        answer: ['Greta', 'Tom', '7|seven'],
      },
    ],
  },
  {
    name: 'tinaja',
    html: taller,
    tasks: [
      {
        name: 'table-sort-weekday',
        chat: 'Ordéname los cursos según el día de la semana, empezando por el lunes.',
        expect: [{ move: '<tr><td>Modelado…95 €</td></tr>', before: '<tr><td>Torno' }],
      },
      {
        name: 'table-add-column',
        chat: 'Mete una columna «Plazas» justo antes del precio: son 8 en todos menos en raku, que son 5.',
        expect: [
          ['<th>Día</th>', '$&<th>Plazas</th>'],
          [/<td>(?:Jueves|Lunes|Miércoles)<\/td>/g, '$&<td>8</td>'],
          ['<td>Sábado</td>', '$&<td>5</td>'],
        ],
      },
      {
        name: 'rename-inflected',
        chat: 'Ya no decimos «monitor», ahora es «profesor». Cámbialo en todas partes, porfa.',
        expect: [[/monitor/g, 'profesor']],
      },
      {
        name: 'several-quote-and-title',
        ask: 'Pon la frase de la alumna como cita en bloque, sin comillas, y el título del libro en cursiva.',
        select: 'Entré sin saber…Manos de barro.',
        expect: [
          ['<p>Entré sin saber…</p>', '<blockquote>$&</blockquote>'],
          ['Manos de barro', '<i>$&</i>'],
        ],
      },
      {
        name: 'wording-plain',
        ask: 'Suena a notario. Dilo en una frase de 18 palabras como mucho, sin perder el plazo ni lo de la devolución.',
        select: 'En el supuesto…el importe.',
        expect: [
          [
            'En el supuesto…el importe.',
            '[[has: 48, devol|devuel|reembols|recuper; not: en el supuesto, tengas a bien; words: 6-18]]',
          ],
        ],
      },
      {
        name: 'several-spelling-and-link',
        ask: 'Corrige las faltas y enlaza «preguntas frecuentes» a https://example.es/dudas',
        select: 'Si tienes dudas…cualquier tarde.',
        expect: [
          ['preguntas frecuentes', '<a href="https://example.es/dudas">$&</a>'],
          ['Tambien', 'También'],
          ['ha vernos', 'a vernos'],
        ],
      },
      {
        name: 'several-move-section-and-rule',
        chat: 'Sube todo el apartado de cancelaciones para que quede justo antes de las normas. Y la norma del horno, que sea la primera.',
        expect: [
          { move: '<h3>Cancelaciones…cualquier tarde.</p>', before: '<h3>Normas' },
          { move: '<li>No abras…</li>', before: '<li>Llega' },
        ],
      },
      {
        name: 'several-alt-caption-unlink',
        chat: 'A la foto ponle de pie «Nuestra aula» y de texto alternativo «Manos dando forma a un cuenco». Ah, y quita el enlace de las reservas, pero deja el texto.',
        expect: [
          [
            'torno.jpg">',
            'torno.jpg" alt="Manos dando forma a un cuenco"><figcaption>Nuestra aula</figcaption>',
          ],
          ['<a href="https://example.es/reservas">nuestra web</a>', 'nuestra web'],
        ],
      },
      {
        name: 'question-hypothetical',
        chat: 'Si quitara el curso más barato, ¿cuál pasaría a ser el más económico y qué día cae?',
        expect: [],
        answer: ['Esmaltes', 'miércoles'],
      },
    ],
  },
];
