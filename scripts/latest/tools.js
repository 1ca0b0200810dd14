// What `npm run test:latest` installs, and which of the existing tests it runs on that.

/** Node itself, as the npm package for this system. The package `node` wraps these, and is published later. */
const system = process.platform === "win32" ? "win" : process.platform;
export const NODE_PACKAGE = `node-${system === "darwin" && process.arch === "arm64" ? "bin-" : ""}${system}-${process.arch}`;

/** ts-jest, ts-node and ts-patch need the API that TypeScript 7 no longer has. The last suites below replace it. */
const TYPESCRIPT_6 = "typescript@6";

/** The packages to install, by the folder in which the tests look for them. A bare name means the newest release. */
export const PACKAGES = {
  ".": [
    NODE_PACKAGE,
    // Compilers
    "@babel/cli",
    "@babel/core",
    "@babel/plugin-transform-modules-commonjs",
    "@babel/preset-env",
    "@babel/preset-typescript",
    TYPESCRIPT_6,
    "ts-patch",
    "tslib",
    // Bundlers
    "@rollup/plugin-node-resolve",
    "@rollup/plugin-typescript",
    "@rspack/cli",
    "@rspack/core",
    "babel-loader",
    "esbuild",
    "rolldown",
    "rollup",
    "ts-loader@9", // Version 10 needs TypeScript 7.1.
    "vite",
    "webpack",
    "webpack-cli",
    // Runners
    "babel-jest",
    "jest",
    "mocha",
    "ts-jest",
    "vitest",
    // Used by the tests themselves
    "@types/node",
    "chai",
    "playwright-core",
  ],
  "test/frameworks/apps": [
    "@playwright/test",
    "@rsbuild/core",
    "parcel",
    "@babel/core@7", // Parcel 2.16 installs this version for itself if the project has none.
    // With @lezer/lr 1.4.14, Parcel 2.16 fails to parse package.json: "Undefined dialect json specified".
    "@lezer/lr@1.4.2",
  ],
  "test/frameworks/bun": ["bun"],
  "test/frameworks/bundlers": ["tsdown", "tsup", TYPESCRIPT_6],
  "test/frameworks/runners": ["@swc-node/register", "@swc/core", "@swc/jest", "deno", "ts-node", "tsx", TYPESCRIPT_6],
};

/** Mocha runs the tests in `file` whose full titles match `titles`. `install` first replaces packages at the root. */
export const SUITES = [
  { file: "test/slow/recipes.test.js", titles: "^the set-up recipes .*: (debug|release|test)$" },
  { file: "test/frameworks/run.test.js", titles: "^assertsite run under (?!Jest 26|Turborepo)" },
  { file: "test/frameworks/audit.test.js", titles: "^assertsite audit under (?!other tools)" },
  { file: "test/frameworks/runners.test.js", titles: "the recipe" },
  { file: "test/frameworks/bundlers.test.js", titles: "(tsup|tsdown): (debug|release)$" },
  { file: "test/frameworks/bun.test.js", titles: ": (debug|release|test)$" },
  { file: "test/frameworks/apps.test.js", titles: "^(Rsbuild|Parcel) (debug|release)$" },
  { file: "test/frameworks/playwright.test.js", titles: "on this Node" },
  {
    install: ["typescript", "ts-loader"],
    file: "test/slow/recipes.test.js",
    titles: "^the set-up recipes (TypeScript|TypeScript with project references|webpack|The loader): ",
  },
  {
    // This is how TypeScript 6 is installed beside 7.
    install: ["typescript@npm:@typescript/typescript6@latest"],
    file: "test/slow/recipes.test.js",
    titles: "^the set-up recipes (TypeScript|TypeScript with project references|Jest with ts-jest): ",
  },
];
