// Compares what the editor shows with what markdown-it reads in its value. It uses none of the product's Markdown code.
import MarkdownIt from 'markdown-it/browser';

const parser = new MarkdownIt({ html: true });
parser.normalizeLink = parser.normalizeLinkText = (url) => url;
parser.validateLink = () => true;

const DATA = { trim: 'none', skipListItemIds: true };
const FORMATS = { STRONG: 'b', B: 'b', EM: 'i', I: 'i', S: 's', DEL: 's', CODE: 'c' };
const BLOCK = /^(?:P|H\d|[OU]L|LI|BLOCKQUOTE|PRE|HR|TABLE|THEAD|TBODY|T[RHD]|FIGURE|DIV)$/;

/** One line for each text of some HTML: the blocks around it, and its characters with their formatting. */
function linesOf(html) {
  const lines = [];
  let [text, format] = ['', ''];
  const flush = (path) => {
    const line = text.replace(/\s+/g, ' ').replace(/ ?⏎ ?/g, '⏎').trim().replace(/⏎+$/, '');
    if (line) lines.push(`${path} ${line}`);
    [text, format] = ['', ''];
  };
  const add = (sign, formats) => {
    const own = /\s|⏎/.test(sign) ? format : [...new Set(formats)].sort().join();
    text += (own === format ? '' : `‹${own}›`) + sign;
    format = own;
  };
  const visit = (node, path, formats) => {
    if (node.nodeType === Node.TEXT_NODE) return [...node.data].forEach((sign) => add(sign, formats));
    const { tagName: name = '' } = node;
    const attribute = (key) => node.getAttribute(key) ?? '';
    if (node.dataset?.markdown)
      return BLOCK.test(name)
        ? lines.push(path + node.dataset.markdownSource)
        : add(node.dataset.markdownSource, []);
    if (name === 'BR') return add('⏎', formats);
    if (name === 'IMG')
      return add(
        `[${attribute('src')}|${attribute('title')}]`,
        formats.filter((each) => each !== 'c'),
      );
    if (!BLOCK.test(name)) {
      // An address that stands bare in the text is a link only to some parsers.
      const isLink =
        name === 'A' &&
        !['', 'mailto:', 'http://'].some((start) => attribute('href') === start + node.textContent);
      const own = isLink ? `${attribute('href')}|${attribute('title')}` : FORMATS[name];
      return node.childNodes.forEach((child) => visit(child, path, own ? [...formats, own] : formats));
    }
    flush(path);
    if (name === 'PRE') {
      const language = /language-(?!plaintext)(\S+)/.exec(node.firstChild?.className)?.[1] ?? '';
      return lines.push(`${path}/PRE ${language} ${node.textContent.replaceAll('\u00a0', ' ').trimEnd()}`);
    }
    const step = /^(?:P|FIGURE|THEAD|TBODY)$/.test(name)
      ? ''
      : `/${name.replace('TH', 'TD')}${attribute('start').replace(/^1$/, '')}`;
    if (step) lines.push(path + step + Object.values(node.dataset).join());
    node.childNodes.forEach((child) => visit(child, path + step, formats));
    flush(path + step);
  };
  new DOMParser()
    .parseFromString(`<body>${html}`, 'text/html')
    .body.childNodes.forEach((node) => visit(node, '', []));
  flush('');
  return lines;
}

/**
 * The first line in which the editor and the parser differ, or undefined if they agree. With `second`, that editor loads
 * the value in the parser's place.
 */
export function disagreementIn({ editor, value }, second) {
  second?.editor.setData(value);
  const shown = linesOf(editor.getData(DATA));
  const read = linesOf(second?.editor.getData(DATA) ?? parser.render(value));
  const at = [...shown, undefined].findIndex((line, nth) => line !== read[nth]);
  // A document with no words is the empty string, whatever empty blocks the editor has.
  return at < 0 || !value ? undefined : { shown: shown[at], read: read[at] };
}

/** The source of each top-level block, as the parser cuts it. */
export function blocksOf(source) {
  const lines = source.match(/[^\r\n]*(?:\r\n?|\n|$)/g);
  return parser
    .parse(source, {})
    .filter(({ level, map }) => !level && map)
    .map(({ map }) =>
      lines
        .slice(...map)
        .join('')
        .trimEnd(),
    );
}
