import { fields } from '../../protocol/checks.js';
import { Collection, type RecordFormat } from '../../storage/collection.js';
import { type Role, isRole } from '../permissions.js';

/** Any change to this record needs a new version. See docs/storage.md for the steps. */
export const ROLE_FORMAT: RecordFormat<{ role: Role }> = {
  name: 'role',
  version: 1,
  isValid: (value): value is { role: Role } => fields({ role: isRole })(value),
};

/**
 * The role that a ledger last gave to a user of this browser in one document. It lets them work while that ledger is
 * slow or down. If storage fails, the role is merely unknown.
 */
export class KnownRole {
  readonly #collection: Collection<{ role: Role }>;

  constructor(key: string) {
    this.#collection = new Collection(ROLE_FORMAT, key);
  }

  async load(userName: string): Promise<Role | undefined> {
    const loaded = await this.#collection.load([userName]).catch(() => undefined);
    return loaded?.values[0]?.role;
  }

  save(userName: string, role: Role): void {
    this.#collection.write([{ id: userName, update: () => ({ role }) }], { silently: true }).catch(() => {});
  }
}
