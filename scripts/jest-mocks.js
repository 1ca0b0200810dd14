// A Rolldown plugin that protects the runtime from Jest's `automock` option. An automatic mock of the runtime would let
// every assert pass, and would switch off the guard of `assertsite/jest`.
//
// Jest prefers a file in a `__mocks__` folder beside a module to an automatic mock. For `a.cjs`, this plugin writes a
// `__mocks__/a.cjs` that returns the real module. Jest 26 and later provide `@jest/globals` without an install.
import { posix } from "node:path";

/** `isProtected` is given each of Rolldown's output chunks. */
export const jestMocks = (isProtected) => ({
  name: "jest-mocks",
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle)) {
      if (!chunk.fileName.endsWith(".cjs") || !isProtected(chunk)) continue;
      const { dir, base } = posix.parse(chunk.fileName);
      const source = `module.exports = require("@jest/globals").jest.requireActual("../${base}");\n`;
      this.emitFile({ type: "asset", fileName: posix.join(dir, "__mocks__", base), source });
    }
  },
});
