export interface Tool {
  name: string;
  /** Any of these among the dependencies, or as a command in the scripts, shows it. */
  packages: string[];
  /** Where the lines go. */
  where: string;
  /** As in its recipe. `src/main.js` and `src/main.ts` stand for the project's entry. */
  lines: string[];
  /** Where it builds to by default, or `true` if it builds and has no default. */
  output?: string | true;
  /** What turns on a test runner's guard. */
  guard?: string;
  /** Tools that it runs or does the work of, and that need no line beside it. */
  replaces?: string[];
}

const plugin = (entry: string, use = "plugins: [assertsite()]"): string[] => [
  `import assertsite from "assertsite/${entry}";`,
  use,
];

function bundler(name: string, file: string, ...packages: string[]): Tool {
  const entry = name.toLowerCase();
  return { name, packages: [entry, ...packages], where: `in ${file}`, lines: plugin(entry), output: "dist" };
}

const ON_VITE = ["TypeScript", "Vite", "wrangler"];

const onVite = (name: string, shownBy: string, output: string): Tool => ({
  ...bundler("Vite", "vite.config"),
  name,
  packages: [shownBy],
  output,
  replaces: ON_VITE,
});

const command = (name: string, line: string): Tool => ({
  name,
  packages: [name.toLowerCase()],
  where: "run",
  lines: [line],
});

const BABEL_LINE = '"plugins": ["assertsite/babel-plugin"]';
const TSCONFIG_LINE = '"plugins": [{ "transform": "assertsite/ts-transformer" }]';
const JEST_GUARD = 'setupFilesAfterEnv: ["assertsite/jest"] in jest.config';
const asInDocs = (title: string): string =>
  `in jest.config, with assertsite.cjs from "${title}" in docs/setup/runners.md`;

