import { casesOf } from '../task.js';
import { clubs } from './clubs.js';
import { guide } from './guide.js';
import { manual } from './manual.js';
import { newsletter } from './newsletter.js';
import { notices } from './notices.js';
import { report } from './report.js';
import { verein } from './verein.js';

/** All tasks that the `eval` command runs. */
export const SHIPPED = casesOf([guide, newsletter, report, verein, ...manual, ...notices, ...clubs]);
