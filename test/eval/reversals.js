// Edits, each with a request that reverses it. The documents are excerpts of the manuals of PostgreSQL 15 and Python 3.11,
// with their own line breaks and markup. `hard-documents.js` has their credits.

export const STORED_DOCUMENTS = new URL('fixtures/stored-documents.json', import.meta.url);
export const REVERSAL_REPLIES = new URL('fixtures/reversals.json', import.meta.url);

const reversal = (document, blocks, ...requests) => ({ document, blocks, requests });

/** `blocks` is the source of the blocks that the requests name, as `start…end`. */
export const REVERSALS = {
  code: reversal(
    'transactions',
    '<pre class="programlisting">BEGIN;\nUPDATE accounts SET balance = balance - 100.00\n    WHERE name = \'Alice\';\n-- etc…</pre>',
    'In the short example that has "-- etc etc", take 250.00 from Alice instead of 100.00',
    'In the short example that has "-- etc etc", the amount should be 100.00 again',
  ),
  unwrap: reversal(
    'transactions',
    '<div class="note">…</div>',
    'Take the note out of its box. Keep its heading and its text.',
    'Put the heading "Note" and the paragraph below it back into a div with the class "note"',
  ),
  wrap: reversal(
    'transactions',
    '<p>\n    If, partway…</p>',
    'Put the paragraph that starts "If, partway" into a div with the class "tip"',
    'Remove the tip box, but keep the paragraph that is in it',
  ),
  move: reversal(
    'transactions',
    '<p>\n    <span class="productname">PostgreSQL</span> actually treats…</div>',
    'Move the note box above the paragraph that starts "PostgreSQL actually treats"',
    'Move the note box back below the paragraph that starts "PostgreSQL actually treats"',
  ),
  row: reversal(
    'gin',
    '<table …</table>',
    'Add the operator "<> (anyarray,anyarray)" as the last one of array_ops',
    'Remove the row with "<> (anyarray,anyarray)" again',
  ),
  header: reversal(
    'gin',
    '<table …</table>',
    'Make the header row of the table an ordinary row',
    'Make the first row of the table a header row again',
  ),
  centre: reversal(
    'gin',
    '<p class="title">…</p>',
    'Centre the title of the table',
    'The title of the table should no longer be centred',
  ),
  box: reversal(
    'getpass',
    '<p>Return the “login name”…</p>',
    'Below "Return the login name of the user", add a note like the existing one that says: The name can be forged.',
    'Delete the note that says the name can be forged',
  ),
  colour: reversal(
    'getpass',
    '<p>In general, this…</p>',
    'Colour the words "should be preferred" green',
    'Take the green colour off "should be preferred"',
  ),
  definition: reversal(
    'getpass',
    '<dl class="py exception">…</dl>',
    'In the same list as GetPassWarning, add the term "GetPassError" with the definition "Raised when no terminal is found."',
    'Remove the term GetPassError and its definition',
  ),
};
