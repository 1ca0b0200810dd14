import { defineConfig } from "tsdown";

const shared = {
  target: "es2022",
  deps: { skipNodeModulesBundle: true },
  checks: { legacyCjs: false, pluginTimings: false },
  // A call that is marked pure is for users' bundlers to drop, and has to reach them.
  treeshake: { annotations: false },
  root: ".",
  dts: true,
};

/** What runs in the user's program. */
const RUNTIME = ["runtime/{index,internal}.ts", "testing/{index,chai,runners/*}.ts"];

/** What release and observed builds need stands apart, with its imports, for bundlers that leave out only whole files. */
const RUNTIME_CHUNKS = {
  groups: [
    { name: "release", test: /[\\/]violated\.ts$/, priority: 1 },
    { name: "observed", test: /[\\/]observed?(-site)?\.ts$/ },
  ],
};

const TOOLS = [
  "{babel-plugin,cli,register,text,ts-transformer}/index.ts",
  "bundler-plugin/entries/*.ts",
  "register/{start,hooks,thread-hooks}.ts",
  "cli/launch/hooks/{preload,resolve,ts-jest,vitest}.ts",
  // These are loaded at their first use.
  "{text,ts-transformer}/transform.ts",
];

/** What a host needs to read its settings and to ask the cache, and what it needs to transform a file. */
const LIGHT =
  /[\\/](config|runtime|core[\\/]settings|core[\\/](load\.ts|diagnostics[\\/](problems|define|catalogue[\\/](?!source)))|text[\\/](cached|store|eviction|source-maps|source-map-comment|runtime-path)\.ts)/;
const CORE = /[\\/]core[\\/]/;

const inProject = (pattern) => (id) => !/\.d\.[cm]?ts$/.test(id) && pattern.test(id.slice(import.meta.dirname.length));

const chunksIn = (folder, codeSplitting) => (options, format) => ({
  ...options,
  chunkFileNames: `${folder}/[name]-[hash].${format === "cjs" ? "cjs" : "mjs"}`,
  codeSplitting,
});

/** One CommonJS file that shares no chunk with another. */
const whole = (name, source) => ({ ...shared, entry: { [name]: source }, format: "cjs", clean: false, dts: false });

export default defineConfig([
  // Node takes about as long to load a small file as a large one, so there are few.
  {
    ...shared,
    entry: RUNTIME,
    format: ["esm", "cjs"],
    outputOptions: chunksIn("runtime/chunks", RUNTIME_CHUNKS),
  },
  {
    ...shared,
    entry: TOOLS,
    format: ["esm", "cjs"],
    treeshake: { moduleSideEffects: false },
    outputOptions: chunksIn("chunks", {
      groups: [
        { name: "light", test: inProject(LIGHT) },
        { name: "core", test: inProject(CORE) },
      ],
      includeDependenciesRecursively: false,
    }),
  },
  // Jest takes a file in __mocks__ beside a module in place of an automatic mock, which would pass every assert.
  whole("runtime/__mocks__/internal", "runtime/internal.ts"),
  // The guard in one file, so that --automock finds nothing in it to mock.
  whole("testing/runners/jest-whole", "testing/runners/jest.ts"),
]);
