import { expect } from "chai";
import { Project } from "../support/project.js";

const PLUGIN = "assertsite/babel-plugin";
const FILES = {
  "src/checks.js": 'module.exports = require("assertsite");',
  "src/main.js": `
    const { assert } = require("assertsite");
    let isOn = true;
    try { assert(!isOn); isOn = false; } catch {}
    console.log("built:", isOn ? "debug" : "release");`,
};

const webpackConfig = (options) => `module.exports = {
  mode: "none", target: "node", entry: "./src/main.js",
  module: { rules: [{ include: __dirname + "/src", loader: "babel-loader", options: { cacheDirectory: "cache", ${options} } }] },
};`;

const TOOLS = {
  "babel-loader": {
    files: { "webpack.config.js": webpackConfig("") },
    command: "webpack && node dist/main.js",
  },
  "@babel/register": {
    files: {},
    command: "BABEL_CACHE_PATH=cache.json node -r @babel/register src/main.js",
  },
  "babel-jest": {
    files: { "a.test.js": 'require("./src/main.js"); test("loads", () => {});', "package.json": {} },
    command: "jest --cacheDirectory cache",
  },
};

describe("the caches of Babel's output", function () {
  this.timeout(300_000);

  for (const [tool, { files, command }] of Object.entries(TOOLS)) {
    it(`${tool} follows NODE_ENV while BABEL_ENV is fixed, and the config file`, async () => {
      const project = new Project({
        ...FILES,
        ...files,
        // The other plugin tells whether the file was compiled or came from the cache.
        "babel.config.json": { plugins: [PLUGIN, "./tell.js"] },
        "tell.js":
          'module.exports = () => ({ pre(file) { if (/main/.test(file.opts.filename)) console.log("compiled"); } });',
      });
      async function build(NODE_ENV) {
        const { output } = await project.succeed("sh", ["-c", command], { env: { NODE_ENV, BABEL_ENV: "fixed" } });
        expect(output).not.to.include("[stale-cache]");
        return `${/built: (\w+)/.exec(output)[1]}${/^\s*compiled$/m.test(output) ? "" : " from the cache"}`;
      }
      expect(await build("development")).to.equal("debug");
      expect(await build("production")).to.equal("release");
      expect(await build("development")).to.match(/^debug/);
      expect(await build("development")).to.equal("debug from the cache");
      project.write({ "assertsite.config.json": { mode: "release", values: false } });
      expect(await build("development")).to.equal("release");
    });
  }

  it("warns if node_modules is read-only and the stamp file cannot be written, unless the mode option is given", async () => {
    const output = async (options) => {
      const project = new Project({
        ...FILES,
        "webpack.config.js": webpackConfig(`plugins: [["${PLUGIN}", ${options}]]`),
        "node_modules/.cache": "not a folder",
      });
      return (await project.succeed("webpack", [], { env: { BABEL_ENV: "fixed" } })).output;
    };
    expect(await output("{}")).to.match(/babel-loader .* NODE_ENV.*\[stale-cache\]/);
    expect(await output('{ mode: "debug" }')).not.to.include("[stale-cache]");
  });

  it("a long-running Babel notices a change of the config file or of an alias", async () => {
    const paths = (target) => JSON.stringify({ compilerOptions: { paths: { "@checks": [target] } } });
    const project = new Project({
      ...FILES,
      "babel.config.json": { plugins: [PLUGIN] },
      "tsconfig.json": paths("./elsewhere.js"),
      "run.js": `
        const { writeFileSync } = require("fs");
        function build() {
          const { code, externalDependencies } = require("@babel/core").transformSync('require("@checks").assert(secret);', { filename: "src/a.js" });
          console.log(code.includes("secret"), [...externalDependencies].map((file) => require("path").basename(file)).join());
        }
        build();
        writeFileSync("assertsite.config.json", '{ "mode": "release", "adopt": [{ "module": "./src/checks", "reexports": "assertsite" }] }');
        build();
        writeFileSync("tsconfig.json", ${JSON.stringify(paths("./src/checks.js"))});
        build();`,
    });
    const watched = "assertsite.config.json,tsconfig.json";
    expect((await project.node(["run.js"])).stdout).to.equal(`true \ntrue ${watched}\nfalse ${watched}\n`);
  });
});
