const setOf = (names: string) => new Set(names.split(/\s+/));

/** Those that hold blocks, and stay around them. */
export const CONTAINER_TAGS = setOf(
  'address article aside center dd details div dl dt fieldset figure footer form header hgroup main nav section',
);

/** Those that hold text, but are no paragraph. */
export const LABEL_TAGS = setOf('figcaption legend summary');

const BLOCK_TAGS = setOf(
  'blockquote caption dir h1 h2 h3 h4 h5 h6 hr li menu ol p pre table tbody td tfoot th thead tr ul',
);

/** Those that format the text in them. */
export const FORMAT_TAGS = setOf(
  `a abbr acronym b bdi bdo big cite code del dfn em font i ins kbd label mark output q s samp small span strike strong
  sub sup time tt u var`,
);

/** Those that need a paragraph around them. Any other that the editor cannot look into may also stand alone. */
export const EMBED_TAGS = setOf(
  'audio button canvas embed iframe img input meter object oembed progress select textarea video',
);

export const isBlockTag = (name: string) =>
  BLOCK_TAGS.has(name) || CONTAINER_TAGS.has(name) || LABEL_TAGS.has(name);

/** Whether it is one character of the text, whatever is in it. */
export const isObjectTag = (name: string) =>
  !isBlockTag(name) && !FORMAT_TAGS.has(name) && !/^(?:br|col|colgroup)$/.test(name);

/** The editor's name for a tag that none of its features stands for: `htmlSpan`. */
export const modelNameOf = (tag: string) => `html${tag[0]!.toUpperCase()}${tag.slice(1)}`;

export const tagOf = (modelName: string) => /^html([A-Z][a-z]*)$/.exec(modelName)?.[1]!.toLowerCase();
