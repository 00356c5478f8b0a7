// Tells source code from Markdown. In a program `#` starts a comment, `*` multiplies and backticks quote a string, so
// reading it as Markdown would drop characters. One odd line proves nothing, so the lines of each kind are counted.

const FENCE = /^ *(```|~~~)[^]*?^ *\1/gm;
const BLOCK_COMMENT = /^\s*\/\*[^]*?\*\/|("""|''')[^]*?\1/gm;
const LIST_ITEM = /^\s*(?:[-*+]|\d+[.)]) /;
const LINE_COMMENT = /^\s*(?:#|\/\/|--\s)/;
/** Three words in a row, or text in a script that is written without spaces. */
const WORDS = /\p{L}[,;:]? \p{L}+[,;:]? \p{L}|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Thai}]{4}/u;
/** A subheading, quote, table row, link or bold phrase. */
const MARKDOWN = /^#{2,6} \S|^> |^\|.*\|$|\]\((?:https?:|[/#])|(?:^|\s)\*\*\p{L}[^*]*[^*\s]\*\*/u;

const CODE_LINES = [
  // The start or end of a block.
  /[{[(]$|^\s*[}\])]+[;,]?$/,
  // A statement. A clause of a sentence may end in a semicolon too, but has no call or operator.
  /(?:\w\(|=|\+\+|^\s*(?:return|break|continue|use|using|package|SELECT|FROM|WHERE)\b|^\s+[\w-]+: ).*;$/,
  // An assignment, unless words follow the value, as in "E = mc2 is famous".
  /^\s*(?:(?:const|let|var|export) )?[\w.$[\]]+ ?[-+*:]?= ?(?![^\s"'`]+,? \p{L}+(?:[ .,:;]|$))\S/u,
  // A call, or the head of a Python block.
  /^\s*[\w.]+\(.*\)$|^\s*(?:def|class|if|elif|for|while|with) .*[()=<>[\]_].*:$/,
  // An import, or a shell command.
  /^\s*(?:import [\w.]+(?: as \w+)?$|(?:import .*)?from \S+(?: import |;?$)|#include\b)/,
  /^\s*(?:\$|sudo|npm|npx|pip|cd|git|echo|curl|docker|apt|apt-get|mkdir|FROM|RUN) .*[^.!?]$/,
  // A setting in YAML or JSON.
  /^\s*(?:- )?(?:[a-z_][\w-]*|"[^"]+"):(?: \S+| ["'[].*)?$/,
];

export function isSourceCode(text: string): boolean {
  if (text.startsWith('#!')) return true;
  // A comment usually stands right above its code, and a title above a blank line.
  const hasTitle = /^# \S.*\n\n/.test(text);
  let [code, prose] = [0, hasTitle ? 1 : 0];
  const lines = text
    .replace(FENCE, () => ((prose += 2), ''))
    .replace(BLOCK_COMMENT, () => (code++, ''))
    .split('\n');
  let isInCode = false;
  for (const line of lines.map((each) => each.trimEnd().slice(-500))) {
    const isItem = LIST_ITEM.test(line);
    // What is indented or listed right below a line of code belongs to it, such as a function's body or a YAML list.
    const isProseItem = hasTitle && isItem && WORDS.test(line) && !line.includes(': ');
    const continuesCode: boolean = isInCode && !isProseItem && (isItem || /^\s/.test(line));
    isInCode =
      continuesCode || (!isItem && !/^#+ |^> /.test(line) && CODE_LINES.some((each) => each.test(line)));
    if (isInCode) code++;
    else if (MARKDOWN.test(line)) prose += 2;
    else if (isItem || (!LINE_COMMENT.test(line) && WORDS.test(line))) prose++;
  }
  return code > 0 && code >= prose;
}
