import { defineConfig } from "tsdown";

const shared = {
  target: "es2022",
  deps: { skipNodeModulesBundle: true },
  checks: { legacyCjs: false, pluginTimings: false },
  // A call that is marked pure is for users' bundlers to drop, and has to reach them.
  treeshake: { annotations: false },
};

/** One CommonJS file that shares no chunk with another. */
const whole = (name, source) => ({ ...shared, entry: { [name]: source }, format: "cjs", clean: false, dts: false });

export default defineConfig([
  {
    ...shared,
    entry: [
      "runtime/{index,internal}.ts",
      "{babel-plugin,cli,register,testing,text,ts-transformer}/index.ts",
      "bundler-plugin/entries/*.ts",
      "register/hooks.ts",
      "cli/launch/hooks/{preload,resolve,ts-jest,vitest}.ts",
      "testing/{chai,runners/*}.ts",
    ],
    format: ["esm", "cjs"],
    // One file for each module, so that the runtime's files import nothing of the compilers'.
    unbundle: true,
    dts: true,
  },
  // Jest takes a file in __mocks__ beside a module in place of an automatic mock, which would pass every assert.
  whole("runtime/__mocks__/internal", "runtime/internal.ts"),
  // The guard in one file, so that --automock finds nothing in it to mock.
  whole("testing/runners/jest-whole", "testing/runners/jest.ts"),
]);
