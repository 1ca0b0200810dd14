// What the tests of frameworks share: an app that prints what became of one failing assert, built by a recipe.
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { launchChromium } from "../browser/chromium.js";
import { packed } from "../support/packed.js";
import { Project, repository } from "../support/project.js";
import { recipeFor } from "../support/recipes.js";
import { expectRecipeScan } from "../support/scan.js";
import { PROGRAM } from "./check.js";
import { withNode24 } from "./node-24.js";

const SOURCES = {
  "src/check.ts": PROGRAM["src/check.ts"],
  "src/tell.ts": `import { check } from "./check.js";
export function tell(where: string): void {
  try {
    check(where.length / where.length);
  } catch (error) {
    console.log(where + " saw " + JSON.stringify((error as Error).message));
  }
}`,
};

const OUTCOMES = {
  debug: "too small\n  src/check.ts:6:3 in check\n  n > 1\n    n = 1",
  release: "went on",
  untransformed: "too small",
};

const OFFLINE = {
  DO_NOT_TRACK: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  NG_CLI_ANALYTICS: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  // The banner asks the registry for a newer version.
  WRANGLER_HIDE_BANNER: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  NODE_OPTIONS: `--require ${JSON.stringify(path.join(repository, "test/frameworks/next/offline.cjs"))}`,
};

const told = (where) => new RegExp(`${where} saw (".*")`);

let node24;

/** A project with the packed package, the files of a recipe, and the tools of a folder in `test/frameworks`. */
export class App extends Project {
  /** With `copied`, the tools are its own to change. */
  static async create(title, folder, files, { copied = false } = {}) {
    const app = new App({ "package.json": { type: "module" }, ...SOURCES, ...files }, { linked: false });
    const recipe = recipeFor(title);
    // The first line names the file, and Nest takes no comment in its JSON.
    const bare = Object.entries(recipe.files).map(([name, text]) => [name, text.replace(/.*\n/, "")]);
    app.recipe = { ...recipe, files: Object.fromEntries(bare) };
    const modules = install(path.join(repository, "test/frameworks", folder));
    if (copied) fs.cpSync(modules, app.path("../node_modules"), { recursive: true, verbatimSymlinks: true });
    else app.link("../node_modules", modules);

    // Tools treat a linked package as the project's own code.
    const ours = app.path("node_modules/assertsite");
    fs.mkdirSync(ours, { recursive: true });
    await app.succeed("tar", ["-xzf", await packed(), "-C", ours, "--strip-components=1"]);
    for (const name of Object.keys(JSON.parse(app.read("node_modules/assertsite/package.json")).dependencies))
      app.link(`node_modules/assertsite/node_modules/${name}`, path.join(repository, "node_modules", name));
    app.env = { ...OFFLINE, ...(await (node24 ??= withNode24())), XDG_CONFIG_HOME: app.path("../config") };
    return app.write(app.recipe.files);
  }

  command(kind) {
    return this.recipe.commands.find((command) => command.kind === kind).command;
  }

  /** The arguments of `start`, `run` or `succeed` for a line of shell. */
  shell(line, env) {
    const command = `exec env ${line.replace("npx ", "../node_modules/.bin/")}`;
    return ["sh", ["-c", command], { env: { ...this.env, ...env } }];
  }

  /** Writes the recipe's files with one piece of text replaced. */
  vary(pattern, replacement) {
    const files = Object.entries(this.recipe.files).map(([name, text]) => [name, text.replace(pattern, replacement)]);
    expect(Object.fromEntries(files)).not.to.deep.equal(this.recipe.files);
    return this.write(Object.fromEntries(files));
  }

  /** `kind` is "debug", "release", or "untransformed" for a build that assertsite had no part in. */
  expectTold(kind, where, output) {
    expect(output).to.match(told(where));
    expect(JSON.parse(told(where).exec(output)[1]), where).to.equal(OUTCOMES[kind]);
  }

  /** Starts a server, and gives `visit` its address and a check of what it has printed since. */
  async serving(line, visit) {
    const server = this.start(...this.shell(line, { HOST: "127.0.0.1", PORT: String(await freePort()) }));
    try {
      const [url] = await server.until(/http:\/\/127\.0\.0\.1:\d+(?=\D)/);
      await visit(url, async (kind, where) => this.expectTold(kind, where, (await server.until(told(where)))[0]));
    } finally {
      server.child.kill();
      await server.done;
    }
  }

  /** Opens a page in Chromium: an address, or a folder of this project with an index.html. */
  async expectPage(kind, place) {
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      page.setDefaultTimeout(0);
      const isFolder = !place.startsWith("http:");
      if (isFolder) {
        await page.route("**", (route) => {
          const file = path.join(place, new URL(route.request().url()).pathname);
          return this.has(file) ? route.fulfill({ path: this.path(file) }) : route.abort();
        });
      }
      const printed = new Promise((resolve) => {
        page.on("console", (message) => told("browser").test(message.text()) && resolve(message.text()));
        page.on("pageerror", (error) => resolve(error.stack));
      });
      await page.goto(isFolder ? "http://127.0.0.1/index.html" : place);
      this.expectTold(kind, "browser", await printed);
    } finally {
      await browser.close();
    }
  }

  /** Builds afresh into the folder `output`, and returns what the tool printed. */
  async build(line, output) {
    fs.rmSync(this.path(output), { recursive: true, force: true });
    return (await this.succeed(...this.shell(line))).output;
  }
}

/** Not every server takes port 0 for "any". */
async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/**
 * The three tests of a recipe whose commands build into `output`: debug, then release over the same caches, and then
 * release with the text `without` taken out of the recipe. `run(app, kind, printed)` runs what was built.
 */
export function itBuilds(title, { folder, files, output, without, run, ...how }) {
  let app;
  before(async () => {
    app = await App.create(title, folder, files, how);
    if (app.recipe.commands.some(({ kind }) => kind === "once")) await app.succeed(...app.shell(app.command("once")));
  });
  afterEach(() => app?.write(app.recipe.files));

  for (const kind of ["debug", "release", "untransformed"]) {
    it(kind === "untransformed" ? "keeps its asserts without the recipe" : kind, async () => {
      if (kind === "untransformed") app.vary(without, "");
      const printed = await app.build(app.command(kind === "debug" ? kind : "release"), output);
      await run(app, kind, printed);
      await expectRecipeScan(app, kind, app.recipe);
    });
  }
  return () => app;
}
