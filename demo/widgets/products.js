export const products = [
  { id: 'can', name: 'Watering can', note: 'Galvanised steel, 9 litres', price: 24.5 },
  { id: 'pot', name: 'Terracotta pot', note: 'Frost-proof, 30 cm across', price: 12 },
  { id: 'seeds', name: 'Tomato seeds', note: 'An early bush variety, 40 seeds', price: 3.2 },
].map((product) => ({ ...product, picture: `/widgets/${product.id}.svg` }));

export const euros = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' }).format;

/** The document stores only the id and the quantity. The rest is looked up each time, so prices are never stale. */
export const productCard = {
  name: 'productCard',
  className: 'product-card',
  attributes: { productId: '', quantity: 1 },
  render(container, attributes, update, state) {
    container.append(document.querySelector('#card').content.cloneNode(true));
    const find = (selector) => container.querySelector(selector);
    const quantity = find('input');
    let stored = attributes.quantity;
    quantity.oninput = () => {
      if (quantity.validity.rangeOverflow) quantity.value = quantity.max;
      if (quantity.value && quantity.validity.valid) update({ quantity: quantity.valueAsNumber });
    };
    // The field may be empty or invalid while the writer types. Afterwards it shows what the document stores.
    quantity.onblur = () => (quantity.value = stored);

    const show = (shown, { readOnly }) => {
      const product = products.find(({ id }) => id === shown.productId);
      find('img').src = product?.picture ?? '/garden.svg';
      find('strong').textContent = product?.name ?? 'No longer sold';
      find('span').textContent = product?.note ?? shown.productId;
      find('output').value = product ? euros(product.price * shown.quantity) : '';
      stored = shown.quantity;
      if (quantity.valueAsNumber !== stored) quantity.value = stored;
      quantity.disabled = readOnly;
    };
    show(attributes, state);
    return { update: show };
  },
};
