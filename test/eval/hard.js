// Hard tasks on real documents, with code, boxes, definitions and merged cells. The format is in
// src/server/eval/task.ts. A model wrote them after the prompts were final, without seeing the prompts or any replies.

import { getpass, gin, locks, transactions, venv } from './hard-documents.js';

/** `expect` and `or` for a task with independent choices. Each argument lists the ways to make one choice. */
function anyOf(...choices) {
  const [expect, ...or] = choices.reduce(
    (all, ways) => all.flatMap((edits) => ways.map((way) => [...edits, ...way])),
    [[]],
  );
  return { expect, or };
}

const literal = (text) => `<code class="literal">${text}</code>`;
const term = (name) => `<dt><code class="literal"><span class="term">${name}</span></code></dt>`;
const mode = (name) => `${term(name)}…</dd>`;
const operator = (text) => `<td>${literal(text)}</td>`;
const opclass = (name, rows) =>
  `<td ${rows > 1 ? `rowspan="${rows}" ` : ''}valign="middle">${literal(name)}</td>`;
const admonition = (title, body) =>
  `<div class="admonition ${title.toLowerCase()}"><p class="admonition-title">${title}</p>${body}</div>`;
const envvar = (name, at) =>
  `<span class="target" id="index-${at}"></span><code class="xref std std-envvar docutils literal notranslate"><span class="pre">${name}</span></code>`;

