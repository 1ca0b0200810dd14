// The prefix option, include for one dependency, and several saved lists.
import { expect } from "chai";
import { asText, mainIntegrations } from "../support/integrations.js";
import { cli, itWithLinks, production, Project } from "../support/project.js";

const OWN = 'import { assert } from "assertsite";\nconst n = 1;\nassert(n > 1);\n';
const command = (project, ...args) => project.node([cli, ...args]);
const listed = async (project, ...args) => JSON.parse((await command(project, "list", "--json", ...args)).stdout).sites;

describe("prefix", () => {
  const prefix = "@acme/ui";
  const createProject = (files) =>
    new Project({ "package.json": { type: "module" }, "assertsite.config.json": { prefix }, ...files });

  it("goes into the file and the id, the same in every integration and in list", async () => {
    const project = new Project({ "src/a.js": OWN });
    const [[plain], [site]] = await Promise.all([listed(project), listed(project, "--prefix", prefix)]);
    expect([plain.file, site.file]).to.deep.equal(["src/a.js", "@acme/ui/src/a.js"]);
    expect(site.id).not.to.equal(plain.id);
    for (const compile of Object.values(mainIntegrations)) {
      const { code } = await compile(OWN, project.path("src/a.js"), { root: project.root, prefix });
      const { stderr } = await project.write({ "out.mjs": code }).node(["out.mjs"]);
      expect(stderr).to.include("@acme/ui/src/a.js:3:1");
      expect(code).to.include(site.id);
    }
  });

  it("reaches each script of a component", async () => {
    const project = createProject({ "A.vue": `<script>\n${OWN}</script>\n<script setup>\nassert(n > 1);\n</script>` });
    expect((await listed(project)).map(({ file }) => file)).to.deep.equal(["@acme/ui/A.vue", "@acme/ui/A.vue"]);
  });

  it("is not part of a glob, or of a warning's position", () => {
    const { root } = new Project();
    const options = { root, prefix, include: ["src"], mode: "release" };
    expect(asText(`${OWN}assert(list.pop());`, `${root}/src/a.js`, options).warnings[0]).to.match(/^src\/a\.js:4:1/);
  });

  it("does not keep a crash from quoting the assert's line", async () => {
    const { stderr } = await createProject({ "a.js": OWN }).node(["--import", "assertsite/register", "a.js"]);
    expect(stderr).to.include("a.js:3\nassert(n > 1);\n^").and.include("@acme/ui/a.js:3:1");
  });

  it("lets the guard tell a test's own checks from those of a source with its name", async () => {
    const swallow = 'import assert from "node:assert";\nexport function swallow() { try { assert(0); } catch {} }\n';
    const project = createProject({
      "src/check.js": swallow,
      "check.js": `${swallow}import * as source from "./src/check.js";\nit("own", swallow);\nit("source", source.swallow);`,
    });
    const hooks = ["--require", "assertsite/register", "--require", "assertsite/mocha"];
    const { stdout } = await project.run("mocha", [...hooks, "check.js"]);
    expect(stdout)
      .to.match(/[✔√] own/)
      .and.include("1 failing")
      .and.include("@acme/ui/src/check.js:2");
  });
});

describe("explain with several lists", () => {
  it("looks in all of them, and prints a site once even if two lists have it", async () => {
    const project = new Project({ "a.js": OWN });
    const [[app], [lib]] = await Promise.all([listed(project), listed(project, "--prefix", "lib")]);
    project.write({ "app.json": { version: 1, sites: [app] }, "lib.json": { version: 1, sites: [lib] } });
    const lists = ["--list", "app.json", "--list", "lib.json"];
    const found = await command(project, "explain", app.id, lib.id, ...lists, "--list=app.json");
    expect(found.stdout).to.equal(`${app.id}  a.js:3:1\n  n > 1\n${lib.id}  lib/a.js:3:1\n  n > 1\n`);
    expect(found.status).to.equal(0);
    const unknown = await command(project, "explain", "00000000", ...lists);
    expect(unknown).to.include({ status: 1 }).and.property("stderr").includes("not in app.json or lib.json");
  });
});

