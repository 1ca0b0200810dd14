// How the package is built. scripts/entry-points.js says how to add an entry point.
//
// - The runtime runs in users' programs. It is built both as ES modules, for browsers and bundlers, and as CommonJS.
// - The tools (plugins, hooks and the command line) are built once, as CommonJS, with a small wrapper for `import`.
//   CommonJS is the format that every supported Node can load synchronously, at the first use of a module.
import { relative, sep } from "node:path";
import { defineConfig } from "tsdown";
import { entryPoints } from "./scripts/entry-points.js";
import { esmWrappers } from "./scripts/esm-wrappers.js";
import { jestMocks } from "./scripts/jest-mocks.js";

const isRuntime = ({ name }) => /^(runtime|testing)\//.test(name);
const isImported = ({ loadedWith }) => loadedWith === "import";
const hasTypes = (entry) => entry.hasTypes;
const runtime = entryPoints.filter(isRuntime);
const tools = entryPoints.filter((entry) => !isRuntime(entry));

const sourcesOf = (entries) => Object.fromEntries(entries.map(({ name }) => [name, `${name}.ts`]));

const common = {
  target: "es2022",
  deps: { skipNodeModulesBundle: true },
  checks: { legacyCjs: false, pluginTimings: false },
  // A call that is marked as pure is for users' bundlers to remove, so it has to reach them.
  treeshake: { annotations: false },
  root: ".",
  dts: true,
};

/**
 * Node takes about as long to load a small file as a large one, so the runtime has few files. What release builds and
 * observed builds need has its own file, because some bundlers can leave out only whole files.
 */
const runtimeOutput = (extension) => ({
  chunkFileNames: `runtime/chunks/[name]-[hash].${extension}`,
  codeSplitting: {
    groups: [
      { name: "release", test: /[\\/]violated\.ts$/, priority: 1 },
      { name: "observed", test: /[\\/]observed?(-site)?\.ts$/ },
    ],
  },
});

const sourcePathOf = (id) => relative(import.meta.dirname, id).replaceAll(sep, "/");

/** An entry point stays in its own file, since loading it may have an effect. */
function isNeededAtStartup(path) {
  return /^(config|register|runtime)\//.test(path) && !tools.some(({ name }) => path === `${name}.ts`);
}

/**
 * A hundred small modules take longer to load than a cache hit takes, so most of the tools' code is in two files.
 * `startup` has what an integration needs to read the settings and the cache, and `core` has what a cache miss needs.
 *
 * Rolldown adds to a group all that its modules import, unless a group of higher priority has taken it. So `startup`
 * imports no other file, `core` imports only `startup`, and the files cannot form a cycle.
 */
const TOOL_GROUPS = [
  { name: "startup", test: (id) => isNeededAtStartup(sourcePathOf(id)), priority: 2 },
  { name: "core", test: (id) => sourcePathOf(id) === "core/pipeline.ts", priority: 1 },
];

/** Editors read the documentation comments from the type declarations, so the code does not need them. */
const CODE_COMMENTS = { jsdoc: false };

/** tsdown builds a CommonJS bundle twice: once for the code, and once for the type declarations. */
const commonJsOutput =
  (codeOptions) =>
  (options, _format, { cjsDts: isTypes }) =>
    isTypes
      ? { ...options, chunkFileNames: "types/[name]-[hash].cjs" }
      : { ...options, ...codeOptions, comments: CODE_COMMENTS };

export default defineConfig([
  {
    ...common,
    entry: sourcesOf(runtime),
    format: "esm",
    dts: false,
    outputOptions: { ...runtimeOutput("mjs"), comments: CODE_COMMENTS },
  },
  {
    ...common,
    entry: sourcesOf(runtime),
    format: "cjs",
    // The other entry points are what users import themselves, so users decide whether those are mocked.
    plugins: [jestMocks(({ isEntry, name }) => !isEntry || name === "runtime/internal")],
    outputOptions: commonJsOutput(runtimeOutput("cjs")),
  },
  {
    ...common,
    entry: sourcesOf(tools),
    format: "cjs",
    dts: { entry: Object.values(sourcesOf(tools.filter(hasTypes))) },
    treeshake: { moduleSideEffects: false },
    plugins: [esmWrappers(tools.filter(isImported).map(({ name }) => name))],
    outputOptions: commonJsOutput({
      chunkFileNames: "chunks/[name]-[hash].cjs",
      codeSplitting: { groups: TOOL_GROUPS },
    }),
  },
  // The declarations for `import`. Even the wrappers need their own: under TypeScript's `node16` setting, CommonJS
  // declarations cannot import the types of a package that is only an ES module, such as Vite.
  {
    ...common,
    entry: sourcesOf(entryPoints.filter(hasTypes)),
    format: "esm",
    dts: { emitDtsOnly: true },
    outputOptions: { chunkFileNames: "types/[name]-[hash].mjs" },
  },
]);
