// `npm test` loads this into each Node process. V8 counts on spare cores for its compiler and its garbage collector,
// and a test run leaves none. With these flags the linter and the Node tests take 12 to 20% less processor time.
const { setFlagsFromString } = process.getBuiltinModule('node:v8');

const FLAGS = [
  '--no-parallel-scavenge --heap-growing-percent=300',
  '--no-turbo-inlining --interrupt-budget=400000',
  '--no-wasm-tier-up --no-wasm-dynamic-tiering',
];

// Later versions lack some of them.
if (process.versions.node.startsWith('20.')) FLAGS.forEach(setFlagsFromString);

// npm's four threads for files mostly wait for each other. With one, an install takes a quarter less processor time.
const [, program, command] = process.argv;
if (/\bnpm(?:-cli\.js)?$/.test(program) && ['ci', 'install', 'pack'].includes(command))
  process.env.UV_THREADPOOL_SIZE ??= '1';
