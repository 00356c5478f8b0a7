import { type ModelRange, Plugin, getLastTextLine } from 'ckeditor5';

interface AutoLinkInternals {
  _checkAndApplyAutoLinkOnRange(range: ModelRange): void;
}

/** Leaves a sentence's last mark out of the link that Enter makes of an address, as CKEditor does only for a space. */
export class LinkEndings extends Plugin {
  static get pluginName() {
    return 'RteLinkEndings' as const;
  }

  init(): void {
    const { model, plugins } = this.editor;
    if (!plugins.has('AutoLink')) return;
    const autoLink = plugins.get('AutoLink') as unknown as AutoLinkInternals;
    const check = autoLink._checkAndApplyAutoLinkOnRange.bind(autoLink);
    autoLink._checkAndApplyAutoLinkOnRange = (range) => {
      const endsInMark = /[!.:,;?]$/.test(getLastTextLine(range, model).text);
      check(endsInMark ? model.createRange(range.start, range.end.getShiftedBy(-1)) : range);
    };
  }
}
