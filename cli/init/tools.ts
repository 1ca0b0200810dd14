// The tools that `init` recognises, each with the lines that set it up. The lines are those of the recipes in
// docs/setup/, and a test checks that they stay the same.

/** Where a tool keeps its configuration. */
export interface ToolConfigNames {
  /** File names without their extension, in the order in which the tool looks for them. */
  stems: string[];
  /** The command whose `--config` flag, in the package's scripts, names such a file. */
  command?: string;
  /** The field of package.json that the tool also reads. */
  manifestField?: string;
  /** The file to create if the project has none. */
  newFile: string;
}

/** A test runner's guard, which fails any test in which an assert fails unexpectedly. */
export interface ToolGuard {
  /** What to add, in the same place as the tool's lines unless `config` says otherwise. */
  setting: string;
  config?: ToolConfigNames;
  /** With an older version of this package, the guard makes every test file fail. */
  needs?: { packageName: string; version: string };
}

export interface KnownTool {
  name: string;
  /** A project uses the tool if one of these is a dependency, or a word in one of its scripts. */
  signs: string[];
  /** The file into which the lines go. */
  config?: ToolConfigNames;
  /** What to do with the lines. If there is a `config`, this follows the file's name. */
  instruction?: string;
  /**
   * As they are written in an ES module or in JSON. `src/main.js` and `src/main.ts` are placeholders for the project's
   * entry file.
   */
  lines: string[];
  /** The lines for a config file in TOML, if they are different. */
  tomlLines?: string[];
  /** Present for a tool that builds: the folders that it writes to by default, if it has a default. */
  outputs?: string[];
  /** A glob for the files that the tool generates without a source map. `scan --strict` fails unless it ignores them. */
  unmappedOutput?: string;
  guard?: ToolGuard;
  /** The tools that this one runs or replaces, and that therefore need no set-up of their own. */
  replaces?: string[];
}

/** For example, `vite.config.ts` for the command `vite`. */
function scriptConfig(command: string): ToolConfigNames {
  return { stems: [`${command}.config`], command, newFile: `${command}.config.mjs` };
}

const dataConfig = (file: string): ToolConfigNames => ({ stems: [file.replace(/\.\w+$/, "")], newFile: file });

const BABEL_CONFIG: ToolConfigNames = {
  stems: ["babel.config", ".babelrc"],
  manifestField: "babel",
  newFile: "babel.config.json",
};

const JEST_CONFIG: ToolConfigNames = { ...scriptConfig("jest"), manifestField: "jest" };

const JEST_GUARD: ToolGuard = {
  setting: 'setupFilesAfterEnv: ["assertsite/jest"]',
  config: JEST_CONFIG,
  needs: { packageName: "jest", version: "30" },
};

const BABEL_LINE = '"plugins": ["assertsite/babel-plugin"]';
const TSCONFIG_LINE = '"plugins": [{ "transform": "assertsite/ts-transformer" }]';

function pluginLines(entryPoint: string, usage = "plugins: [assertsite()]"): string[] {
  return [`import assertsite from "assertsite/${entryPoint}";`, usage];
}

/** A bundler whose package, config file and assertsite plugin are all named after it. */
function bundler(name: string): KnownTool {
  const id = name.toLowerCase();
  return { name, signs: [id], config: scriptConfig(id), lines: pluginLines(id), outputs: ["dist"] };
}

const REPLACED_BY_VITE_FRAMEWORKS = ["TypeScript", "Vite", "wrangler"];

function viteFramework(name: string, packageName: string, output: string): KnownTool {
  return { ...bundler("Vite"), name, signs: [packageName], outputs: [output], replaces: REPLACED_BY_VITE_FRAMEWORKS };
}

/** A tool that is set up on its command line. */
function commandTool(name: string, command: string): KnownTool {
  return { name, signs: [name.toLowerCase()], instruction: "run", lines: [command] };
}

function jestTransformer(name: string, line: string): KnownTool {
  const instruction = `with assertsite.cjs from "Jest with ${name}" in docs/setup/runners.md`;
  return {
    name,
    signs: [name],
    config: JEST_CONFIG,
    instruction,
    lines: [line],
    guard: JEST_GUARD,
    replaces: ["Jest"],
  };
}

