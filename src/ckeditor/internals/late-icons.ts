// The build for script tags starts with the icons of the default toolbar. Any other is an empty picture that holds
// its name. CKEditor has no public way to draw an icon once it has arrived.
import { IconView } from 'ckeditor5';
import { warn } from '../../protocol/errors.js';

let icons: Record<string, string> | undefined;
let arrival: Promise<unknown> | undefined;

export const loadIcons = async () => (icons = (await import('./icon-code.js')).icons);

/** Resolves once all icons that have been asked for are drawn. */
export const iconsDrawn = () => arrival;

const warnOfBlanks = () =>
  warn('load-failed', 'Some icons did not load, so their buttons are blank. Reload the page.');

export function drawLateIcons(): void {
  const prototype = IconView.prototype as unknown as { _updateXMLContent(this: IconView): void };
  const draw = prototype._updateXMLContent;
  prototype._updateXMLContent = function () {
    const { content } = this;
    const name = /^<svg id="(Icon\w+)"\/>$/.exec(content ?? '')?.[1];
    const fill = () => icons && this.content === content && (this.content = icons[name!]);
    if (name && !fill()) void (arrival ??= loadIcons().catch(warnOfBlanks)).then(fill);
    draw.call(this);
  };
}
