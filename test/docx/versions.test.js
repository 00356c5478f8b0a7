import { expect } from '@open-wc/testing';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { caretAt, editorWith, load, suggest, type, until } from '../support/editor.js';

function canvasWith(width, height, draw) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  draw(canvas.getContext('2d'));
  return canvas;
}

/** A picture with one colour on the left and another on the right. */
const halves = (left, right, size = 120) =>
  canvasWith(2 * size, size, (context) =>
    [left, right].forEach((fillStyle, at) =>
      Object.assign(context, { fillStyle }).fillRect(at * size, 0, size, size),
    ),
  );
const bytesOf = (uri) => Uint8Array.from(atob(uri.split(',')[1]), (char) => char.charCodeAt(0));
const said = (suggestions) =>
  suggestions.map(({ original, text, summary }) => summary ?? `${original} → ${text}`);

/** An editor's export, and a function that gives it back with other text and pictures. */
async function sent(element) {
  const parts = unzipSync(
    new Uint8Array(await (await element.exportDocx({ review: true, download: false })).arrayBuffer()),
  );
  return (edit = (xml) => xml, pictures = []) => {
    const media = Object.keys(parts)
      .filter((name) => name.includes('media/'))
      .slice(0, pictures.length);
    const xml = strToU8(edit(strFromU8(parts['word/document.xml'])));
    return zipSync(
      {
        ...parts,
        'word/document.xml': xml,
        ...Object.fromEntries(media.map((name, at) => [name, pictures[at]])),
      },
      { level: 0 },
    );
  };
}

describe('a Word file that comes back', () => {
  let element;
  beforeEach(async () => (element = await editorWith('', { userName: 'Writer' })));
  const review = async (file, into = element) => {
    const { suggestions, warnings } = await into.importDocx(file, { as: 'review' });
    expect(warnings).to.deep.equal([]);
    return said(suggestions);
  };

  it('brings back neither a typed sentence, nor a rejected suggestion or resolved comment, in any editor of the document', async () => {
    element.aiToolkitPersistenceKey = `word ${Math.random()}`;
    await load(element, '<p>An old roof leaks on the left.</p>');
    const [suggestion] = await suggest(element, 'An older roof leaks on the left.');
    const comment = element.review.addComment({ quote: 'leaks', text: 'Where?' });
    const back = await sent(element);
    element.review.rejectSuggestion(suggestion.id);
    element.review.acceptSuggestion(comment.id);
    element.editor.model.change((writer) =>
      writer.insertText(' Call a roofer.', element.editor.model.document.getRoot().getChild(0), 'end'),
    );
    expect(await review(back())).to.deep.equal([]);

    const other = await editorWith(element.value, {
      aiToolkitPersistenceKey: element.aiToolkitPersistenceKey,
    });
    await until(() => other.review.getSuggestions('rejected').length);
    expect(
      await review(
        back((xml) => xml.replace('left', 'right')),
        other,
      ),
    ).to.deep.equal(['left → right']);
    other.review.acceptAll();
    expect(other.value).to.equal('<p>An old roof leaks on the right. Call a roofer.</p>');
  });

  it('brings the fix of a word that live checking has underlined', async () => {
    const liveCheck = ({ segments }) => ({
      segments: segments.map(({ id, text }) => ({ id, text: text.replace('teh', 'the') })),
    });
    const checked = await editorWith('<p>Mend teh roof</p>', { liveCheck });
    caretAt(checked, 'roof');
    await type('.');
    await until(() => checked.review.getSuggestions().length);
    expect(
      await review(
        (await sent(checked))((xml) => xml.replace('teh', 'the')),
        checked,
      ),
    ).to.deep.equal(['teh → the']);
    expect(checked.review.getSuggestions().map(({ origin }) => origin)).to.deep.equal(['file']);
  });

  it('suggests a swapped or cropped picture, but not a compressed one, and keeps the markup', async () => {
    const old = halves('red', 'blue').toDataURL();
    const html = (src) =>
      `<figure class="image wide"><a href="/big"><img src="${src}" alt="Roof"></a><figcaption>May</figcaption></figure>`;
    await load(element, html(old));
    const back = await sent(element);
    expect(
      await review(back(undefined, [bytesOf(halves('red', 'blue', 90).toDataURL('image/jpeg', 0.7))])),
    ).to.deep.equal([]);

    const next = halves('red', 'green').toDataURL();
    const swapped = back(undefined, [bytesOf(next)]);
    expect(await review(swapped)).to.deep.equal(['Replace the image']);
    await review(swapped);
    await review((await sent(element))());
    expect(element.review.getSuggestions()).to.have.length(1);
    element.review.acceptAll();
    expect(element.value).to.equal(html(next));
    expect([await review(swapped), await review(back())], 'neither picture is new now').to.deep.equal([
      [],
      [],
    ]);

    await load(element, `<p>See <img src="${old}" alt="Roof"> here.</p>`);
    const cropped = (await sent(element))((xml) => xml.replace('<a:srcRect/>', '<a:srcRect l="50000"/>'));
    expect(await review(cropped)).to.deep.equal(['Replace the image']);
    element.review.acceptAll();
    const picture = await createImageBitmap(
      new Blob([bytesOf(/^<p>See <img src="([^"]*)" alt="Roof"> here/.exec(element.value)[1])]),
    );
    const pixel = canvasWith(1, 1, (context) => context.drawImage(picture, 0, 0))
      .getContext('2d')
      .getImageData(0, 0, 1, 1);
    expect([picture.width, picture.height, ...pixel.data]).to.deep.equal([120, 120, 0, 0, 255, 255]);
  });

  it('opens with photos that are too large to embed, which it scales down', async () => {
    await load(
      element,
      ['red', 'green', 'blue']
        .map((colour) => `<p><img src="${halves(colour, 'white').toDataURL()}" alt="${colour}"></p>`)
        .join(''),
    );
    const photos = ['red', 'green', 'blue'].map((colour) => {
      // A decoder ignores what follows the end of a JPEG.
      const photo = new Uint8Array(3_500_000);
      photo.set(bytesOf(halves(colour, 'white', 1100).toDataURL('image/jpeg')));
      return photo;
    });
    const { warnings } = await element.importDocx((await sent(element))(undefined, photos));
    expect(warnings[0].code).to.equal('image-scaled-down');
    expect(element.value.match(/<img src="data:image\/jpeg/g)).to.have.length(3);
  });
});
