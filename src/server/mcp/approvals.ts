import { randomUUID } from 'node:crypto';
import { onAbort } from '../abort.js';
import type { Caller } from '../resolver.js';

/** A question that is open until it is answered or withdrawn. */
interface Question {
  answer: Promise<boolean>;
  withdraw: () => void;
}

/** Where questions wait for their answers. */
export interface QuestionBoard {
  post(name: string, lifetime: number): Promise<Question>;
  /** Whether such a question was open. Only the first answer counts. */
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

/** With the caller in its name, nobody else can reach a question. */
const nameOf = ({ tenantId, userId }: Caller, id: string) => JSON.stringify([tenantId, userId, id]);

/** Tool calls that wait for their writer's yes or no. */
export class Approvals {
  constructor(
    readonly timeout: number,
    private readonly board = boardInMemory(),
  ) {}

  /** `undefined`: no answer came in time, or the request was stopped. */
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
