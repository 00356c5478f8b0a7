// Angular squeezes every chunk with Brotli at its slowest, only to print an estimate of its size. That is most of a
// build whose other steps are cached, and it has no option against it. The files that it writes stay the same.
const zlib = process.getBuiltinModule('node:zlib');

const { brotliCompress } = zlib;
const quickest = { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 0 } };
zlib.brotliCompress = (contents, done) => brotliCompress(contents, quickest, done);
