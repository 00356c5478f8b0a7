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
    quantity.oninput = () =>
      quantity.value && quantity.validity.valid && update({ quantity: quantity.valueAsNumber });

    const show = (shown, { readOnly }) => {
      const product = products.find(({ id }) => id === shown.productId);
      find('img').src = product?.picture ?? '/garden.svg';
      find('strong').textContent = product?.name ?? 'No longer sold';
      find('span').textContent = product?.note ?? shown.productId;
      find('output').value = product ? euros(product.price * shown.quantity) : '';
      if (quantity.valueAsNumber !== shown.quantity) quantity.value = shown.quantity;
      quantity.disabled = readOnly;
    };
    show(attributes, state);
    return { update: show };
  },
};
