import { imageProvider } from './library.js';
import { euros, productCard, products } from './products.js';

const editor = Object.assign(document.querySelector('#editor'), { widgets: [productCard], imageProvider });
await customElements.whenDefined('rte-editor');
await editor.ready;

for (const { id, name, price, picture } of products) {
  const button = document.createElement('button');
  button.append(Object.assign(new Image(), { src: picture, alt: '' }), name);
  button.append(Object.assign(document.createElement('small'), { textContent: euros(price) }));
  button.onclick = () => {
    editor.insertWidget('productCard', { productId: id });
    editor.focus();
  };
  document.querySelector('#products').appendChild(document.createElement('li')).append(button);
}

const showStored = () => (document.querySelector('#stored').textContent = editor.value);
editor.addEventListener('input', showStored);
showStored();
