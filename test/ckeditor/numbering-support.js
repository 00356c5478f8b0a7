import { expect } from '@open-wc/testing';
import { until } from '../support/editor.js';

const SCHEME = 'data-numbering="%1.|%1.%2|(%3);lowerLetter"';
const shown = (label) => `list-style-type:'${label} ';`;
export const heading = (label, id, text) =>
  `<h1 id="${id}" ${SCHEME} style="display:list-item;list-style-position:inside;${shown(label)}">${text}</h1>`;

/** It is written with line ends and a comment, which an edit has to keep. */
export const CONTRACT = `<nav role="doc-toc" data-levels="1-2"><ol style="list-style-type:none;">
  <li><a href="#pay">1. Payment</a></li>
  <li><a href="#end">2. Ending</a></li>
</ol></nav>
${heading('1.', 'pay', 'Payment')}
<ol ${SCHEME} data-level="2">
  <li style="${shown('1.1')}">Fees</li>
  <li id="costs" style="${shown('1.2')}">Costs<ol><li style="${shown('(a)')}">travel</li></ol></li>
</ol>
<!-- Agreed in May -->
${heading('2.', 'end', 'Ending')}
<p>See <a href="#costs" data-reference="full">1.2</a> &amp; more.</p>`;

export const LINES =
  '1. Payment|2. Ending|1. Payment|1.1 Fees|1.2 Costs|(a) travel|2. Ending|See 1.2 & more.';

/** The lines below an element, each with the label that the browser draws for it. A plain list has `•` or `#`. */
function linesIn(root) {
  const lines = Array.from(root.querySelectorAll('h1, h2, h3, li, p:not(li > p)'), (block) => {
    const { display, listStyleType: type } = getComputedStyle(block);
    const plain = block.parentElement.localName === 'ul' ? '• ' : '# ';
    const label =
      display !== 'list-item' || type === 'none' ? '' : type[0] === '"' ? JSON.parse(type) : plain;
    const words = [...block.childNodes].filter(({ localName }) => !/^[ou]l$/.test(localName));
    return label + words.map(({ textContent }) => textContent).join('');
  });
  return lines.map((line) => line.replace(/[\s\u2060]+/g, ' ').trim()).join('|');
}

export const onScreen = ({ editor }) => linesIn(editor.ui.getEditableElement());

/** What a page with no script and no style sheet shows. */
export function onPage(html) {
  const page = document.body.appendChild(Object.assign(document.createElement('div'), { innerHTML: html }));
  try {
    return linesIn(page);
  } finally {
    page.remove();
  }
}

export function expectLines(element, lines) {
  expect(onScreen(element), 'in the editor').to.equal(lines);
  expect(onPage(element.value), 'in the value').to.equal(lines);
}

export const whenNumbering = ({ editor }) => until(() => editor.plugins.has('RteRenumbering'));
