// Reads the bytes of a Word file into the model in `model.ts`: its text, notes, comments and pictures.

import { OBJECT, textOf } from '../../edits/document/block.js';
import type { Work } from '../../edits/work.js';
import { stampIn } from '../version/stamp.js';
import { boundDataIn } from './bound-data.js';
import { commentDatesIn } from './dates.js';
import { withContents } from './contents.js';
import { pictureTypeOf } from './drawings.js';
import { Links } from './links.js';
import {
  type Block,
  type Paragraph,
  type ParagraphPiece,
  type WordComment,
  type WordFile,
  isTable,
  paragraphsIn,
  plainTextOf,
} from './model.js';
import { NOTE_KINDS, NoteReader, returnComments } from './notes.js';
import { Package, type Relation, type Relations, partsOfType } from './package.js';
import { checkMargins } from './page-layout.js';
import type { PictureEdit } from './picture-edits.js';
import { MOST, damaged, inMegabytes, tooLarge } from './refusals.js';
import { Story, type ReadingContext, cleaned, attributionOf } from './story.js';
import { Styles } from './styles.js';
import { SymbolFonts } from './symbol-fonts.js';
import { Warnings } from './warnings.js';
import { type Xml, childOf, childrenOf, isTrue } from './xml.js';

/** The bytes of a picture, and every place in the text that shows it with the same edit. */
export interface PictureFile {
  part: string;
  name: string;
  type: string;
  bytes: Uint8Array;
  edit?: PictureEdit;
  pieces: ParagraphPiece[];
}

/** A parsed part of the package, with its relationships. */
interface XmlPart {
  xml: Xml | undefined;
  relations: Relations;
}

/**
 * Joins consecutive lines of code into one block. In Word, each line is usually a paragraph with no space below. A
 * code paragraph that contains line breaks is a whole block already, and is left alone.
 */
function withWholeCode(blocks: Block[]): Block[] {
  const isLine = (block: Block | undefined): block is Paragraph =>
    !!block && !isTable(block) && !!block.role.isTight && !block.was && !textOf(block.pieces).includes('\n');
  const [result, lines] = [[] as Block[], blocks.map(isLine)];
  blocks.forEach((block, at) => {
    if (!lines[at] || !lines[at - 1]) return result.push(block);
    const [open, { pieces, inserted, deleted }] = [result.at(-1) as Paragraph, block as Paragraph];
    open.pieces.push({ text: '\n', look: {}, inserted: open.inserted, deleted: open.deleted });
    for (const piece of pieces) open.pieces.push(piece);
    Object.assign(open, { inserted, deleted });
  });
  return result;
}

/**
 * Reads the comments. `threads` is the `commentsExtended` part, which says which are replies and which are resolved.
 */
function remarksIn(
  { xml, relations }: XmlPart,
  threads: Xml | undefined,
  dates: ReturnType<typeof commentDatesIn>,
  around: ReadingContext,
): WordComment[] {
  const comments = childrenOf(xml, 'comment');
  // `commentsExtended` refers to a comment by the id of one of the comment's paragraphs.
  const ids = new Map(
    comments.flatMap((comment) =>
      childrenOf(comment, 'p').map((each) => [each.attributes['w14:paraId'], comment.attributes.id] as const),
    ),
  );
  const idOf = (paragraph: string | undefined) => paragraph && ids.get(paragraph);
  const facts = new Map(
    threads?.children.map(({ attributes }) => [idOf(attributes['w14:paraId']), attributes]),
  );
  const datesUtc = new Map([...dates].map(([paragraph, date]) => [idOf(paragraph), date]));
  return comments.map(({ attributes: { id = '', author, initials = '', date }, children }) => {
    const lines = Array.from(paragraphsIn(new Story(relations, around).blocksIn(children)), ({ pieces }) =>
      plainTextOf(pieces.filter(({ deleted }) => !deleted)).replaceAll(OBJECT, ''),
    );
    return {
      id,
      ...attributionOf(author, date, datesUtc.get(id)),
      initials,
      text: lines.join('\n').trim(),
      parent: idOf(facts.get(id)?.['w14:paraIdParent']),
      isResolved: isTrue(facts.get(id)?.['w14:done']),
    };
  });
}

/**
 * Reads the bytes of each picture once. A picture that is missing, or that browsers cannot show, is replaced by its
 * alt text.
 */
