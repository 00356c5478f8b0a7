import { sendKeys } from '@web/test-runner-commands';
import { all, clickOn, one } from '../../support/editor.js';

export const SRC = '/demo/garden.svg';

export const MANAGED = {
  src: SRC,
  alt: 'A roof',
  title: 'Roof',
  width: '360',
  height: '100',
  'data-htmlarea-file-uid': '7',
  'data-htmlarea-file-table': 'tx_media',
  'data-htmlarea-zoom': 'true',
  'data-noscale': 'maybe',
  'data-quality': 'retina',
  'data-alt-override': 'true',
  'data-title-override': 'false',
};
export const LINK = { href: '/page?id=3&L=1#top', target: '_blank', title: 'More', class: 'internal' };

const written = (attributes) =>
  Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${value.replaceAll('&', '&amp;')}"`)
    .join('');

export const img = (attributes = MANAGED) => `<img${written(attributes)}>`;
export const linked = (content) => `<a${written(LINK)}>${content}</a>`;
export const figure = (content, classes = 'image') => `<figure class="${classes}">${content}</figure>`;

/** The attributes of each match in the value, less the `aspect-ratio` that CKEditor adds to a block image. */
export function stored({ value }, selector) {
  const { content } = Object.assign(document.createElement('template'), { innerHTML: value });
  return [...content.querySelectorAll(selector)].map((element) => {
    element.style.removeProperty('aspect-ratio');
    const attributes = [...element.attributes].filter(({ name, value }) => name !== 'style' || value);
    return Object.fromEntries(attributes.map(({ name, value }) => [name, value]));
  });
}

export async function selectImage(element) {
  const image = await one(element, '.ck-content img');
  await image.decode();
  await clickOn(image);
}

export function fieldOf(element, name) {
  const label = all(element, 'dialog label').find(
    (each) => (each.querySelector('span') ?? each).textContent === name,
  );
  return label.control;
}

export async function pngFile(name = 'photo.png') {
  const canvas = new OffscreenCanvas(40, 20);
  canvas.getContext('2d').fillRect(0, 0, 40, 20);
  return new File([await canvas.convertToBlob()], name, { type: 'image/png' });
}

export function pasteFile(element, file) {
  const clipboardData = new DataTransfer();
  clipboardData.items.add(file);
  element.focus();
  element.editor.ui
    .getEditableElement()
    .dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
}

export async function shortcut(key) {
  for (const step of [{ down: 'Control' }, { press: key }, { up: 'Control' }]) await sendKeys(step);
}
