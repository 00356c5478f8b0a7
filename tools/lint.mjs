// Checks the types and runs ESLint, on one TypeScript program. Working out the types is most of either job.
import { ESLint } from 'eslint';
import ts from 'typescript';

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options, fileNames, errors } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const host = ts.createCompilerHost(options, true);
// As tsc does. Most lines of the packages' declarations are comments.
host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
const program = ts.createProgram(fileNames, { ...options, declaration: false }, host);
const typeErrors = [...errors, ...ts.getPreEmitDiagnostics(program)];
process.stdout.write(ts.formatDiagnostics(typeErrors, host));

const eslint = new ESLint({
  overrideConfig: {
    files: ['src/**/*.ts'],
    languageOptions: { parserOptions: { project: false, programs: [program] } },
  },
});
const results = await eslint.lintFiles('.');
process.stdout.write(await (await eslint.loadFormatter()).format(results));

if (typeErrors.length || results.some(({ messages }) => messages.length)) process.exitCode = 1;
