import { expect } from '@open-wc/testing';
import { caretAt, page, pause, type } from '../support/editor.js';

const CHILDREN = {
  'a textarea': (html) => `<textarea name="body" required>${html}</textarea>`,
  'a template': (html) => `<template>${html}</template>`,
  'plain children': (html) => html,
};

let Turbo;

for (const [kind, childrenOf] of Object.entries(CHILDREN)) {
  describe(`a Turbo morph of an editor with ${kind}`, () => {
    const formWith = (html) =>
      `<form><rte-editor id="body" name="body">${childrenOf(html)}</rte-editor></form>`;
    async function start() {
      const form = page(formWith('<p>Old</p>')).firstChild;
      await form.firstChild.ready;
      const morph = async (html) => {
        Turbo ??= await import('@hotwired/turbo');
        Turbo.session.stop();
        Turbo.morphElements(form, document.createRange().createContextualFragment(formWith(html)).firstChild);
        await pause();
        return [form.firstChild.value, ...new FormData(form).getAll('body')];
      };
      return { form, element: form.firstChild, morph };
    }

    it('brings the new content, if the writer has not touched the old', async () => {
      const { morph } = await start();
      expect(await morph('<p>New</p>')).to.eql(['<p>New</p>', '<p>New</p>']);
      expect(await morph('<p>Newer</p>')).to.eql(['<p>Newer</p>', '<p>Newer</p>']);
    });

    it('keeps what the writer has typed, and changes what a reset goes back to', async () => {
      const { form, element, morph } = await start();
      caretAt(element, 'Old');
      await type('er');
      expect(await morph('<p>New</p>')).to.eql(['<p>Older</p>', '<p>Older</p>']);
      form.reset();
      expect(element.value).to.equal('<p>New</p>');
    });
  });
}

for (const [kind, childrenOf] of Object.entries(CHILDREN)) {
  describe(`a script that changes the children of an untouched editor with ${kind}`, () => {
    for (const [name, change] of Object.entries({
      'adding a message': (element) => element.insertAdjacentHTML('beforeend', '<label>Too short</label>'),
      'removing them': (element) => element.replaceChildren(),
    })) {
      it(`leaves the document alone by ${name}`, async () => {
        const form = page(
          `<form><rte-editor name="body">${childrenOf('<p>Old</p>')}</rte-editor></form>`,
        ).firstChild;
        await form.firstChild.ready;
        change(form.firstChild);
        await pause();
        expect([form.firstChild.value, ...new FormData(form).getAll('body')]).to.eql([
          '<p>Old</p>',
          '<p>Old</p>',
        ]);
      });
    }
  });
}

it('an untouched editor follows a textarea that takes the place of its own', async () => {
  const element = page('<rte-editor><textarea><p>Old</p></textarea></rte-editor>').firstChild;
  await element.ready;
  element.innerHTML = '<textarea><p>New</p></textarea><label>Too short</label>';
  await pause();
  expect(element.value).to.equal('<p>New</p>');
});
