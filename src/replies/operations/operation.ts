import { type Check, listOf, oneOf, text } from '../../protocol/checks.js';
import type { RteError } from '../../protocol/errors.js';
import { invalidReply } from '../../protocol/response.js';
import type { Operation } from '../../protocol/types.js';
import type { CellOfBlock } from '../../edits/document/layout.js';
import type { Side } from '../../edits/document/tree.js';
import { type ReplyEdits, type ReplyOrigin, originOf } from '../reply-edits.js';
import { cleanText } from '../text/clean-text.js';

/** Turns one operation of a response into changes. Every reader is listed in `index.ts`. */
export interface OperationReader {
  /**
   * When the operation is read. Those with no phase come first, then `words`, and then `formatting`, which
   * applies to the result of the others.
   */
  phase?: 'words' | 'formatting';
  read(fields: Fields, edits: ReplyEdits): void;
  /** Called once, after all of the reply was read. */
  finish?(edits: ReplyEdits): void;
}

/**
 * Reads and validates the fields of an operation. An invalid field throws an error that says what the field
 * should be.
 */
export class Fields {
  readonly origin: ReplyOrigin;

  constructor(
    private readonly operation: Operation,
    private readonly edits: ReplyEdits,
  ) {
    this.origin = originOf(operation);
  }

  /** Returns an `invalid-reply` error about this operation, for the caller to throw. */
  problem(text: string): RteError {
    return invalidReply(`its operation "${this.operation.type}" ${text}`);
  }

  /**
   * Returns a field without validating it. Unlike the other methods, this tells `null` from a missing field.
   */
  raw(name: string): unknown {
    return this.operation[name];
  }

  optional<Value>(name: string, check: Check, expected: string): Value | undefined {
    const value = this.operation[name] ?? undefined;
    if (value === undefined || check(value)) return value as Value | undefined;
    throw this.problem(`needs "${name}" to be ${expected}`);
  }

  required<Value>(name: string, check: Check, expected: string): Value {
    const value = this.optional<Value>(name, check, expected);
    if (value !== undefined) return value;
    throw this.problem(`needs "${name}": ${expected}`);
  }

  text(name: string): string | undefined {
    const value = this.optional<string>(name, text, 'a string');
    return value && cleanText(value);
  }

  flag(name: string): boolean | undefined {
    return this.optional(name, oneOf(true, false), 'true or false');
  }

  id(name: string): string {
    return this.required(name, text, 'an id from the request');
  }

  ids(name: string): string[] {
    return this.required(
      name,
      (value) => listOf(text)(value) && (value as string[]).length > 0,
      'a list of ids from the request',
    );
  }

  /** Returns which of the fields `after` and `before` the operation has. Throws unless it has exactly one. */
  side(): Side {
    const sides = (['after', 'before'] as const).filter((side) => this.operation[side] != null);
    if (sides.length === 1) return sides[0]!;
    throw this.problem('needs either "after" or "before"');
  }

  cell(id: string): CellOfBlock {
    const cell = this.edits.asked.layout.cells[this.edits.passage(id).block];
    if (cell) return cell;
    throw this.problem(`names "${id}", which is not in a table`);
  }
}
