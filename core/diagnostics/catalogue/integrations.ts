// The warnings and errors about how the Babel plugin, the TypeScript transformer or a bundler plugin is set up.
import { defineDiagnostic } from "../define.ts";

const ASSERTS_STAY = "the asserts of this file stay in the release build";
const NO_SITES = "their asserts get no call sites and stay in the release build";

export const unreachableSource = defineDiagnostic(
  {
    code: "unreachable-source",
    severity: "warning",
    summary: "The build tool does not let assertsite transform a file, so its asserts stay in the release build.",
    fixes: ["Change the set-up as the message says.", "Move the asserts into a JavaScript or TypeScript file."],
  },
  {
    component: () =>
      `${ASSERTS_STAY}: this bundler lets only one plugin load a file, and a component needs its framework's plugin. ` +
      "Move the asserts into a JavaScript or TypeScript file.",
    stdin: () =>
      `${ASSERTS_STAY}: esbuild does not pass stdin to plugins. ` +
      "Put the code in a file, or pass it through assertsite/transform first.",
    importedAsText: () =>
      `${ASSERTS_STAY}: the file is imported as text, and Bun does not tell a plugin whether it is also run. ` +
      'If nothing runs the file, list it in the "exclude" option.',
    angular: () =>
      `Angular's compiler reads TypeScript files before any plugin sees them, so ${NO_SITES}. ` +
      "Use ts-patch instead of this plugin: see Angular in docs/setup/frameworks.md.",
    analog: () =>
      `Analog compiles the files of its tsconfig from disk, so ${NO_SITES}. ` +
      "Give Analog's plugin the option fastCompile: true.",
  },
);

export const movedSites = defineDiagnostic(
  {
    code: "moved-sites",
    severity: "warning",
    summary: "Another tool changed a file before assertsite saw it, so failures would report the wrong lines.",
    fixes: ["Make assertsite run before the other tool."],
  },
  {
    byLoader: (file: string) =>
      `another loader has changed ${file} before assertsite saw it, so its call sites have the wrong lines. ` +
      'Make assertsite\'s loader run first, with enforce: "pre".',
    byRollupTypeScript: () =>
      "@rollup/plugin-typescript compiles files before any plugin sees them, so call sites would have the lines of its output. " +
      'Remove the assertsite plugin, and give @rollup/plugin-typescript transformers: { before: [createTransformer()] } from "assertsite/ts-transformer".',
  },
);

export const pluginOrder = defineDiagnostic(
  {
    code: "plugin-order",
    severity: "error",
    summary: "Another Babel plugin or TypeScript transformer changed a file's asserts before assertsite ran.",
    fixes: ["Put assertsite first in the list of plugins or transformers."],
  },
  {
    inBabel: () => "another plugin has changed the asserts in this file. Put assertsite before that plugin.",
    inTypeScript: () => "another transformer has changed the asserts in this file. Put assertsite first in the list.",
  },
);

export const integrationSetup = defineDiagnostic(
  {
    code: "integration-setup",
    severity: "error",
    summary: "An integration is called or configured in a way that cannot work.",
    fixes: ["Change the call or the configuration as the message says."],
  },
  {
    treeWithoutText: () =>
      "the Babel plugin needs the source text as well as the tree. Pass the text to transformFromAst as the second argument.",
    notCalledByTsPatch: () =>
      "the default export of assertsite/ts-transformer is only for ts-patch. With other tools, use createTransformer(options).",
    tsLoaderChecksTypes: () =>
      "ts-loader would check the types of this file after its asserts were rewritten, and report false errors. " +
      "Give ts-loader the option transpileOnly: true, and check types with tsc --noEmit.",
  },
);

export const missingTypeScript = defineDiagnostic(
  {
    code: "missing-typescript",
    severity: "error",
    summary: "The project has no usable installation of TypeScript.",
    fixes: ["Run `npm install --save-dev typescript`."],
  },
  {
    notInstalled: (folder: string) =>
      `TypeScript is not installed in ${folder}. Run npm install --save-dev typescript.`,
    noCommand: (manifest: string) =>
      `${manifest} lists no tsc command under "bin". Run npm install --save-dev typescript.`,
  },
);

export const staleCache = defineDiagnostic(
  {
    code: "stale-cache",
    severity: "warning",
    summary: "A tool's cache may hold output that was built in another mode or with other options.",
    fixes: [
      "Give the Babel plugin the `mode` option.",
      "Keep the options in one `assertsite.config.json`, in the folder where the tool starts.",
      "Clear the tool's cache after changing the options.",
    ],
  },
  {
    missesNodeEnv: (tool: string, envName: string) =>
      `the cache of ${tool} does not notice a change of NODE_ENV, because Babel's environment is set to "${envName}". ` +
      'Give the plugin the "mode" option.',
    missesFile: (tool: string, path: string, configFile: string) =>
      `the cache of ${tool} does not notice a change of ${path}. Clear the cache after changing that file, ` +
      `or keep the options in one ${configFile} in the folder where the tool starts, and list the plugin outside any preset.`,
    emittingAgain: (mode: string) =>
      `the last build had other settings, so every file is emitted again in ${mode} mode.`,
  },
);

export const staleIncrementalBuild = defineDiagnostic(
  {
    code: "stale-incremental-build",
    severity: "error",
    summary: "An incremental TypeScript build would keep output that was built in another mode or with other options.",
    fixes: ["Delete the `.tsbuildinfo` file.", "Turn off `incremental`."],
  },
  {
    otherSettings: (mode: string, buildInfo: string) =>
      `the last build had other settings, and TypeScript would keep its output in this ${mode} build. ` +
      `Delete ${buildInfo}, or turn off "incremental".`,
  },
);
