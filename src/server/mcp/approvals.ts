// Lets a tool call wait until the writer approves or declines it. The answer arrives in a separate HTTP
// request.

import { randomUUID } from 'node:crypto';
import { onAbort } from '../abort.js';
import type { Caller } from '../resolver.js';

/** A request for approval. It stays open until it is answered or withdrawn. */
interface Question {
  answer: Promise<boolean>;
  withdraw: () => void;
}

/** Holds the open requests for approval: in memory, or in Redis when several instances serve one site. */
export interface QuestionBoard {
  /** Opens a question under this name, for at most `lifetime` milliseconds. */
  post(name: string, lifetime: number): Promise<Question>;
  /** Answers a question, and resolves to whether it was still open. Only the first answer counts. */
  answer(name: string, approved: boolean): Promise<boolean>;
}

function boardInMemory(): QuestionBoard {
  const open = new Map<string, (approved: boolean) => void>();
  return {
    post(name) {
      const answer = new Promise<boolean>((resolve) => open.set(name, resolve));
      return Promise.resolve({ answer, withdraw: () => void open.delete(name) });
    },
    answer(name, approved) {
      open.get(name)?.(approved);
      return Promise.resolve(open.delete(name));
    },
  };
}

/**
 * A question's name includes the tenant and the user, so that nobody else can answer it, even with its id.
 */
const nameOf = ({ tenantId, userId }: Caller, id: string) => JSON.stringify([tenantId, userId, id]);

/** The tool calls that are waiting for a writer's approval. */
export class Approvals {
  constructor(
    readonly timeout: number,
    private readonly board = boardInMemory(),
  ) {}

  /**
   * Calls `show` with a new question's id, and resolves to the writer's answer. It resolves to `undefined` if
   * no answer comes in time or the request is stopped.
   */
  async ask(caller: Caller, signal: AbortSignal, show: (id: string) => void): Promise<boolean | undefined> {
    const id = randomUUID();
    const question = await this.board.post(nameOf(caller, id), this.timeout);
    let giveUp = () => {};
    const givenUp = new Promise<undefined>((resolve) => (giveUp = () => resolve(undefined)));
    const timer = setTimeout(giveUp, this.timeout);
    const stopListening = onAbort(signal, giveUp);
    try {
      show(id);
      return await Promise.race([question.answer, givenUp]);
    } finally {
      clearTimeout(timer);
      stopListening();
      question.withdraw();
    }
  }

  answer(caller: Caller, id: string, approved: boolean): Promise<boolean> {
    return this.board.answer(nameOf(caller, id), approved);
  }
}
