import { products } from './products.js';

const files = [
  { src: '/garden.svg', alt: 'Three raised beds with tomato plants on a city roof', width: 720, height: 200 },
  ...products.map(({ picture, name, note }) => ({
    src: picture,
    alt: name,
    title: note,
    width: 240,
    height: 240,
  })),
].map((file, at) => ({ ...file, fileUid: String(at + 1) }));

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

/** An image provider. A real one would call the routes of a media library. */
export const imageProvider = {
  pick() {
    const dialog = document.querySelector('#library');
    const choices = files.map(({ src, alt, fileUid }) => {
      const choice = make('button', { value: fileUid });
      choice.append(make('img', { src, alt }));
      return choice;
    });
    document.querySelector('#files').replaceChildren(...choices);
    dialog.returnValue = '';
    dialog.showModal();
    return new Promise((resolve) => {
      dialog.onclose = () => resolve(files.find(({ fileUid }) => fileUid === dialog.returnValue));
    });
  },

  async upload(file, { signal, onProgress }) {
    const { width, height } = await createImageBitmap(file);
    for (let step = 1; step <= 10; step++) {
      await new Promise((resolve) => setTimeout(resolve, 150));
      signal.throwIfAborted();
      if (step > 4 && document.querySelector('#offline').checked)
        throw new Error('The library does not answer.');
      onProgress(step / 10);
    }
    const stored = {
      src: URL.createObjectURL(file),
      alt: file.name,
      width,
      height,
      fileUid: String(files.length + 1),
    };
    files.push(stored);
    return stored;
  },

  info: ({ fileUid }) => files.find((file) => file.fileUid === fileUid),
};
