import { expect } from '@open-wc/testing';
import { firstScreenOf } from '../../src/elements/editor/view/first-screen.ts';
import { inertHtml, sanitiseReplyHtml, sanitiseWidget } from '../../src/html/purify.ts';

const images = { hosts: [] };
const HTML = [
  '<p id="a" style="color:red" onclick="b()" dir="rtl">',
  '<a href="/c">c</a><a href="javascript:d()">d</a><mark style="background:url(/e)">e</mark>',
  '<img src="/f.png" alt="f" width="5"></p>',
  '<style>p{}</style><script>g()</script><iframe></iframe><video></video><input>',
].join('');

describe('the policy for HTML in the live DOM', () => {
  it('gives a reply only semantic markup', () => {
    expect(sanitiseReplyHtml(HTML, images).innerHTML).to.equal('<p><a href="/c">c</a>def</p>');
  });

  it('also gives a chat widget styles that load nothing', () => {
    expect(sanitiseWidget(HTML, images).innerHTML).to.equal(
      '<p style="color:red"><a href="/c">c</a><a>d</a><mark>e</mark>f</p>',
    );
  });

  it('lets a read-only version look as it did', () => {
    expect(inertHtml(HTML).innerHTML).to.equal(
      '<p style="color:red" dir="rtl"><a href="/c">c</a><a>d</a><mark style="background:url(/e)">e</mark>' +
        '<img src="/f.png" alt="f" width="5"></p>',
    );
  });

  it('gives the first screen nothing that loads or links', () => {
    const box = document.createElement('div');
    box.append(...firstScreenOf(HTML));
    expect(box.innerHTML).to.equal('<p dir="rtl"><a>c</a><a>d</a>e<img width="5" alt=""></p>');
  });
});
