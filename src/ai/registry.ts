import { OPERATIONS } from '../replies/operations/index.js';
import { RteError, invalidArgument } from '../protocol/errors.js';
import { isMenuMode } from '../protocol/modes/index.js';
import { TARGETS } from '../protocol/operations.js';
import type { Action, DialogMode } from '../protocol/types.js';
import type { AiOptions, OperationHandler } from './host.js';

function titled<Item extends Action | DialogMode>(item: Item, method: string): Item {
  if (typeof item?.id !== 'string' || !item.id)
    throw invalidArgument(`${method}() needs an "id" that is a string.`);
  return { ...item, title: item.title ?? item.id };
}

/**
 * A registered item replaces the listed item with the same id, at the same position. Other registered items come last.
 */
function merged<Item extends { id: string }>(listed: readonly Item[], registered: Map<string, Item>): Item[] {
  return [...new Map([...listed.map((item) => [item.id, item] as const), ...registered]).values()];
}

/** The actions, dialog modes and operation handlers: those in the options, and those registered since. */
export class Registry {
  readonly #actions = new Map<string, Action>();
  readonly #modes = new Map<string, DialogMode>();
  readonly #handlers = new Map<string, OperationHandler>();

  constructor(private readonly options: AiOptions) {}

  get actions(): Action[] {
    return merged(this.options.aiToolkitActions, this.#actions);
  }

  get modes(): DialogMode[] {
    return merged(this.options.aiToolkitDialogModes, this.#modes);
  }

  get operationTypes(): string[] {
    const custom = [...Object.keys(this.options.aiToolkitOperationHandlers), ...this.#handlers.keys()];
    return [...new Set([...OPERATIONS, ...custom])];
  }

  addAction(action: Action): void {
    const checked = titled(action, 'registerAction');
    if (checked.target && !TARGETS.includes(checked.target)) {
      throw invalidArgument(`"${checked.target}" is no target. Use one of ${TARGETS.join(', ')}.`);
    }
    this.#actions.set(checked.id, checked);
  }

  addMode(mode: DialogMode): void {
    const checked = titled(mode, 'registerDialogMode');
    this.#modes.set(checked.id, checked);
  }

  addHandler(type: string, handler: OperationHandler): void {
    if (typeof type !== 'string' || !type || typeof handler !== 'function') {
      throw invalidArgument('registerOperationHandler() needs an operation type and a function.');
    }
    this.#handlers.set(type, handler);
  }

  handlerFor(type: string): OperationHandler | undefined {
    const listed = this.options.aiToolkitOperationHandlers as Record<string, OperationHandler>;
    return this.#handlers.get(type) ?? (Object.hasOwn(listed, type) ? listed[type] : undefined);
  }

  /** Finds an action by id. Dialog modes count as actions, and so do built-in modes that the page's lists leave out. */
  find(id: string): Action | undefined {
    const listed = [...this.actions, ...this.modes].find((item) => item.id === id);
    return listed ?? (isMenuMode(id) ? { id, title: id } : undefined);
  }

  action(id: string): Action {
    const action = this.find(id);
    if (action) return action;
    const known = this.actions.map((item) => item.id).join(', ');
    throw new RteError('unknown-action', `There is no action "${id}". Register it, or use one of: ${known}.`);
  }
}
