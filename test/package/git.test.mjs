// Against the build that an install from git makes.
import { describe } from 'node:test';
import { projectFromGit } from './from-git.mjs';
import { testInstalled } from './installed.mjs';

const project = await projectFromGit();

describe('installed from a git+file:// URL', () => testInstalled(project));
