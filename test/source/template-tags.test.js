import { expect } from '@open-wc/testing';
import { editorWith, texts } from '../support/editor.js';
import { expectEdits, run } from './edit-rows.js';

describe('edits beside template tags', function () {
  this.timeout(180_000);

  it('never escape a template tag, or take one apart', () => {
    const loop = (rows) => `<table>\n{% for r in rows if r > 1 %}\n${rows}\n{% endfor %}\n</table>`;
    const link = '<a href="{{ url("a") }}" {% if online %}hidden{% endif %}>';
    return expectEdits([
      ['<p>Hi.|</p><p>{% if n > 5 %}</p>', '<Delete>', '<p>Hi.{% if n > 5 %}</p>'],
      [
        '<p>Hi.|</p>',
        '{% if n > 5 && a < b %} > {{ a*b*c }}',
        '<p>Hi.{% if n > 5 && a < b %} &gt; {{ a*b*c }}</p>',
      ],
      ['<p>Hi.|</p>', ['<Enter>', '<%= a<b %>'], '<p>Hi.</p><p><%= a<b %></p>'],
      ['<p>{% if a<b %}x|y{{ "<i>" }}</p>', '<Enter>', '<p>{% if a<b %}x</p><p>y{{ "<i>" }}</p>'],
      ['<p>a {{ us«er }} b»</p>', run('bold'), '<p>a <strong>{{ user }} b</strong></p>'],
      ['<p>a {{ us|er }}b</p>', '<Enter>', '<p>a {{ user }}</p><p>b</p>'],
      [
        '<p>{{> part}}|</p>',
        run('codeBlock'),
        '<pre><code class="language-plaintext">{{> part}}</code></pre>',
      ],
      ['<p><?= $a ?> b|c <?= $d ?></p>', '<Enter>', '<p><?= $a ?> b</p><p>c <?= $d ?></p>'],
      [
        '<p>a|</p><p><?php if ($a): ?>b<?php endif ?></p>',
        '<Delete>',
        '<p>a<?php if ($a): ?>b<?php endif ?></p>',
      ],
      ['<p>a</p><p>|b <?php echo $a->b; ?> c</p>', '<Backspace>', '<p>ab <?php echo $a->b; ?> c</p>'],
      [`<p>${link}a|b</a></p>`, '<Enter>', `<p>${link}a</a></p><p>${link}b</a></p>`],
      [
        loop('<tr><td>a|</td></tr>'),
        run('insertTableRowBelow'),
        loop('<tr><td>a</td></tr>\n<tr><td>&nbsp;</td></tr>'),
      ],
      [
        '<ul>{{#each a}}<li>a|b</li>{{/each}}</ul>',
        '<Enter>',
        '<ul>{{#each a}}<li>a</li><li>b</li>{{/each}}</ul>',
      ],
      ['<p>a</p><?php if ($b): ?><p>|b</p>', '<Enter>', '<p>a</p><?php if ($b): ?><p>&nbsp;</p><p>b</p>'],
      [
        '<ul><li>a</li>{% if b %}<li>b|c and a long tail</li>{% endif %}</ul>',
        '<Enter>',
        '<ul><li>a</li>{% if b %}<li>b</li><li>c and a long tail</li>{% endif %}</ul>',
      ],
      [
        '<ul>{% if a %}<li>a|</li>{% endif %}<li>b and a long tail</li></ul>',
        '<Delete>',
        '<ul>{% if a %}<li>ab and a long tail</li>{% endif %}</ul>',
      ],
      [
        '<ul><li>a</li>{% if b %}<li>b|</li>{% endif %}<li>c</li></ul>',
        run('outdentList'),
        '<ul><li>a</li>{% if b %}{% endif %}</ul><p>b</p><ul><li>c</li></ul>',
      ],
      ['<p><code>a|b</code></p>', '${i<n}', '<p><code>a${i&lt;n}b</code></p>'],
      ['<p>{{ t }}<code>a|b</code></p>', '{{ i<n }}', '<p>{{ t }}<code>a{{ i<n }}b</code></p>'],
      ['<p><i>{{</i> a|b <i>}}</i></p>', 'c', '<p><i>{{</i> acb <i>}}</i></p>'],
    ]);
  });

  it('make no script of a template tag', () =>
    expectEdits([
      ['<p>a|</p>', '{{ <img src=x onerror=y> }}', '<p>a{{ &lt;img src=x onerror=y> }}</p>'],
      ['<p>a|</p>', '{% a<img src=x onerror=y %}', '<p>a{% a&lt;img src=x onerror=y %}</p>'],
      ['<p>a|</p>', '{% a<b onclick=y %}', '<p>a{% a&lt;b onclick=y %}</p>'],
      ['<p>a|</p>', '{{ a<iframe src=/f }}', '<p>a{{ a&lt;iframe src=/f }}</p>'],
      ['<p>{{ a < |b onclick=y }}</p>', '<Backspace>', '<p>{{ a &lt;b onclick=y }}</p>'],
      ['<p>{% if a<b %}|</p>', ' onclick=y', '<p>{% if a&lt;b %} onclick=y</p>'],
      ['<p>a|</p>', '<?php run() ?>', '<p>a&lt;?php run() ?&gt;</p>'],
      ['<p>a|</p>', run('insertText', { text: '\ufdd0b\ufdd1' }), '<p>a&#64976;b&#64977;</p>'],
    ]));

  it('escape the `<` of a tag that they break, and no other', () =>
    expectEdits([
      [
        '<p>{% if a<b %}| hi</p><p>{% if c<d %}</p>',
        '<Backspace>',
        '<p>{% if a&lt;b % hi</p><p>{% if c<d %}</p>',
      ],
    ]));

  it('keep the escapes that plain HTML needs', () =>
    expectEdits([
      [
        '<p title="{{ t(&quot;a&quot;) }}">a|</p>',
        ['<Enter>', 'b'],
        '<p title="{{ t(&quot;a&quot;) }}">a</p><p title="{{ t(&quot;a&quot;) }}">b</p>',
      ],
      [
        '<p>«a»</p>',
        run('link', '/{{"style="top:0}}'),
        '<p><a href="/{{&quot;style=&quot;top:0}}">a</a></p>',
      ],
      ['<pre>a|</pre>', '{{i<n}}', '<pre>a{{i&lt;n}}</pre>'],
      [
        '<p>${HOME}</p><pre><code>a|</code></pre>',
        '${i<n}',
        '<p>${HOME}</p><pre><code>a${i&lt;n}</code></pre>',
      ],
      ['<p>a|</p>', ' *|NAME|* b', '<p>a *|NAME|* b</p>'],
      ['<p>a|</p>', '${i<n}', '<p>a${i&lt;n}</p>'],
      [
        '<p>{{ a&lt;b }}|</p>',
        run('codeBlock'),
        '<pre><code class="language-plaintext">{{ a&lt;b }}</code></pre>',
      ],
    ]));

  it('write tags in a template that has blank lines, which is no classic post', () => {
    const top = [
      '{% extends "a" %}\n\n{% block b %}\n',
      '---\nlayout: a\n\ntitle: b\n---\n',
      'Hi,<br>\n\nthanks',
    ];
    return expectEdits(
      top.map((start) => [
        `${start}<h1>T|</h1>`,
        ['<Enter>', 'New'],
        `${start}<h1>T</h1>${start.endsWith('\n') ? '\n' : ''}<p>New</p>`,
      ]),
    );
  });

  it('keep a comparison whole in a WordPress post', () => {
    const block = (text) => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->`;
    return expectEdits([
      [block('a|'), ' {% if a<b %}', block('a {% if a<b %}')],
      ['one|\n\ntwo', ' {% if a<b %}', 'one {% if a<b %}\n\ntwo'],
      ['one {% if a<b %}\n\ntwo|', ['<Enter>', 'c'], 'one {% if a<b %}\n\ntwo\n\nc'],
    ]);
  });
});

it('prose that mentions braces in two blocks has no template tag', async () => {
  for (const [first, second] of [
    ['Type "{{" to start.', 'Type "}}" to end.'],
    ["{{ and that's all.", "Don't forget the }}"],
  ]) {
    const element = await editorWith(`<p>${first}</p><p>${second}</p>`);
    expect(texts(element.shadowRoot, '.ck-content p')).to.eql([first, second]);
  }
});