export const TOOLS: Tool[] = [
  {
    name: "Next",
    packages: ["next"],
    where: "in next.config",
    lines: ['import { withAssertsite } from "assertsite/next";', "export default withAssertsite(nextConfig);"],
    output: ".next/server .next/static",
    replaces: ["TypeScript", "webpack", "wrangler"],
  },
  {
    name: "Nuxt",
    packages: ["nuxt", "nuxi"],
    where: "in nuxt.config",
    lines: [
      'import forServer from "assertsite/rollup";',
      'import forApp from "assertsite/vite";',
      "vite: { plugins: [forApp()] },",
      "nitro: { rollupConfig: { plugins: [forServer()] } },",
    ],
    output: ".output",
    replaces: ON_VITE,
  },
  onVite("SvelteKit", "@sveltejs/kit", "build"),
  onVite("React Router", "@react-router/dev", "build"),
  onVite("Cloudflare's Vite plugin", "@cloudflare/vite-plugin", "dist"),
  {
    name: "wrangler",
    packages: ["wrangler"],
    where: 'in wrangler.jsonc, with the script from "wrangler" in docs/setup/servers.md',
    lines: ['"main": "build/worker.js",', '"build": { "command": "node build.mjs" },'],
    output: "build",
    replaces: ["TypeScript", "esbuild"],
  },
  {
    name: "Nest",
    packages: ["@nestjs/cli"],
    where: "in the compilerOptions of nest-cli.json. Its swc builder ignores this, so ship with --builder tsc",
    lines: ['"plugins": ["assertsite/ts-transformer"]'],
    output: "dist",
    replaces: ["TypeScript"],
  },
  {
    name: "Astro",
    packages: ["astro"],
    where: "in astro.config",
    lines: plugin("vite", "vite: { plugins: [assertsite()] }"),
    output: "dist",
    replaces: ON_VITE,
  },
  {
    name: "React Native",
    packages: ["react-native"],
    where: "in babel.config",
    lines: [BABEL_LINE],
    output: true,
    replaces: ["TypeScript", "Babel"],
  },
  {
    name: "Angular",
    packages: ["@angular/build", "@angular-devkit/build-angular"],
    where:
      "for its CLI, install ts-patch, put the first line in the compilerOptions of tsconfig.app.json, and run the others",
    lines: [`"isolatedModules": false, ${TSCONFIG_LINE}`, "npx ts-patch install", "NODE_ENV=production npx ng build"],
    output: "dist",
    replaces: ["TypeScript", "ts-patch"],
  },
  {
    ...onVite("Analog", "@analogjs/vite-plugin-angular", "dist"),
    lines: plugin("vite", "plugins: [assertsite(), angular({ fastCompile: true })]"),
  },
  {
    ...bundler(
      "Vite",
      "vite.config, for Vue and Svelte files too",
      "@vitejs/plugin-vue",
      "@sveltejs/vite-plugin-svelte",
    ),
    replaces: ["TypeScript"],
  },
  { ...bundler("Rollup", "rollup.config"), output: true },
  {
    name: "Rollup with its TypeScript plugin",
    packages: ["@rollup/plugin-typescript"],
    where: "in rollup.config",
    lines: [
      'import { createTransformer } from "assertsite/ts-transformer";',
      "typescript({ transformers: { before: [createTransformer()] } })",
    ],
    output: true,
    replaces: ["TypeScript", "Rollup"],
  },
  bundler("Rolldown", "rolldown.config"),
  { ...bundler("esbuild", "the build script"), output: true },
  bundler("webpack", "webpack.config"),
  bundler("Rspack", "rspack.config", "@rspack/core", "@rspack/cli"),
  {
    ...bundler("Rsbuild", "rsbuild.config", "@rsbuild/core"),
    lines: plugin("rspack", "tools: { rspack: { plugins: [assertsite()] } }"),
    replaces: ["TypeScript", "Rspack"],
  },
  { ...bundler("Parcel", "babel.config.json"), lines: [BABEL_LINE], replaces: ["TypeScript", "Babel"] },
  { ...bundler("tsup", "tsup.config"), lines: plugin("esbuild", "esbuildPlugins: [assertsite()]") },
  { ...bundler("tsdown", "tsdown.config"), lines: plugin("rolldown") },
  {
    name: "Bun",
    packages: ["bun", "@types/bun", "bun-types"],
    where: "in bunfig.toml, at the top and under [test]",
    lines: ['preload = ["assertsite/bun"]'],
  },
  {
    name: "Babel",
    packages: ["@babel/core", "@babel/cli"],
    where: "in babel.config",
    lines: [BABEL_LINE],
    output: true,
  },
  {
    name: "TypeScript",
    packages: ["typescript"],
    where: "where tsc writes the JavaScript, run in its place",
    lines: ["assertsite tsc"],
    output: true,
  },
  {
    name: "ts-patch",
    packages: ["ts-patch"],
    where: "in the compilerOptions of tsconfig.json",
    lines: [TSCONFIG_LINE],
    output: true,
    replaces: ["TypeScript"],
  },
  command("tsx", "tsx --import assertsite/register src/main.ts"),
  command("ts-node", "ts-node --require assertsite/register src/main.ts"),
  command("@swc-node/register", "node --require assertsite/register --require @swc-node/register src/main.ts"),
  command("Deno", "deno run -A --preload npm:assertsite/register src/main.ts"),
  {
    name: "Mocha",
    packages: ["mocha"],
    where: "in .mocharc.json",
    lines: ['"require": ["assertsite/register"]'],
    guard: '"assertsite/mocha" in that list',
  },
  {
    ...command("node:test", "node --import assertsite/register --test"),
    guard: "--import assertsite/node-test",
    packages: ["--test"],
  },
  {
    name: "Vitest",
    packages: ["vitest"],
    where: "in vitest.config or vite.config",
    lines: plugin("vite"),
    guard: 'test: { setupFiles: ["assertsite/vitest"] }',
  },
  {
    ...command("Playwright Test", 'NODE_OPTIONS="--import assertsite/register" npx playwright test'),
    packages: ["@playwright/test"],
  },
  { name: "Jest", packages: ["jest"], where: "in babel.config", lines: [BABEL_LINE], guard: JEST_GUARD },
  {
    name: "ts-jest",
    packages: ["ts-jest"],
    where: asInDocs("Jest with ts-jest"),
    lines: ['transform: { "\\\\.ts$": ["ts-jest", { astTransformers: { before: ["<rootDir>/assertsite.cjs"] } }] }'],
    guard: JEST_GUARD,
    replaces: ["Jest"],
  },
  {
    name: "@swc/jest",
    packages: ["@swc/jest"],
    where: asInDocs("Jest with @swc/jest"),
    lines: ['transform: { "\\\\.[jt]sx?$": "<rootDir>/assertsite.cjs" }'],
    guard: JEST_GUARD,
    replaces: ["Jest"],
  },
];

export const NODE: Tool = command("Node", "node --import assertsite/register src/main.js");