function* picturesIn(blocks: Block[], parts: Package, warnings: Warnings): Work<PictureFile[]> {
  const files = new Map<string, PictureFile | undefined>();
  const read = new Map<string, Uint8Array>();
  let shown = 0;
  for (const { pieces } of paragraphsIn(blocks))
    for (const piece of pieces) {
      if (!piece.picture) continue;
      const { part: source, alt, edit } = piece.picture;
      const name = source.replace(/.*\//s, '');
      // Two crops of one file are two pictures.
      const part = (piece.picture.part = edit ? `${source} ${JSON.stringify(edit)}` : source);
      if (!files.has(part) && parts.has(source)) {
        if (!read.has(source)) read.set(source, yield* parts.bytes(source));
        const bytes = read.get(source)!;
        const type = pictureTypeOf(bytes);
        files.set(part, type ? { part, name, type, bytes, edit, pieces: [] } : undefined);
      }
      const file = files.get(part);
      // Each use counts towards the limit, because the HTML may repeat a picture's data for every use.
      if ((shown += file?.bytes.length ?? 0) > MOST.bytes)
        throw tooLarge(`shows more than ${inMegabytes(MOST.bytes)} of pictures`);
      if (file) file.pieces.push(piece);
      else {
        warnings.add(files.has(part) ? 'picture' : 'linkedPicture', alt || name);
        Object.assign(piece, { text: cleaned(alt), picture: undefined });
      }
    }
  return [...files.values()].filter((file) => !!file);
}

export function* readDocx(
  bytes: Uint8Array,
  warnings: Warnings,
  onProgress?: (fraction: number) => void,
): Work<WordFile & { pictures: PictureFile[] }> {
  const parts = new Package(bytes);
  const outermost = yield* parts.relationsOf();
  const main = parts.mainPartIn(outermost);
  const relations = yield* parts.relationsOf(main);
  const xmlOf = (type: string) => parts.xml(partsOfType(relations, type)[0]);
  function* partOf(type: string): Work<XmlPart> {
    const [name] = partsOfType(relations, type);
    return {
      xml: yield* parts.xml(name),
      relations: name ? yield* parts.relationsOf(name) : new Map<string, Relation>(),
    };
  }

  const notes = new NoteReader(yield* xmlOf('settings'), warnings);
  for (const kind of NOTE_KINDS) notes.add(kind, yield* partOf(`${kind}s`));
  const [styleList, numbering] = [yield* xmlOf('styles'), yield* xmlOf('numbering')];
  const fontTable = yield* xmlOf('fontTable');
  const properties = ['core-properties', 'extended-properties'].flatMap((type) =>
    partsOfType(outermost, type),
  );
  const bound = yield* boundDataIn(parts, [...properties, ...partsOfType(relations, 'customXml')]);
  const surroundings = (told: Warnings): ReadingContext => ({
    styles: new Styles(styleList, numbering, told),
    fonts: new SymbolFonts(fontTable, told),
    bound,
    links: new Links(told),
    warnings: told,
    noteAt: (reference, tracked) => notes.noteAt(reference, tracked),
  });
  const around = surroundings(warnings);

  // Each block is read as soon as it is parsed, so the whole body is never in memory as XML.
  const [body, blocks] = [new Story(relations, around), [] as Block[]];
  const take = (element: Xml, { name }: Xml) => {
    if (name !== 'body') return false;
    notes.noteSection(element);
    body.blocksIn([element], {}, blocks);
    return true;
  };
  const root = yield* parts.xml(main, take, onProgress);
  if (!childOf(root, 'body')) throw damaged('its main part holds no text');
  yield* notes.appendTo(blocks, around, withWholeCode);

  yield* checkMargins(parts, relations, warnings);
  const about = yield* parts.xml(partsOfType(outermost, 'core-properties')[0]);
  const program = yield* parts.xml(partsOfType(outermost, 'extended-properties')[0]);
  const fact = (name: string) => childOf(about, `other:${name}`)?.text.trim();
  // Comments are imported as plain text, so warnings about their formatting are discarded.
  const inComments = surroundings(new Warnings());
  const dates = commentDatesIn(yield* xmlOf('commentsIds'), yield* xmlOf('commentsExtensible'));
  const remarks = remarksIn(yield* partOf('comments'), yield* xmlOf('commentsExtended'), dates, inComments);
  returnComments(blocks, remarks);
  return {
    blocks: withWholeCode(withContents(blocks)),
    remarks,
    targets: around.links.targets,
    isFromLibreOffice: /LibreOffice|Collabora/.test(
      childOf(program, 'other:Application')?.text ?? childOf(program, 'Application')?.text ?? '',
    ),
    saved: attributionOf(fact('lastModifiedBy'), fact('modified')),
    stamp: stampIn(
      yield* parts.xml(
        ['custom-properties', 'customProperties'].flatMap((type) => partsOfType(outermost, type))[0],
      ),
    ),
    pictures: yield* picturesIn(blocks, parts, warnings),
  };
}
