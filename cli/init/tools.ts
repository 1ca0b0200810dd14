import { join, posix } from "node:path";
import { readManifest } from "../../config/package-maps.ts";

interface Tool {
  name: string;
  /** Any of these among the dependencies, or as a command in the scripts, shows it. */
  packages: string[];
  /** Where the lines go. */
  where: string;
  lines: string[];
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
  return { name, packages: [entry, ...packages], where: `in ${file}`, lines: plugin(entry) };
}

const command = (name: string, line: string): Tool => ({
  name,
  packages: [name.toLowerCase()],
  where: "run",
  lines: [line],
});

const BABEL_LINE = '"plugins": ["assertsite/babel-plugin"]';
const JEST_GUARD = 'setupFilesAfterEnv: ["assertsite/jest"] in jest.config';
const asInDocs = (title: string): string =>
  `in jest.config, with assertsite.cjs from "${title}" in docs/setup/runners.md`;

const TOOLS: Tool[] = [
  {
    name: "Next",
    packages: ["next"],
    where: "in next.config",
    lines: ['import { withAssertsite } from "assertsite/next";', "export default withAssertsite(nextConfig);"],
    replaces: ["TypeScript", "webpack"],
  },
  {
    name: "Astro",
    packages: ["astro"],
    where: "in astro.config",
    lines: plugin("vite", "vite: { plugins: [assertsite()] }"),
    replaces: ["TypeScript", "Vite"],
  },
  {
    name: "React Native",
    packages: ["react-native"],
    where: "in babel.config",
    lines: [BABEL_LINE],
    replaces: ["TypeScript", "Babel"],
  },
  {
    name: "Angular",
    packages: ["@angular/build", "@angular-devkit/build-angular"],
    where: "there is no line to add",
    lines: ["Its builder takes no transform, so asserts have no sites and stay in a production build."],
    replaces: ["TypeScript"],
  },
  {
    ...bundler(
      "Vite",
      "vite.config, for Vue and Svelte files too",
      "@vitejs/plugin-vue",
      "@sveltejs/kit",
      "@sveltejs/vite-plugin-svelte",
    ),
    replaces: ["TypeScript"],
  },
  bundler("Rollup", "rollup.config"),
  {
    name: "Rollup with its TypeScript plugin",
    packages: ["@rollup/plugin-typescript"],
    where: "in rollup.config",
    lines: [
      'import { createTransformer } from "assertsite/ts-transformer";',
      "typescript({ transformers: { before: [createTransformer()] } })",
    ],
    replaces: ["TypeScript", "Rollup"],
  },
  bundler("Rolldown", "rolldown.config"),
  bundler("esbuild", "the build script"),
  bundler("webpack", "webpack.config"),
  bundler("Rspack", "rspack.config", "@rspack/core", "@rspack/cli"),
  { ...bundler("tsup", "tsup.config"), lines: plugin("esbuild", "esbuildPlugins: [assertsite()]") },
  { ...bundler("tsdown", "tsdown.config"), lines: plugin("rolldown") },
  {
    name: "Bun",
    packages: ["bun", "@types/bun", "bun-types"],
    where: "in bunfig.toml, at the top and under [test]",
    lines: ['preload = ["assertsite/bun"]'],
  },
  { name: "Babel", packages: ["@babel/core", "@babel/cli"], where: "in babel.config", lines: [BABEL_LINE] },
  {
    name: "TypeScript",
    packages: ["typescript"],
    where: "where tsc writes the JavaScript, run in its place",
    lines: ["assertsite tsc"],
  },
  {
    name: "ts-patch",
    packages: ["ts-patch"],
    where: "in the compilerOptions of tsconfig.json",
    lines: ['"plugins": [{ "transform": "assertsite/ts-transformer" }]'],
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

const NODE = command("Node", "node --import assertsite/register src/main.js");

const guardLine = (guard: string): string =>
  `Optional: ${guard} adds the guard, which fails any test that trips an assert without allowing it (docs/testing.md).`;

function toolsOf(path: string): Tool[] {
  const { dependencies, scripts } = readManifest(path);
  const words = new Set([...dependencies, ...scripts.flatMap((script) => script.split(/[\s;&|()]+/))]);
  const found = TOOLS.filter(({ packages }) => packages.some((name) => words.has(name)));
  return found.filter((tool) => !found.some(({ replaces }) => replaces?.includes(tool.name)));
}

/** A paragraph for each tool that the package.json files name. `manifests` count from `root`. */
export function setUpLines(root: string, manifests: string[]): string[] {
  const folders = new Map<Tool, string[]>();
  for (const name of manifests) {
    for (const tool of toolsOf(join(root, name)))
      folders.set(tool, [...(folders.get(tool) ?? []), posix.dirname(name)]);
  }
  const tools = TOOLS.filter((tool) => folders.has(tool));
  return (tools.length > 0 ? tools : [NODE]).map((tool) => {
    const users = manifests.length > 1 && folders.has(tool) ? ` (${folders.get(tool)!.join(", ")})` : "";
    const paragraph = [`${tool.name}${users}: ${tool.where}`, ...tool.lines].join("\n  ");
    return tool.guard ? `${paragraph}\n${guardLine(tool.guard)}` : paragraph;
  });
}