export const KNOWN_TOOLS: KnownTool[] = [
  {
    name: "Next",
    signs: ["next"],
    config: scriptConfig("next"),
    lines: ['import { withAssertsite } from "assertsite/next";', "export default withAssertsite(nextConfig);"],
    outputs: [".next/server", ".next/static"],
    unmappedOutput: ".next/**",
    replaces: ["TypeScript", "webpack", "wrangler"],
  },
  {
    name: "Nuxt",
    signs: ["nuxt", "nuxi"],
    config: scriptConfig("nuxt"),
    lines: [
      'import forServer from "assertsite/rollup";',
      'import forApp from "assertsite/vite";',
      "vite: { plugins: [forApp()] },",
      "nitro: { rollupConfig: { plugins: [forServer()] } },",
    ],
    outputs: [".output"],
    unmappedOutput: ".output/server/chunks/_/**",
    replaces: REPLACED_BY_VITE_FRAMEWORKS,
  },
  { ...viteFramework("SvelteKit", "@sveltejs/kit", "build"), unmappedOutput: "build/**" },
  {
    ...viteFramework("React Router", "@react-router/dev", "build"),
    unmappedOutput: "build/client/assets/{manifest,rolldown-runtime}-*.js",
  },
  viteFramework("Cloudflare's Vite plugin", "@cloudflare/vite-plugin", "dist"),
  {
    name: "wrangler",
    signs: ["wrangler"],
    config: { ...dataConfig("wrangler.jsonc"), command: "wrangler" },
    instruction: 'with the script from "wrangler" in docs/setup/servers.md',
    lines: ['"main": "build/worker.js",', '"build": { "command": "node build.mjs" },'],
    tomlLines: ['main = "build/worker.js"', 'build = { command = "node build.mjs" }'],
    outputs: ["build"],
    replaces: ["TypeScript", "esbuild"],
  },
  {
    name: "Nest",
    signs: ["@nestjs/cli"],
    config: dataConfig("nest-cli.json"),
    instruction: "under compilerOptions. Nest's swc builder ignores this, so ship with --builder tsc",
    lines: ['"plugins": ["assertsite/ts-transformer"]'],
    outputs: ["dist"],
    replaces: ["TypeScript"],
  },
  {
    ...bundler("Astro"),
    unmappedOutput: "**/*.html",
    lines: pluginLines("vite", 'vite: { plugins: [assertsite()], build: { sourcemap: "hidden" } }'),
    replaces: REPLACED_BY_VITE_FRAMEWORKS,
  },
  {
    name: "React Native",
    signs: ["react-native"],
    config: BABEL_CONFIG,
    lines: [BABEL_LINE],
    outputs: [],
    replaces: ["TypeScript", "Babel"],
  },
  {
    name: "Angular",
    signs: ["@angular/build", "@angular-devkit/build-angular"],
    instruction:
      "install ts-patch, put the first line in the compilerOptions of tsconfig.app.json, and run the other lines",
    lines: [`"isolatedModules": false, ${TSCONFIG_LINE}`, "npx ts-patch install", "NODE_ENV=production npx ng build"],
    outputs: ["dist"],
    replaces: ["TypeScript", "ts-patch"],
  },
  {
    ...viteFramework("Analog", "@analogjs/vite-plugin-angular", "dist"),
    lines: pluginLines("vite", "plugins: [assertsite(), angular({ fastCompile: true })]"),
  },
  {
    ...bundler("Vite"),
    signs: ["vite", "@vitejs/plugin-vue", "@sveltejs/vite-plugin-svelte"],
    instruction: "for Vue and Svelte files too",
    replaces: ["TypeScript"],
  },
  { ...bundler("Rollup"), outputs: [] },
  {
    name: "Rollup with its TypeScript plugin",
    signs: ["@rollup/plugin-typescript"],
    config: scriptConfig("rollup"),
    lines: [
      'import { createTransformer } from "assertsite/ts-transformer";',
      "typescript({ transformers: { before: [createTransformer()] } })",
    ],
    outputs: [],
    replaces: ["TypeScript", "Rollup"],
  },
  bundler("Rolldown"),
  {
    name: "esbuild",
    signs: ["esbuild"],
    instruction: "in the build script",
    lines: pluginLines("esbuild"),
    outputs: [],
  },
  bundler("webpack"),
  { ...bundler("Rspack"), signs: ["rspack", "@rspack/core", "@rspack/cli"] },
  {
    ...bundler("Rsbuild"),
    signs: ["rsbuild", "@rsbuild/core"],
    lines: pluginLines("rspack", "tools: { rspack: { plugins: [assertsite()] } }"),
    replaces: ["TypeScript", "Rspack"],
  },
  { ...bundler("Parcel"), config: BABEL_CONFIG, lines: [BABEL_LINE], replaces: ["TypeScript", "Babel"] },
  {
    ...bundler("tsup"),
    config: { ...scriptConfig("tsup"), manifestField: "tsup" },
    lines: pluginLines("esbuild", "esbuildPlugins: [assertsite()]"),
  },
  {
    ...bundler("tsdown"),
    config: { ...scriptConfig("tsdown"), manifestField: "tsdown" },
    lines: pluginLines("rolldown"),
  },
  {
    name: "Bun",
    signs: ["bun", "@types/bun", "bun-types"],
    config: dataConfig("bunfig.toml"),
    instruction: "at the top and under [test]",
    lines: ['preload = ["assertsite/bun"]'],
  },
  { name: "Babel", signs: ["@babel/core", "@babel/cli"], config: BABEL_CONFIG, lines: [BABEL_LINE], outputs: [] },
  {
    name: "TypeScript",
    signs: ["typescript"],
    instruction: "if tsc writes your JavaScript, run this in its place",
    lines: ["assertsite tsc"],
    outputs: [],
  },
  {
    name: "ts-patch",
    signs: ["ts-patch"],
    config: dataConfig("tsconfig.json"),
    instruction: "under compilerOptions",
    lines: [TSCONFIG_LINE],
    outputs: [],
    replaces: ["TypeScript"],
  },
  commandTool("tsx", "tsx --import assertsite/register src/main.ts"),
  commandTool("ts-node", "ts-node --require assertsite/register src/main.ts"),
  commandTool("@swc-node/register", "node --require assertsite/register --require @swc-node/register src/main.ts"),
  commandTool("Deno", "deno run -A --preload npm:assertsite/register src/main.ts"),
  {
    name: "Mocha",
    signs: ["mocha"],
    config: { ...dataConfig(".mocharc.json"), command: "mocha", manifestField: "mocha" },
    lines: ['"require": ["assertsite/register"]'],
    guard: { setting: '"assertsite/mocha" in that list' },
  },
  {
    ...commandTool("node:test", "node --import assertsite/register --test"),
    signs: ["--test"],
    guard: { setting: "--import assertsite/node-test" },
  },
  {
    name: "Vitest",
    signs: ["vitest"],
    config: { ...scriptConfig("vitest"), stems: ["vitest.config", "vite.config"] },
    lines: pluginLines("vite"),
    guard: { setting: 'test: { setupFiles: ["assertsite/vitest"] }', needs: { packageName: "vitest", version: "4.1" } },
  },
  {
    ...commandTool("Playwright Test", 'NODE_OPTIONS="--import assertsite/register" npx playwright test'),
    signs: ["@playwright/test"],
  },
  { name: "Jest", signs: ["jest"], config: BABEL_CONFIG, lines: [BABEL_LINE], guard: JEST_GUARD },
  jestTransformer(
    "ts-jest",
    'transform: { "\\\\.ts$": ["ts-jest", { astTransformers: { before: ["<rootDir>/assertsite.cjs"] } }] }',
  ),
  jestTransformer("@swc/jest", 'transform: { "\\\\.[jt]sx?$": "<rootDir>/assertsite.cjs" }'),
];

/** The advice for a project that uses none of the known tools. */
export const PLAIN_NODE: KnownTool = commandTool("Node", "node --import assertsite/register src/main.js");
