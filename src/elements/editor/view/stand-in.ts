import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { type Translate, errorText } from '../../../i18n/index.js';
import type { RteError } from '../../../protocol/errors.js';
import { button, errorNote } from '../../shared/parts.js';
import { firstScreenOf } from './first-screen.js';

function readable(value: string): HTMLElement {
  const box = document.createElement('div');
  import('../../../html/purify.js')
    .then(({ inertHtml }) => box.append(...document.importNode(inertHtml(value), true).childNodes))
    // If the code that renders the content cannot load, the HTML is shown as text, so that the writer can still copy
    // it.
    .catch(() => box.append(value));
  return box;
}

/** Copies the content by selecting it, which keeps the formatting and also works on pages served over plain HTTP. */
function copy(root: ShadowRoot): void {
  getSelection()!.selectAllChildren(root.querySelector('.remains')!);
  document.execCommand('copy');
}

export function loadingView(t: Translate, value: string, dir: string) {
  return html`<div class="stand-in" tabindex="-1">
    <div role="status">${t('loading')}</div>
    <div class="first-screen" dir=${dir}>${guard([value], () => firstScreenOf(value))}</div>
  </div>`;
}

/** Replaces an editor that cannot run. It shows the cause, and the content for the writer to read and copy. */
export function failureView(
  t: Translate,
  failure: RteError,
  value: string,
  root: ShadowRoot,
  tryAgain: () => void,
) {
  const isCrash = failure.code === 'editor-crashed';
  const shows = value && !failure.code.startsWith('value-');
  const actions = [shows ? button(t('copy'), () => copy(root)) : nothing, button(t('tryAgain'), tryAgain)];
  return html`<div class="stand-in failed" tabindex="-1">
    <div class="ui">
      ${errorNote(isCrash ? t('gaveUp') : `${t('startFailed')} ${errorText(t, failure)}`, actions)}
    </div>
    ${
      shows
        ? html`<div class="remains ck-content" tabindex="0" role="document" aria-label=${t('editorLabel')}>
            ${guard([value], () => readable(value))}
          </div>`
        : nothing
    }
  </div>`;
}
