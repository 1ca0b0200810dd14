// A long-lived process must notice a change to anything that its settings were derived from.
import fs from "node:fs";
import babel from "@babel/core";
import babelPlugin from "assertsite/babel-plugin";
import vitePlugin from "assertsite/vite";
import { expect } from "chai";
import { createServer } from "vite";
import { internals } from "./support/internals.js";
import { Project } from "./support/project.js";

const { liveSettings } = await internals("config/reloader.ts");

const HELPER = "export function ok(value) { if (!value) throw new Error(); }";
const PATHS = (target) => ({ compilerOptions: { paths: { "@lib": [target] } } });
const adopting = (module) => ({ mode: "release", adopt: [{ module, names: ["ok"] }] });
const MANY_FOLDERS = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`other/${index}/a.txt`, ""]));

/** Returns a function that compiles a file with the same instance of the plugin, and tells whether its check is removed. */
function removalIn(project, specifier) {
  const plugins = [babelPlugin];
  const options = { cwd: project.root, filename: project.path("src/a.js"), configFile: false, plugins };
  return () =>
    !babel.transformSync(`import { ok } from "${specifier}"; ok(checked);`, options).code.includes("checked");
}

describe("reloading the settings", () => {
  for (const [size, padding] of Object.entries({ small: {}, large: MANY_FOLDERS })) {
    const files = { ...padding, "assertsite.config.json": adopting("./lib"), "lib/index.js": HELPER };

    for (const [change, specifier, before, added, expected] of [
      ["a new tsconfig", "@lib", {}, { "tsconfig.json": PATHS("./lib") }, [false, true]],
      ["a new tsconfig in a new folder", "@lib", {}, { "src/tsconfig.json": PATHS("../lib") }, [false, true]],
      [
        "a new base of a tsconfig",
        "@lib",
        { "tsconfig.json": { extends: "./base.json" } },
        { "base.json": PATHS("./lib") },
        [false, true],
      ],
      [
        "new imports in a package.json",
        "#lib",
        { "package.json": {} },
        { "package.json": { imports: { "#lib": "./lib/index.js" } } },
        [false, true],
      ],
      ["a new lib.js beside lib/index.js", "../lib/index.js", {}, { "lib.js": HELPER }, [true, false]],
    ]) {
      it(`makes Babel notice ${change} in a ${size} project`, () => {
        const project = new Project({ ...files, ...before });
        const isRemoved = removalIn(project, specifier);
        isRemoved();
        const first = isRemoved();
        project.write(added);
        expect([first, isRemoved()]).to.deep.equal(expected);
      });
    }
  }

  it("notices an edit that keeps the size and the time, however old the file is", () => {
    const project = new Project();
    const live = liveSettings({}, { root: project.root });
    const { now } = Date;
    for (const messages of ["keep", "drop", "keep"]) {
      fs.utimesSync(project.write({ "assertsite.config.json": { messages } }).path("assertsite.config.json"), 1e9, 1e9);
      expect(live.current().messages).to.equal(messages);
    }
    try {
      // A minute later, the file's metadata is trusted.
      Date.now = () => now() + 60_000;
      live.current();
      const { ctimeMs } = fs.statSync(project.path("assertsite.config.json"));
      project.write({ "assertsite.config.json": { messages: "drop" } });
      do fs.utimesSync(project.path("assertsite.config.json"), 1e9, 1e9);
      while (fs.statSync(project.path("assertsite.config.json")).ctimeMs === ctimeMs);
      expect(live.current().messages).to.equal("drop");
    } finally {
      Date.now = now;
    }
  });

  it("keeps the same settings when unrelated files and folders appear", () => {
    const project = new Project({ "assertsite.config.json": adopting("./lib"), "lib/index.js": HELPER });
    const live = liveSettings({}, { root: project.root });
    const first = live.current();
    project.write({ "dist/deep/a.js": "", "notes.txt": "" });
    expect(live.current()).to.equal(first);
    project.write({ "dist/deep/tsconfig.json": PATHS("../../lib") });
    expect(live.current(project.path("dist/deep/a.js")).fingerprint).not.to.equal(first.fingerprint);
  });

  it("throws for as long as the config file is broken", () => {
    const project = new Project({ "assertsite.config.json": {} });
    const live = liveSettings({}, { root: project.root });
    live.current();
    project.write({ "assertsite.config.json": "{" });
    for (let round = 0; round < 2; round++) expect(() => live.current()).to.throw("[invalid-config-file]");
    expect(live.files).to.deep.equal([project.path("assertsite.config.json")]);
    project.write({ "assertsite.config.json": { mode: "release" } });
    expect(live.current().mode).to.equal("release");
  });

  it("makes Vite's server reload when a config file is added in a parent folder", async () => {
    const project = new Project({ "web/a.js": 'import { assert } from "assertsite"; assert(globalThis.checked);' });
    const server = await createServer({
      root: project.path("web"),
      configFile: false,
      logLevel: "silent",
      plugins: [vitePlugin()],
      server: { middlewareMode: true, ws: false },
    });
    try {
      const { ssr } = server.environments;
      const isRemoved = async () => !(await ssr.transformRequest("/a.js")).code.includes("checked");
      expect(await isRemoved()).to.equal(false);
      // The watcher starts in the background, so the file is created until the server has noticed it.
      const create = () => {
        fs.rmSync(project.path("assertsite.config.json"), { force: true });
        project.write({ "assertsite.config.json": { mode: "release" } });
      };
      const timer = setInterval(create, 300).unref();
      await new Promise((resolve) => (ssr.hot.send = ({ type }) => type === "full-reload" && resolve()));
      clearInterval(timer);
      expect(await isRemoved()).to.equal(true);
    } finally {
      await server.close();
    }
  });
});
