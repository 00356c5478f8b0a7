// Installs in one go what the tests would otherwise install one by one, as each finds it missing.
import { need, programs } from '../support/programs.mjs';

need(...Object.values(programs).filter(({ platform = process.platform }) => platform === process.platform));
