import type { Editor } from 'ckeditor5';

/**
 * CKEditor measures in the pixels of the window, and places a balloon with `top` and `left`, which a page's CSS `zoom`
 * multiplies. So the layer of the balloons undoes the page's zoom.
 */
export function placeBalloonsUnderZoom({ ui }: Editor, host: HTMLElement): void {
  const layer = host.shadowRoot!.querySelector<HTMLElement>(':host > .root > .overlay')!;
  let known = 1;
  const follow = () => {
    const zoom = host.currentCSSZoom ?? 1;
    if (zoom === known) return;
    known = zoom;
    layer.style.zoom = String(1 / zoom);
  };
  follow();
  ui.on('update', follow, { priority: 'highest' });
}
