// Two people work at the very same place. Comparing versions cannot tell there whose letter or line is whose.
import { expect } from '@open-wc/testing';
import { peopleWith, press, select, share, sync } from './support.js';

let people;
beforeEach(async () => (people = await peopleWith('')));

/** Each types their keys, and after every key both hear of the other's. */
async function typeTogether(...texts) {
  for (let at = 0; texts.some((text) => text[at]); at++) {
    people.forEach((person, nth) => press(person, texts[nth][at]));
    await sync(people);
  }
  return people[0].value;
}

describe('two carets at one place', () => {
  it('an idle caret stays before what a colleague types there', async () => {
    for (const [source, path, theirs, expected] of [
      ['<p>&nbsp;</p>', [0, 0], 'Hello', '<p>BENHello</p>'],
      ['<p>Alpha beta.</p>', [0, 6], 'very odd ', '<p>Alpha BENvery odd beta.</p>'],
      ['<p>Alpha beta.</p>', [0, 6], 'big bad ', '<p>Alpha BENbig bad beta.</p>'],
      ['<p>Alpha</p><p>beta</p>', [1, 0], 'big ', '<p>Alpha</p><p>BENbig beta</p>'],
    ]) {
      await share(people, source);
      for (const person of people) select(person, path);
      await typeTogether(theirs, '');
      expect(await typeTogether('', 'BEN')).to.equal(expected);
    }
  });

  it('a selection does not grow over a colleague’s words', async () => {
    await share(people, '<p>Alpha beta.</p>');
    select(people[0], [0, 6]);
    select(people[1], [0, 6], 4);
    await typeTogether('big bad ', '');
    expect(await typeTogether('', 'NEW')).to.equal('<p>Alpha big bad NEW.</p>');
  });

  it('texts that start alike stay whole', async () => {
    for (const [before, after, ...texts] of [
      ['', '', 'from Ada', 'from Ben'],
      ['', '', 'Today', 'Thanks'],
      ['One. Two:', '', 'ships', 'shops'],
      ['Alpha ', 'beta.', 'the ships ', 'the town '],
      ['One.', '', ' The ships', ' The town'],
    ]) {
      await share(people, `<p>${before + after || '&nbsp;'}</p>`);
      for (const person of people) select(person, [0, before.length]);
      const right = [texts, texts.toReversed()].map((order) => `<p>${before}${order.join('')}${after}</p>`);
      expect(await typeTogether(...texts)).to.be.oneOf(right);
    }
  });

  it('each goes on after their own space at a line’s end, whoever is quicker', async () => {
    // What each types before they hear of the other. Yjs orders the two by their ids, so each plays both parts.
    for (const turns of [
      [
        [' ', ' '],
        ['ab', ''],
        ['', 'cd'],
      ],
      [
        [' ab', ' '],
        ['', 'cd'],
      ],
      [
        [' ', ''],
        ['', ' '],
        ['a', 'c'],
        ['b', 'd'],
      ],
      [
        [' ', ' '],
        ['a', ''],
        [' ', 'c'],
        ['b', 'd'],
      ],
    ]) {
      const texts = [0, 1].map((nth) => turns.map((keys) => keys[nth]).join(''));
      await share(people, '<p>One.</p><p>One!</p>');
      for (const [line, pair] of [people, people.toReversed()].entries()) {
        for (const person of pair) select(person, [line, 4]);
        for (const keys of turns) {
          pair.forEach((person, nth) => [...keys[nth]].forEach((key) => press(person, key)));
          await sync(people);
        }
        const right = [texts, texts.toReversed()].map((order) => order.join(''));
        expect([...people[0].value.matchAll(/One.(.*?)<\/p>/g)][line][1]).to.be.oneOf(right);
      }
    }
  });

  it('undo takes back a key that went after its writer’s space, and leaves the colleague’s', async () => {
    await share(people, '<p>One.</p>');
    for (const person of people) select(person, [0, 4]);
    await typeTogether(' a', ' b');
    people[0].element.editor.execute('undo');
    expect(await sync(people)).to.equal('<p>One. b</p>');
  });

  it('a key stays before the writer’s space once they have moved the caret there', async () => {
    await share(people, '<p>One</p>');
    for (const person of people) select(person, [0, 3]);
    await typeTogether(' ', ' ');
    select(people[0], [0, 3]);
    expect(await typeTogether('s', '')).to.equal('<p>Ones  </p>');
  });

  it('each keeps their own new line', async () => {
    for (const [outer, tag] of [
      ['<ul>$</ul><p>End</p>', 'li'],
      ['$<p>End</p>', 'p'],
      ['$', 'p'],
    ]) {
      const htmlOf = (...lines) =>
        outer.replace('$', lines.map((line) => `<${tag}>${line}</${tag}>`).join(''));
      await share(people, htmlOf('Pears'));
      select(people[1], [0, 5]);
      await typeTogether('', '\n');
      select(people[0], [0, 5]);
      await typeTogether('\nPlums', '');
      expect(await typeTogether('', 'Cherries')).to.equal(htmlOf('Pears', 'Plums', 'Cherries'));

      await share(people, htmlOf('Pears'));
      for (const person of people) select(person, [0, 5]);
      const right = [htmlOf('Pears', 'Plums', 'Peas'), htmlOf('Pears', 'Peas', 'Plums')];
      expect(await typeTogether('\nPlums', '\nPeas')).to.be.oneOf(right);
    }
  });
});