export const HARD = [
  {
    name: 'locks',
    html: locks,
    tasks: [
      {
        name: 'move-reverse-definitions',
        chat: 'The table goes from the weakest lock to the strongest but the descriptions go the other way. Put the descriptions in the same order as the table, without rewording anything.',
        expect: ['FOR KEY SHARE', 'FOR SHARE', 'FOR NO KEY UPDATE'].map((name) => ({
          move: mode(name),
          before: term('FOR UPDATE'),
        })),
      },
      {
        name: 'block-new-term',
        chat: 'Our fork has one more mode, FOR AUDIT. Add it to the list of modes between FOR SHARE and FOR KEY SHARE, looking like the others, with this description: "Records who read each retrieved row, and blocks nothing." I\'ll do the table myself.',
        expect: [
          [
            term('FOR KEY SHARE'),
            `${term('FOR AUDIT')}<dd>Records who read each retrieved row, and blocks nothing.</dd>$&`,
          ],
        ],
      },
      {
        name: 'table-remove-row-and-column',
        chat: 'take FOR SHARE out of the conflict table, both its row and its column. the text above can stay as it is',
        expect: [
          ['<tr><td>FOR SHARE</td>…</tr>', ''],
          ['<th>FOR SHARE</th>', ''],
          ['colspan="4"', 'colspan="3"'],
          [/(<tr><td>[A-Z ]+<\/td><td align="center">[^<]+<\/td>)<td align="center">[^<]+<\/td>/g, '$1'],
        ],
      },
      {
        name: 'table-header-column',
        chat: 'Screen readers get lost in Table 13.3. Can you turn the mode names down the left side into header cells?',
        expect: [[/<td>(FOR [A-Z ]+)<\/td>/g, '<th>$1</th>']],
        or: [[[/<td>(FOR [A-Z ]+)<\/td>/g, '<th scope="row">$1</th>']]],
      },
      {
        name: 'format-colour-column',
        chat: 'Colour the X marks red in the FOR NO KEY UPDATE column (the column, not the row).',
        expect: [[/X(?=<\/td><td align="center">X<\/td><\/tr>)/g, '<span style="color:red;">X</span>']],
      },
      {
        name: 'link-second-mention',
        ask: 'Link "conflicting locks" here to the conflict table on this page, just the anchor (#ROW-LOCK-COMPATIBILITY).',
        select: 'but other than that…on the same row.',
        ...anyOf(
          ['', ' class="xref"', ' class="link"'].map((style) => [
            [
              'never hold conflicting locks',
              `never hold <a${style} href="#ROW-LOCK-COMPATIBILITY">conflicting locks</a>`,
            ],
          ]),
        ),
      },
      {
        name: 'format-clear-one-definition',
        ask: 'Too much code font, it hurts to read. Clear all the formatting in this sentence.',
        select: 'A shared lock blocks…SELECT FOR KEY SHARE.',
        expect: [
          [
            'A shared lock blocks…</dd>',
            'A shared lock blocks other transactions from performing UPDATE, DELETE, SELECT FOR UPDATE or SELECT FOR NO KEY UPDATE on these rows, but it does not prevent them from performing SELECT FOR SHARE or SELECT FOR KEY SHARE.</dd>',
          ],
        ],
      },
      {
        name: 'several-flatten-header',
        chat: 'Our PDF export chokes on merged cells. Give the table a single header row: drop the "Current Lock Mode" cell, and have the corner say "Requested / Current". Also move the paragraph about disk writes up so it comes straight after the opening paragraph.',
        expect: [
          ['<th rowspan="2">…<tr>', '<th>Requested / Current</th>'],
          {
            move: '<p><span class="productname">PostgreSQL</span> doesn…</p>',
            before: '<div class="variablelist">',
          },
        ],
      },
    ],
  },
  {
    name: 'gin',
    html: gin,
    tasks: [
      {
        name: 'table-add-first-of-merged',
        chat: 'jsonb_path_ops is getting a new operator, <@ (jsonb,jsonb). List it first for that class.',
        expect: [
          [
            opclass('jsonb_path_ops', 3),
            `${opclass('jsonb_path_ops', 4)}${operator('&lt;@ (jsonb,jsonb)')}</tr><tr>`,
          ],
        ],
      },
      {
        name: 'table-remove-across-merged',
        chat: "We don't support jsonpath. Remove every operator that takes one from the table, and the && one for arrays while you're there.",
        ...anyOf(
          [
            [
              [/<tr><td><code class="literal">@[?@] \(jsonb,jsonpath\)<\/code><\/td><\/tr>/g, ''],
              [`${opclass('array_ops', 4)}…<tr>`, opclass('array_ops', 3)],
              [opclass('jsonb_ops', 6), opclass('jsonb_ops', 4)],
            ],
          ],
          [opclass('jsonb_path_ops', 1), operator('jsonb_path_ops')].map((cell) => [
            [opclass('jsonb_path_ops', 3), cell],
          ]),
        ),
      },
      {
        name: 'table-split-merged',
        chat: 'Unmerge the tsvector_ops cell and repeat the name on both of its rows. Only that one.',
        ...anyOf(
          [
            [opclass('tsvector_ops', 1), opclass('tsvector_ops', 1)],
            [opclass('tsvector_ops', 1), operator('tsvector_ops')],
            [operator('tsvector_ops'), operator('tsvector_ops')],
          ].map(([first, second]) => [
            [opclass('tsvector_ops', 2), first],
            [operator('@@@ (tsvector,tsquery)'), `${second}$&`],
          ]),
        ),
      },
      {
        name: 'table-merged-column',
        chat: 'I need a column "Data type" between the two we have, with one merged cell per class like the names have. Going down: anyarray, jsonb, jsonb, tsvector, in the same code font as the names.',
        ...anyOf(
          [' valign="middle"', ''].flatMap((align) =>
            ['literal', 'type'].map((style) => [
              ['<th>Name</th>', '$&<th>Data type</th>'],
              ...[
                ['array_ops', 4, 'anyarray'],
                ['jsonb_ops', 6, 'jsonb'],
                ['jsonb_path_ops', 3, 'jsonb'],
                ['tsvector_ops', 2, 'tsvector'],
              ].map(([name, rows, type]) => [
                opclass(name, rows),
                `$&<td rowspan="${rows}"${align}><code class="${style}">${type}</code></td>`,
              ]),
            ]),
          ),
        ),
      },
      {
        name: 'several-move-group-and-caption',
        chat: 'Two things for the table: tsvector_ops and its operators should come first, and it needs a proper caption saying "Operators as of version 15". Keep the bold title line above it.',
        expect: [
          {
            move: `<tr>${opclass('tsvector_ops', 2)}…@@@ (tsvector,tsquery)</code></td></tr>`,
            after: '<tbody>',
          },
          ['</table>', '$&<figcaption>Operators as of version 15</figcaption>'],
        ],
      },
      {
        name: 'table-merge-cells',
        ask: 'These two are synonyms, so merge them into one cell on a single row, with a plain " or " between them.',
        select: '@@ (tsvector,tsquery)\n@@@ (tsvector,tsquery)',
        ...anyOf(
          [
            [
              [
                `${operator('@@ (tsvector,tsquery)')}…</tbody>`,
                `<td>${literal('@@ (tsvector,tsquery)')} or ${literal('@@@ (tsvector,tsquery)')}</td></tr></tbody>`,
              ],
            ],
          ],
          [opclass('tsvector_ops', 1), operator('tsvector_ops')].map((cell) => [
            [opclass('tsvector_ops', 2), cell],
          ]),
        ),
      },
      {
        name: 'several-highlight-and-split',
        ask: 'Highlight the words "better performance", and put the "See Section" sentence in a paragraph of its own, aligned right.',
        select: 'Of the two operator…for details.',
        expect: [
          ['better performance', '<mark>$&</mark>'],
          ['those operators. See', 'those operators.</p><p style="text-align:right;">See'],
        ],
      },
      {
        name: 'question-merged-class',
        chat: 'Which class do I need for the ?| operator, and how many operators does that class cover in total?',
        expect: [],
        answer: ['jsonb_ops|jsonb\\_ops', '6|six'],
      },
    ],
  },
  {
    name: 'transactions',
    html: transactions,
    tasks: [
      {
        name: 'rename-code-only',
        chat: 'We renamed the accounts table to customer_accounts, and its balance column is now amount. The branches table has not changed at all. Please update the SQL examples; the prose and the SQL comments stay as they are.',
        expect: [
          [/UPDATE accounts SET balance = balance/g, 'UPDATE customer_accounts SET amount = amount'],
          [/FROM accounts/g, 'FROM customer_accounts'],
        ],
      },
      {
        name: 'rename-prose-and-code',
        chat: 'Bob is now Maria (she/her), everywhere, examples included.',
        expect: [
          [/Bob/g, 'Maria'],
          ['to his account', 'to her account'],
          ['after he walks', 'after she walks'],
        ],
      },
      {
        name: 'code-fill-in',
        chat: 'That "-- etc etc" is lazy. Replace it with the three statements it stands for, exactly as they are in the first example.',
        expect: [
          [
            '-- etc etc',
            [
              'UPDATE branches SET balance = balance - 100.00',
              "    WHERE name = (SELECT branch_name FROM accounts WHERE name = 'Alice');",
              'UPDATE accounts SET balance = balance + 100.00',
              "    WHERE name = 'Bob';",
              'UPDATE branches SET balance = balance + 100.00',
              "    WHERE name = (SELECT branch_name FROM accounts WHERE name = 'Bob');",
            ].join('\n'),
          ],
        ],
      },
      {
        name: 'code-several-lines',
        ask: 'call the savepoint before_credit, drop the oops comment line, and add RELEASE SAVEPOINT before_credit; on its own line just before the commit',
        select: "SAVEPOINT my_savepoint;…'Wally';\nCOMMIT;",
        expect: [
          [/my_savepoint/g, 'before_credit'],
          ['-- oops…\n', ''],
          ["'Wally';\n", '$&RELEASE SAVEPOINT before_credit;\n'],
        ],
      },
      {
        name: 'block-new-note',
        chat: 'After the paragraph that starts "After rolling back to a savepoint", add a note box like the one we already have, saying: Savepoints do not outlive the transaction that defined them.',
        expect: [
          [
            '<p>All this is happening',
            '<div class="note"><h3 class="title">Note</h3><p>Savepoints do not outlive the transaction that defined them.</p></div>$&',
          ],
        ],
      },
      {
        name: 'block-unwrap-note',
        chat: "The client libraries thing doesn't deserve a box. Make it an ordinary paragraph in the same spot, no Note heading.",
        expect: [[/<div class="note"><h3 class="title">Note<\/h3>(.*?)<\/div>/, '$1']],
      },
      {
        name: 'delete-topic-with-code',
        chat: "Savepoints are getting their own chapter. Cut everything from where they're introduced to the end, example and all, so the page finishes on the note box.",
        expect: [["<p>It's possible to control…starting again.</p>", '']],
      },
      {
        name: 'question-savepoint-code',
        chat: 'Say Alice starts with 530, Bob with 245 and Wally with 70. What does each of them have once the last example has run?',
        expect: [],
        answer: ['430', '245', '170'],
      },
    ],
  },
  {
    name: 'venv',
    html: venv,
    tasks: [
      {
        name: 'table-add-last-of-merged',
        chat: 'Add xonsh as the last of the POSIX shells. Same command as for fish, formatted the same, only the file ends in .xsh',
        ...anyOf(
          [[['rowspan="4"', 'rowspan="5"']]],
          [
            // The stripes of the rows below may be put right, or not.
            [['<tr class="row-even"><td rowspan="2">', '<tr class="row-even">NEW</tr>$&']],
            [['<tr class="row-even"><td rowspan="2">', '<tr class="row-odd">NEW</tr>$&']],
            [['<tr class="row-even"><td rowspan="2">', '<tr>NEW</tr>$&']],
            [
              [
                '<tr class="row-even"><td rowspan="2">',
                '<tr class="row-even">NEW</tr><tr class="row-odd"><td rowspan="2">',
              ],
              [/row-odd(?="><td>PowerShell<\/td><td><code[^>]*><span class="pre">PS)/, 'row-even'],
            ],
          ],
          [
            [
              [
                'NEW',
                '<td>xonsh</td><td><code class="samp docutils literal notranslate"><span class="pre">$</span> <span class="pre">source</span> <i><span class="pre">&lt;venv&gt;</span></i><span class="pre">/bin/activate.xsh</span></code></td>',
              ],
            ],
          ],
        ),
      },
      {
        name: 'several-drop-powershell',
        chat: "We've stopped supporting PowerShell on POSIX (it's still fine on Windows). Take out that row and the version note that announced it.",
        ...anyOf(
          [
            [
              [
                '<tr class="row-odd"><td>PowerShell</td><td><code class="samp docutils literal notranslate"><span class="pre">$…</tr>',
                '',
              ],
              ['rowspan="4"', 'rowspan="3"'],
              [
                '<div class="versionadded"><p><span class="versionmodified added">New in version 3.8…</div>',
                '',
              ],
            ],
          ],
          [
            [],
            [
              ['row-odd"><td>PowerShell', 'row-even"><td>PowerShell'],
              ['row-even"><td rowspan="2">', 'row-odd"><td rowspan="2">'],
            ],
          ],
        ),
      },
      {
        name: 'move-box-and-paragraph',
        chat: 'The warning should come directly after the shebang paragraph. And people look for how to deactivate next to how to activate, so put that paragraph right below the two "New in version" notes.',
        expect: [
          {
            move: '<div class="admonition warning">…</div>',
            before: '<p>When a virtual environment has been activated',
          },
          { move: '<p>You can deactivate…</p>', before: '<p>You don’t specifically' },
        ],
      },
      {
        name: 'block-wrap-in-warning',
        ask: 'People keep missing this. Put it in a warning box of its own, same kind as the one below, title and all.',
        select: 'When a virtual environment has been activated…is being used.',
        expect: [['<p>When a virtual environment has been activated…</p>', admonition('Warning', '$&')]],
      },
      {
        name: 'image-insert-with-caption',
        chat: 'Put this diagram under the paragraph on sys.prefix: https://example.com/img/venv-layout.png. Alt text "Folders of a virtual environment", caption "A venv next to its base Python".',
        expect: [
          [
            '<p>A virtual environment may be',
            '<figure class="image"><img src="https://example.com/img/venv-layout.png" alt="Folders of a virtual environment"><figcaption>A venv next to its base Python</figcaption></figure>$&',
          ],
        ],
      },
      {
        name: 'rename-placeholder',
        chat: 'Change the <venv> placeholder to <env_dir> throughout, and the one in the shebang line as well so that they all match. The heading stays.',
        expect: [[/&lt;(?:path-to-)?venv&gt;/g, '&lt;env_dir&gt;']],
      },
      {
        name: 'several-review-comments',
        chat: 'From the review: (1) the sys.prefix check is backwards, it should be != rather than ==; (2) three program names have a stray "!" in front; (3) in the warning, make "inherently non-portable" bold.',
        expect: [
          ['>==<', '>!=<'],
          [/(?<=class="program">)!/g, ''],
          ['inherently non-portable', '<strong>$&</strong>'],
        ],
      },
      {
        name: 'format-centre-header',
        ask: 'centre the text in these headings',
        select: 'Platform\nShell\nCommand to activate virtual environment',
        ...anyOf([
          [[/<th class="head">([^<]+)/g, '<th class="head"><p style="text-align:center;">$1</p>']],
          [[/<th class="head">/g, '<th class="head" style="text-align:center;">']],
        ]),
      },
    ],
  },
  {
    name: 'getpass',
    html: getpass,
    tasks: [
      {
        name: 'move-definition',
        chat: 'Reorder the entries: getuser first, then the getpass function, and the exception last.',
        expect: [
          {
            move: '<dl class="py function"><dt class="sig sig-object py" id="getpass.getuser">…</dl>',
            before: '<dl class="py function"><dt class="sig sig-object py" id="getpass.getpass">',
          },
        ],
      },
      {
        name: 'several-delete-definition',
        chat: 'GetPassWarning is gone in our version. Delete its entry, and end the fallback sentence after sys.stdin so that it no longer comes up.',
        expect: [
          ['<dl class="py exception">…</dl>', ''],
          [' and issuing a …</a>', ''],
        ],
      },
      {
        name: 'block-warning-in-definition',
        chat: 'At the end of the getuser description I want a box like the IDLE one, but a Warning instead of a Note. Text: Anyone can set these variables, so never use the result for authentication.',
        expect: [
          [
            '</dd></dl></section>',
            `${admonition('Warning', '<p>Anyone can set these variables, so never use the result for authentication.</p>')}$&`,
          ],
        ],
      },
      {
        name: 'several-signature',
        chat: "In getpass(), the stream parameter is now called output and the default prompt is 'Passphrase: '. Update the signature and the description to match. It still asks for a password, so leave that word alone in the prose.",
        expect: [
          [/>stream</g, '>output<'],
          [/'Password:/g, "'Passphrase:"],
        ],
      },
      {
        name: 'block-new-definition',
        chat: 'Document a new function at the very end, getpass.gethost(), set out just like getuser with its own anchor and ¶ link. Description: "Return the name of the machine." Fix the count in the intro too.',
        expect: [
          ['two functions', 'three functions'],
          [
            '</section>',
            '<dl class="py function"><dt class="sig sig-object py" id="getpass.gethost"><span class="sig-prename descclassname pre">getpass.</span><span class="sig-name descname pre">gethost</span><span class="sig-paren">()</span><a class="headerlink" href="#getpass.gethost" title="Permalink to this definition">¶</a></dt><dd>Return the name of the machine.</dd></dl>$&',
          ],
        ],
      },
      {
        name: 'block-sentence-to-list',
        ask: 'Break this up: "This function checks these environment variables, in order:", then the four variables as a numbered list (just the names, still as code), then a new paragraph starting "It returns the value of" with the rest unchanged.',
        select: 'This function checks…exception is raised.',
        ...anyOf(
          ['', ' class="arabic simple"'].map((style) => [
            [
              'checks the environment variables…and returns the value',
              `checks these environment variables, in order:</p><ol${style}>${['LOGNAME', 'USER', 'LNAME', 'USERNAME'].map((name, at) => `<li>${envvar(name, at)}</li>`).join('')}</ol><p>It returns the value`,
            ],
          ]),
        ),
      },
      {
        name: 'link-to-definition',
        ask: "Make getpass a link to the function's entry on this page (not to the module). Just the link, no code font.",
        select: 'If you call getpass…window itself.',
        ...anyOf(
          ['', ' class="reference internal"'].flatMap((style) =>
            ['', ' title="getpass.getpass"'].map((title) => [
              ['call getpass from', `call <a${style} href="#getpass.getpass"${title}>getpass</a> from`],
            ]),
          ),
        ),
      },
      {
        name: 'wording-inside-note',
        ask: 'Clumsy. Say it in 16 words or fewer, and keep both IDLE and the terminal in it.',
        select: 'If you call getpass…window itself.',
        expect: [['If you call getpass…window itself.', '[[has: IDLE, terminal; words: 6-16]]']],
      },
    ],
  },
];
