import assert from 'node:assert/strict';
import { it } from 'node:test';
import { Reply } from '../../../src/prompts/readers/reply.ts';
import { toRequestFields } from '../../../src/server/request-fields.ts';

export const numbered = (texts) => texts.map((text, at) => ({ id: `s${at + 1}`, text }));

/** Reads a reply that arrives in `pieces`. Gives what was shown, and the response or the error's code. */
export function read(pieces, request, output = 'edit') {
  let shown = '';
  const reply = new Reply(
    toRequestFields(request),
    { output, withStructure: 'contract' in request },
    (text) => (shown += text),
  );
  for (const piece of pieces) reply.push(piece);
  try {
    const response = reply.finish('stop');
    delete response.finishReason;
    return { shown, response };
  } catch (error) {
    if (error.name !== 'RteError') throw error;
    return { shown, response: error.code };
  }
}

/** Each case is `[reply, response, shown?, request?]`, and is read whole and a character at a time. */
export function checkReplies(cases, usualRequest, output) {
  for (const [name, [reply, response, shown, request = usualRequest]] of Object.entries(cases)) {
    it(name, () => {
      const whole = read([reply], request, output);
      assert.deepEqual(whole.response, response);
      if (shown !== undefined) assert.equal(whole.shown, shown);
      assert.deepEqual(read(reply.split(''), request, output), whole);
    });
  }
}
