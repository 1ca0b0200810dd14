import { defineConfig } from "tsdown";

export default defineConfig({
  entry: [
    "runtime/{index,internal}.ts",
    "{babel-plugin,cli,register,testing,text,ts-transformer}/index.ts",
    "bundler-plugin/entries/*.ts",
    "register/hooks.ts",
    "testing/{chai,runners/*}.ts",
  ],
  format: ["esm", "cjs"],
  // One file for each module, so that the runtime's files import nothing of the compilers'.
  unbundle: true,
  target: "es2022",
  deps: { skipNodeModulesBundle: true },
  checks: { legacyCjs: false, pluginTimings: false },
  dts: true,
});
