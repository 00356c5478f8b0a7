import type { ReactiveController, ReactiveElement } from 'lit';
import { uiLanguageOf } from '../../../i18n/index.js';
import { LANGUAGES } from '../../../i18n/languages.js';

function closestLang(start: Element): string {
  for (
    let element: Element | undefined = start;
    element;
    element = (element.getRootNode() as ShadowRoot).host
  ) {
    const lang = element.closest('[lang]:not([lang=""])')?.getAttribute('lang');
    if (lang) return lang;
  }
  return 'en';
}

/** Reads the language, direction and colour scheme from the surrounding page, and follows their changes. */
export class PageSettings implements ReactiveController {
  #observer: MutationObserver | undefined;
  #prefersDark: MediaQueryList | undefined;
  readonly #refresh = () => this.host.requestUpdate();

  constructor(private readonly host: ReactiveElement & { theme: string }) {
    host.addController(this);
  }

  /** The page's language as a tag that `Intl` accepts, even where the page writes `en_US`. */
  get lang(): string {
    try {
      return Intl.getCanonicalLocales(closestLang(this.host).replaceAll('_', '-'))[0]!;
    } catch {
      return 'en';
    }
  }

  get dir(): 'ltr' | 'rtl' {
    return this.host.matches(':dir(rtl)') ? 'rtl' : 'ltr';
  }

  /** The direction of the controls. It is right to left if the labels' language is, and otherwise that of the text. */
  get uiDir(): 'ltr' | 'rtl' {
    return LANGUAGES[uiLanguageOf(this.lang)]!.dir ?? this.dir;
  }

  get scheme(): 'light' | 'dark' {
    const stated = [this.host.theme, document.documentElement.dataset.colorScheme];
    return (
      stated.find((name) => name === 'light' || name === 'dark') ??
      (this.#prefersDark?.matches ? 'dark' : 'light')
    );
  }

  hostConnected(): void {
    this.#observer = new MutationObserver(this.#refresh);
    this.#observer.observe(document.documentElement, {
      attributeFilter: ['lang', 'dir', 'data-color-scheme'],
    });
    this.#observer.observe(this.host, { attributeFilter: ['lang', 'dir'] });
    this.#prefersDark = matchMedia('(prefers-color-scheme: dark)');
    this.#prefersDark.addEventListener('change', this.#refresh);
    this.#refresh();
  }

  hostDisconnected(): void {
    this.#observer?.disconnect();
    this.#prefersDark?.removeEventListener('change', this.#refresh);
  }
}
