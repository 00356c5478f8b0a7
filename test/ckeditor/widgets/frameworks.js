// The same widget in three frameworks, as docs/widgets.md shows them. Bundled by frameworks.test.mjs.
import { LitElement, css, html, render } from 'lit';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { createApp, h, reactive } from 'vue';

customElements.define(
  'note-field',
  class extends LitElement {
    static properties = { text: {}, save: {} };
    static styles = css`
      output {
        color: rgb(1, 2, 3);
      }
    `;

    render() {
      return html`<input
          .value=${this.text}
          @input=${({ target }) => this.save({ text: target.value })}
        /><output>${this.text}</output>`;
    }
  },
);

const ReactNote = ({ text, update }) => [
  createElement('input', { key: 1, value: text, onChange: ({ target }) => update({ text: target.value }) }),
  createElement('output', { key: 2 }, text),
];

const VueNote = ({ text, update }) => [
  h('input', { value: text, onInput: ({ target }) => update({ text: target.value }) }),
  h('output', text),
];

const note = (name, draw) => ({ name, className: name, attributes: ['text'], render: draw });

globalThis.unmounted = [];
globalThis.widgets = [
  note('lit', (container, { text }, update) => {
    render(html`<note-field .text=${text} .save=${update}></note-field>`, container);
    return () => globalThis.unmounted.push('lit');
  }),
  note('vue', (container, attributes, update) => {
    const props = reactive({ ...attributes, update });
    const app = createApp({
      render: () => h(VueNote, props),
      unmounted: () => globalThis.unmounted.push('vue'),
    });
    app.mount(container);
    return { update: (next) => Object.assign(props, next), destroy: () => app.unmount() };
  }),
  note('react', (container, attributes, update) => {
    const root = createRoot(container);
    const show = (next) => root.render(createElement(ReactNote, { ...next, update }));
    show(attributes);
    return { update: show, destroy: () => (root.unmount(), globalThis.unmounted.push('react')) };
  }),
];
