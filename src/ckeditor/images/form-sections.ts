import { isUnsafeUrl } from '../../html/policy/urls.js';
import type { Translate } from '../../i18n/index.js';
import { type ImageQuality, QUALITY_SCALES } from '../../protocol/images.js';
import { make } from '../media/dom.js';
import { field, row, select, toggle } from '../media/fields.js';
import { ALIGNMENTS, type Alignment } from './markup.js';
import type { ImageInfo } from './provider.js';
import type { ImageSettings } from './settings.js';

export interface Section {
  element: HTMLElement;
  read(): Partial<ImageSettings>;
  /** Called with the file's details, once the library has given them. */
  useInfo?(info: ImageInfo): void;
}

const LARGEST = 10_000;

const group = (...children: (Node | false)[]) => make('div', { className: 'rte-group' }, ...children);
const checkbox = (checked: boolean) => make('input', { type: 'checkbox', checked });
const textBox = (value: string) => make('input', { type: 'text', value, dir: 'auto' });

/**
 * The fields for size and alignment. `ratio` is width over height, and makes each side follow the other. Without it,
 * the sides are independent.
 */
export function sizeSection(t: Translate, start: ImageSettings, ratio: number | undefined): Section {
  const [width, height] = [start.width, start.height].map((value = 0) =>
    make('input', {
      type: 'number',
      min: '1',
      max: String(Math.max(LARGEST, value)),
      value: value ? String(value) : '',
    }),
  ) as [HTMLInputElement, HTMLInputElement];
  const follow = (leader: HTMLInputElement, follower: HTMLInputElement, power: number) => {
    leader.oninput = () => {
      if (ratio)
        follower.value =
          leader.value && String(Math.max(1, Math.round(leader.valueAsNumber * ratio ** power)));
    };
  };
  follow(width, height, -1);
  follow(height, width, 1);
  const positions = ALIGNMENTS.map((value) => [value, t(`imageAlignment.${value}`)] as const);
  const alignment = select([['', t('imageAlignment.none')], ...positions], start.alignment ?? '');
  return {
    element: row(
      field(t('imageWidth'), width),
      field(t('imageHeight'), height),
      field(t('imageAlignment'), alignment),
    ),
    read: () => ({
      width: width.valueAsNumber || undefined,
      height: height.valueAsNumber || undefined,
      alignment: (alignment.value as Alignment) || undefined,
    }),
    useInfo: (info) => (ratio ??= info.width && info.height ? info.width / info.height : undefined),
  };
}

/**
 * The field for the alt text or the title. A managed image shows the library's text, until the writer chooses to
 * override it.
 */
export function textSection(
  t: Translate,
  start: ImageSettings,
  name: 'alt' | 'title',
  isManaged: boolean,
): Section {
  const label = name === 'alt' ? 'imageAlt' : 'imageTitle';
  const input = textBox(start[name]);
  if (!isManaged) return { element: field(t(label), input), read: () => ({ [name]: input.value }) };

  const isOwn = checkbox(start[`${name}Override`]);
  let [own, library] = isOwn.checked ? [start[name], undefined] : [undefined, start[name]];
  const refresh = () => {
    input.disabled = !isOwn.checked;
    input.value = (isOwn.checked ? (own ?? library) : library) ?? '';
    input.placeholder = isOwn.checked ? '' : t('imageFromLibrary');
  };
  input.oninput = () => (own = input.value);
  isOwn.onchange = refresh;
  refresh();
  return {
    element: group(field(t(label), input), toggle(t(`${label}Override`), isOwn)),
    read: () => ({ [name]: input.value, [`${name}Override`]: isOwn.checked }),
    useInfo(info) {
      library = info[name] ?? '';
      if (!isOwn.checked) refresh();
    },
  };
}

export function qualitySection(t: Translate, start: ImageSettings): Section {
  const levels = Object.keys(QUALITY_SCALES) as ImageQuality[];
  const quality = select(
    levels.map((level) => [level, t(`imageQuality.${level}`)]),
    start.quality,
  );
  const noScale = checkbox(start.noScale);
  const refresh = () => (quality.disabled = noScale.checked);
  noScale.onchange = refresh;
  refresh();
  return {
    element: row(field(t('imageQuality'), quality), toggle(t('imageNoScale'), noScale)),
    read: () => ({ quality: quality.value as ImageQuality, noScale: noScale.checked }),
  };
}

/**
 * Adds `https://` to a bare host name, as CKEditor's link form does. `example.com` would otherwise be a relative path.
 */
const withProtocol = (address: string) =>
  /^[\w-]+(?:\.[\w-]+)*\.(?!html?\b|php\b|pdf\b)[a-z]{2,}(?:[/?#]|$)/i.test(address)
    ? `https://${address}`
    : address;

export function clickSection(t: Translate, start: ImageSettings): Section {
  const first = start.href ? 'link' : start.zoom ? 'zoom' : 'nothing';
  const click = select(
    (['nothing', 'zoom', 'link'] as const).map((value) => [value, t(`imageClick.${value}`)]),
    first,
  );
  const [href, title, classes] = [textBox(start.href), textBox(start.linkTitle), textBox(start.linkClass)];
  const targets = new Map([
    ['', t('imageLinkSameTab')],
    ['_blank', t('imageLinkNewTab')],
  ]);
  const target = select(
    [...targets.set(start.linkTarget, targets.get(start.linkTarget) ?? start.linkTarget)],
    start.linkTarget,
  );
  const linkFields = group(
    field(t('imageLinkHref'), href),
    row(
      field(t('imageLinkTarget'), target),
      field(t('imageLinkTitle'), title),
      field(t('imageLinkClass'), classes),
    ),
  );
  const refresh = () => {
    href.disabled = linkFields.hidden = click.value !== 'link';
    href.setCustomValidity(isUnsafeUrl(href.value) ? t('imageLinkUnsafe') : '');
  };
  Object.assign(href, { required: true, inputMode: 'url', oninput: refresh });
  click.onchange = refresh;
  refresh();
  return {
    element: group(field(t('imageClick'), click), linkFields),
    read: () => ({
      zoom: click.value === first ? start.zoom : click.value === 'zoom',
      href: href.disabled ? '' : href.value === start.href ? start.href : withProtocol(href.value.trim()),
      linkTarget: target.value,
      linkTitle: title.value,
      linkClass: classes.value,
    }),
  };
}
