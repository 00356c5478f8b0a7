import { all, click, clickOn, focused, one, press } from '../support/editor.js';

/** Picks a status, an action, an author or an origin in the drawer's filter menu. */
export async function filterBy(element, name) {
  await clickOn(await one(element, '.menu-button.filter'));
  await click(await one(element, '.menu'), name);
}

/** Opens the first menu within `root`, such as a card's, and picks an item. */
export async function chooseFromMenu(root, name) {
  await clickOn(await one(root, '.menu-button'));
  await click(await one(root, '.menu'), name);
}

/** The count of each status, as the filter menu shows it. The focus ends where it was. */
export async function countsIn(element) {
  const before = focused();
  await clickOn(await one(element, '.menu-button.filter'));
  const counts = all(element, '.menu-detail').map((count) => [
    count.parentNode.ariaLabel,
    Number(count.dataset.detail),
  ]);
  await press('Escape');
  before.focus();
  return Object.fromEntries(counts);
}
