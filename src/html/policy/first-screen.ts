// The policy for the text that is shown while CKEditor loads. It is in the very first script of a page, which cannot
// wait for a sanitiser, so it allows nothing that loads or links anywhere: no `src`, no `href` and no `style`.
import { names } from '../elements.js';

export const FIRST_SCREEN = {
  /** Any other element is replaced by its content. */
  tags: names(`p div h1 h2 h3 h4 h5 h6 hr ul ol dl li dd dt blockquote pre code br a b i s u em strong sub sup table
    tr th td caption figure figcaption img`),
  /** These elements are left out with their content, which a reader would not see as text. */
  droppedTags: names(
    'script style title noscript noembed noframes iframe object video audio select textarea annotation',
  ),
  attributes: names('colspan rowspan start dir width height'),
};