describe('a space at a line’s edge', () => {
  /** Typing is replayed only in a text that occurs once, so the second of these has it taken in by comparison. */
  const RESTS = ['<p>End</p>', '<p>Before Row. apple pear, and after</p>'];

  const shownBy = ({ element: { editor } }) =>
    Array.from(editor.model.document.getRoot().getChild(0).getChildren(), ({ data }) => data).join('');

  for (const [nth, rest] of RESTS.entries()) {
    const how = nth ? 'compared' : 'replayed';

    it(`stays after the caret of someone who broke the line before it (${how})`, async () => {
      for (const [line, key, expected] of [
        ['Row.', '\n', '<p>Row.</p><p>NEW apple</p>'],
        ['Row.', '\v', '<p>Row.<br>NEW apple</p>'],
        ['<strong>Row.</strong>', '\n', '<p><strong>Row.</strong></p><p><strong>NEW apple</strong></p>'],
      ]) {
        await share(people, `<p>${line}</p>${rest}`);
        for (const person of people) select(person, [0, 4]);
        await typeTogether(' app', '');
        await typeTogether('', key);
        await typeTogether('le', '');
        expect(await typeTogether('', 'NEW')).to.equal(expected + rest);
      }
    });

    it(`stays before the caret when a colleague breaks the line after it (${how})`, async () => {
      for (const [key, lineBreak] of [
        ['\n', '</p><p>'],
        ['\v', '<br>'],
      ]) {
        await share(people, `<p>Row. apple</p>${rest}`);
        for (const person of people) select(person, [0, 5]);
        await typeTogether('', key);
        expect(await typeTogether('NEW', '')).to.equal(`<p>Row. NEW${lineBreak}apple</p>${rest}`);
      }
    });

    it(`is not shown again behind the words that a colleague adds (${how})`, async () => {
      await share(people, `<p>Row.</p>${rest}`);
      select(people[0], [0, 4]);
      await typeTogether(' apple ', '');
      select(people[1], [0, shownBy(people[1]).length]);
      await typeTogether('', ' ON');
      const value = await typeTogether('pear', '');
      expect(people.map(shownBy)).to.deep.equal(people.map(() => /<p>(.*?)</.exec(value)[1]));
      select(people[0], [0, shownBy(people[0]).length]);
      expect(await typeTogether(' up', '')).to.be.oneOf(
        ['pear ON', 'ON pear'].map((words) => `<p>Row. apple ${words} up</p>${rest}`),
      );
    });

    it(`goes from a line that the writer has left, once a colleague goes on after it or deletes it (${how})`, async () => {
      for (const [keys, expected] of [
        ['pear', 'Row. apple pear'],
        ['\b', 'Row. apple'],
      ]) {
        await share(people, `<p>Row. apple pie</p>${rest}`);
        select(people[0], [0, 11], 3);
        press(people[0], '\b');
        select(people[0], [1, 0]);
        select(people[1], [0, 11], 3);
        await typeTogether('', '\b' + keys);
        expect(people.map(shownBy)).to.deep.equal([expected, expected]);
      }
    });
  }
});
