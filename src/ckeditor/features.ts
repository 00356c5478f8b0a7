import {
  Alignment,
  AutoLink,
  Autoformat,
  BlockQuote,
  Bold,
  Code,
  CodeBlock,
  type EditorConfig,
  Essentials,
  FontBackgroundColorEditing,
  FontColorEditing,
  GeneralHtmlSupport,
  Heading,
  HorizontalLine,
  HtmlComment,
  Image,
  ImageCaption,
  ImageInsert,
  ImageResize,
  ImageStyle,
  ImageToolbar,
  Indent,
  IndentBlock,
  Italic,
  Link,
  LinkImage,
  List,
  ListProperties,
  Paragraph,
  PasteFromOffice,
  RemoveFormat,
  SourceEditing,
  Strikethrough,
  Subscript,
  Superscript,
  Table,
  TableCaption,
  TableToolbar,
  Underline,
} from 'ckeditor5';
import { BlockDirection } from './content/block-direction.js';
import { BreaksInLinks } from './content/breaks-in-links.js';
import { CodeLanguages } from './content/code-languages.js';
import { ContentsElement } from './content/contents-element.js';
import { DefinitionLists } from './content/definition-lists.js';
import { Equations } from './content/equations.js';
import { InertEmbeds } from './content/inert-embeds.js';
import { LeaveByTab } from './content/leave-by-tab.js';
import { LinkBlur } from './content/link-blur.js';
import { MixedPreformatted } from './content/mixed-preformatted.js';
import { NoScript } from './content/no-script.js';
import { NoteLinks } from './content/note-links.js';
import { PlainBoldTags } from './content/plain-bold-tags.js';
import { RubyText } from './content/ruby-text.js';
import { SeparateLists } from './content/separate-lists.js';
import { SoundJoins } from './content/sound-joins.js';
import { StrictAutoformat } from './content/strict-autoformat.js';
import { TableHeaders } from './content/table-headers.js';
import { TypingOverObjects } from './content/typing-over-objects.js';
import { UndoneJoins } from './content/undone-joins.js';
import { UniqueIds } from './content/unique-ids.js';
import { WholeTemplateTags } from './content/whole-template-tags.js';
import { LinkEndings } from './internals/link-endings.js';
import { LateFeatures } from './late-features.js';
import { TransformedUndo } from './internals/transformed-undo.js';
import { MEDIA_FEATURES } from './media/features.js';
import { PasteCleanup } from './paste/cleanup.js';
import { MarkdownPaste } from './paste/markdown-paste.js';
import { OwnCopies } from './paste/own-copies.js';
import { StoredHtml } from './value/stored-html.js';

/**
 * The plugins that every editor loads, whatever its toolbar preset, so that the preset never changes which HTML is
 * kept.
 */
export const FEATURES = [
  Alignment,
  AutoLink,
  Autoformat,
  BlockQuote,
  Bold,
  Code,
  CodeBlock,
  Essentials,
  FontBackgroundColorEditing,
  FontColorEditing,
  GeneralHtmlSupport,
  Heading,
  HorizontalLine,
  HtmlComment,
  Image,
  ImageCaption,
  ImageInsert,
  ImageResize,
  ImageStyle,
  ImageToolbar,
  Indent,
  IndentBlock,
  Italic,
  Link,
  LinkImage,
  List,
  ListProperties,
  Paragraph,
  PasteFromOffice,
  RemoveFormat,
  SourceEditing,
  Strikethrough,
  Subscript,
  Superscript,
  Table,
  TableCaption,
  TableToolbar,
  Underline,
  BlockDirection,
  BreaksInLinks,
  CodeLanguages,
  ContentsElement,
  DefinitionLists,
  Equations,
  InertEmbeds,
  LateFeatures,
  LeaveByTab,
  LinkBlur,
  LinkEndings,
  MarkdownPaste,
  MixedPreformatted,
  NoScript,
  NoteLinks,
  OwnCopies,
  PasteCleanup,
  PlainBoldTags,
  RubyText,
  SeparateLists,
  SoundJoins,
  StoredHtml,
  StrictAutoformat,
  TableHeaders,
  TransformedUndo,
  TypingOverObjects,
  UndoneJoins,
  UniqueIds,
  WholeTemplateTags,
  ...MEDIA_FEATURES,
];

export const FEATURE_CONFIG: EditorConfig = {
  heading: {
    options: [
      { model: 'paragraph', title: 'Paragraph', class: 'ck-heading_paragraph' },
      // By default CKEditor turns an <h1> into an <h2>.
      ...([1, 2, 3, 4, 5, 6] as const).map((level) => ({
        model: `heading${level}` as const,
        view: `h${level}`,
        title: `Heading ${level}`,
        class: `ck-heading_heading${level}`,
      })),
    ],
  },
  htmlSupport: {
    allow: [{ name: /.*/, attributes: true, classes: true, styles: true }],
    // These elements are kept when empty, because icon fonts and link targets use them, as in `<i class="icon"></i>`.
    allowEmpty: ['a', 'i', 'span'],
  },
  image: {
    insert: { integrations: ['upload', 'rteLibrary', 'assetManager', 'url'] },
    toolbar: [
      'toggleImageType',
      'imageStyle:wrapText',
      'imageStyle:breakText',
      '|',
      'toggleImageCaption',
      'imageTextAlternative',
      'linkImage',
      'imageProperties',
    ],
  },
  link: { defaultProtocol: 'https://' },
  list: {
    properties: { styles: true, startIndex: true, reversed: true },
    // This feature would add CKEditor's own classes and styles to an `<li>` whose words are all bold or coloured.
    enableListItemMarkerFormatting: false,
  },
  table: { contentToolbar: ['tableColumn', 'tableRow', 'mergeTableCells', 'toggleTableCaption'] },
};
