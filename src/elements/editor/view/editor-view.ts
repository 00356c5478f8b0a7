import { html, nothing } from 'lit';
import { icon } from '../../shared/icons.js';
import { iconButton } from '../../shared/parts.js';
import { type EditorElement, hasReview } from '../lifecycle/editor-element.js';
import type { PanelHost } from '../lifecycle/panel-host.js';
import type { Runtime } from '../lifecycle/runtime.js';
import type { PageSettings } from '../options/page-settings.js';
import { failureView, loadingView } from './stand-in.js';

/** The notices about the document as a whole, such as a restart of the editor or a draft that can be restored. */
function noticesView(element: EditorElement, runtime: Runtime<EditorElement>, lang: string) {
  const { t, history, hasRestarted, live } = runtime;
  const dismiss = () => {
    runtime.hasRestarted = false;
    element.requestUpdate();
    element.focus();
  };
  const restarted = html`<div class="note" role="alert">
    ${icon('warning')}<span class="grow">${t('restarted')}</span>${iconButton('close', t('dismiss'), dismiss)}
  </div>`;
  const notices = [
    ...(hasRestarted ? [restarted] : []),
    ...(history?.notices(t, lang) ?? []),
    ...(live.session?.bar.notices(t) ?? []),
  ];
  return notices.length ? html`<div class="ui alerts" part="notices">${notices}</div>` : nothing;
}

/** The element's shadow tree. CKEditor fills `.mount` and `.overlay` itself. */
export function editorView(
  element: EditorElement,
  runtime: Runtime<EditorElement>,
  page: PageSettings,
  { isDisabled, panelHost, counts }: { isDisabled: boolean; panelHost: PanelHost; counts?: HTMLElement },
) {
  const { t, handle, lifecycle } = runtime;
  const { contentCss } = element;
  const ai = element.aiToolkitEnabled ? runtime.ai : undefined;
  const review = hasReview(element) ? runtime.review : undefined;
  const sheets = typeof contentCss === 'string' ? (contentCss.match(/\S*[^\s,]/g) ?? []) : contentCss;
  const standIn = () =>
    lifecycle.failure
      ? failureView(t, lifecycle.failure, element.value, element.shadowRoot!, () => runtime.tryAgain())
      : loadingView(t, element.valueFormat === 'markdown' ? '' : element.value, page.dir);
  return html`${sheets.map((url) => html`<link rel="stylesheet" href=${url} />`)}
    <div class="root" dir=${page.uiDir} data-scheme=${page.scheme}>
      <div class="frame" part="frame" ?data-disabled=${isDisabled} ?data-side=${panelHost.hasSidePanel}>
        <div class="main">
          <div class="mount"></div>
          ${handle ? nothing : standIn()}
          <div class="footer">
            ${handle ? noticesView(element, runtime, page.lang) : nothing}
            <div class="ui status-bar" part="status-bar">
              ${handle && review?.statusBar.render(t, ai?.assistant.activity)}${runtime.live.session?.bar.render(t)}${counts}
            </div>
          </div>
        </div>
        <div class="side">${panelHost.render()}</div>
      </div>
      <div class="overlay" popover="manual"></div>
    </div>`;
}
