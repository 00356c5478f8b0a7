/** What Markdown files hold beyond plain prose. */
export const HARD_MARKDOWN = [
  '---\ntitle: Plan\n---\n\nRead [the guide][g] first[^1], <a id="b">or not</a>.\n\n[g]: /g\n\n[^1]: A note.\n',
  '<u>a</u> b <!-- c --> <!-- d --> e $f$\n\n{{ g }}\n\n{{ h }} {{ i }}\n\n**j <u>k</u>** [l<u>](/m)',
  '- <div>a</div>\n- b\n\n  $$\n  c\n  $$\n- [ ] d\n\n<!-- -->\n\n- e',
  '> [!NOTE]\n> a\n>\n> <div>\n\n:::tip\nb\n:::\n\n---\n\n    c',
  '| a | <u>b</u> |\n|:-:|--|\n| | {{ c }} |\n\n# ![d](/e.png)\n\n![f](/g.png "h")\n\n[![i](/j.png)](/k)',
  'a  \n<u>b\\\n`  c ` d\n\n```js\ne\n```\n\n3. f\n   1. g',
];