describe("an include entry for a dependency", () => {
  const checking = (name, needs) =>
    `const assert = require("node:assert");\n${needs ? `require("${needs}");` : ""}\n` +
    `function check(n) { assert(n > 1); }\ntry { check(0); } catch { console.log("${name} checks"); }\n`;
  const STORE = "node_modules/.pnpm";

  /** The app uses `a` and `@x/c`, and `a` uses `b`. */
  function install(app, a, b, c) {
    return new Project({
      [`${app}/package.json`]: {},
      [`${app}/src/main.js`]: `require("a"); require("@x/c");`,
      [`${a}/index.js`]: checking("a", "b"),
      [`${b}/index.js`]: checking("b"),
      [`${c}/index.js`]: checking("c"),
    });
  }
  const npm = (app) => ({
    app,
    project: install(app, "node_modules/a", "node_modules/a/node_modules/b", "node_modules/@x/c"),
  });
  function pnpm(app) {
    const [a, b, c] = ["a@1_b@2/node_modules/a", "b@2/node_modules/b", "@x+c@1/node_modules/@x/c"].map(
      (path) => `${STORE}/${path}`,
    );
    const project = install(app, a, b, c);
    project.link(`${app}/node_modules/a`, project.path(a)).link(`${app}/node_modules/@x/c`, project.path(c));
    return { app, project: project.link(`${STORE}/a@1_b@2/node_modules/b`, project.path(b)) };
  }
  const LAYOUTS = {
    npm: () => npm("."),
    "a hoisting workspace": () => npm("packages/app"),
    pnpm: () => pnpm("."),
    "a pnpm workspace": () => pnpm("packages/app"),
  };

  for (const [name, create] of Object.entries(LAYOUTS)) {
    (name.includes("pnpm") ? itWithLinks : it)(`takes in that package alone, under ${name}`, async () => {
      const { app, project } = create();
      const run = (args, options) => project.node(args, { cwd: app, ...options });
      for (const [entry, checks, file] of [
        ["node_modules/a", "b checks\nc checks\n", /\/a\/index\.js$/],
        ["node_modules/a/node_modules/b/*.js", "a checks\nc checks\n", /\/b\/index\.js$/],
        ["**/node_modules/@x/*", "b checks\na checks\n", /\/c\/index\.js$/],
      ]) {
        project.write({ [`${app}/assertsite.config.json`]: { include: ["**/*.js", entry] } });
        const [release, list] = await Promise.all([
          run(["--require", "assertsite/register", "src/main.js"], production),
          run([cli, "list", "--json"]),
        ]);
        expect(release.stdout, entry).to.equal(checks);
        expect(list.stderr, entry).to.equal("");
        const { sites } = JSON.parse(list.stdout);
        expect(sites, entry).to.have.length(1);
        expect(sites[0].file).to.match(file);
      }
    });
  }

  itWithLinks("applies in every integration, and when the config file has another root", async () => {
    const { project } = pnpm(".");
    project.write({ "assertsite.config.json": { include: ["node_modules/a"] } });
    const source = 'const assert = require("node:assert");\nassert(ready);';
    for (const compile of Object.values(mainIntegrations)) {
      for (const root of [project.root, project.path("src")]) {
        const release = async (file) =>
          (await compile(source, project.path(STORE, file), { root, mode: "release" })).code;
        expect(await release("a@1_b@2/node_modules/a/x.cjs")).not.to.include("ready");
        expect(await release("b@2/node_modules/b/x.cjs")).to.include("ready");
      }
    }
  });

  it("counts for list under the paths that it is given", async () => {
    const { project } = npm(".");
    const count = async (path) => (await listed(project, "--include", "node_modules/a", path)).length;
    const paths = ["src", "node_modules", "node_modules/a", "node_modules/a/*.js"];
    expect(await Promise.all(paths.map(count))).to.deep.equal([0, 1, 1, 1]);
  });

  itWithLinks("is reported if it matches nothing", async () => {
    const { project } = pnpm(".");
    const { stderr } = await command(project, "list", "--include", "node_modules/b");
    expect(stderr).to.include('the include glob "node_modules/b" matches no file');
  });

  itWithLinks("is overridden by the user's exclude, with a warning if that excludes all dependencies", () => {
    const { project } = pnpm(".");
    const options = { root: project.root, include: ["node_modules/a"] };
    const withExclude = (glob) => asText(OWN, project.path("node_modules/a/x.js"), { ...options, exclude: [glob] });
    expect(withExclude("other").isChanged).to.equal(true);
    expect(withExclude("node_modules/a/x.js")).to.deep.include({ isChanged: false, warnings: [] });
    const { isChanged, warnings } = withExclude("**/node_modules/**");
    expect(isChanged).to.equal(false);
    expect(warnings.join()).to.include("a/x.js:1").and.include('Remove "exclude"');
  });
});
