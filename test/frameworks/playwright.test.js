import { expect } from "chai";
import { App } from "./built.js";

const FILES = {
  "playwright.config.ts": 'export default { testDir: "tests", reporter: "list", workers: 1 };',
  "tests/a.spec.ts": `import assert from "node:assert";
import { test } from "@playwright/test";
import { tell } from "../src/tell.js";
enum Size { Small = 1 }
test("passes", () => {
  assert(Size.Small < 2 && typeof test === "function");
  tell("test");
});
test("fails", () => {
  const size: number = Size.Small;
  assert(size > 1);
});`,
};

describe("Playwright Test", function () {
  this.timeout(600_000);
  let app;
  before(async () => (app = await App.create("Playwright Test", "apps", FILES)));

  // Its hooks are of another kind on Node 20.
  for (const [node, env] of Object.entries({ "this Node": { PATH: process.env.PATH }, "Node 24": {} })) {
    for (const type of ["module", "commonjs"]) {
      it(`${type} on ${node}: gives sites, keeps Playwright's own positions correct, and follows the mode`, async () => {
        app.write({ "package.json": { type } });
        const test = (more) =>
          app.run(...app.shell(app.command("test"), { ...env, PWTEST_CACHE_DIR: app.path("../cache"), ...more }));
        const { status, output } = await test();
        app.expectTold("debug", "test", output);
        expect(output)
          .to.match(/tests\/a\.spec\.ts:11:3.*\s+size > 1\s+size = 1/)
          .and.include("tests/a.spec.ts:9:1 › fails")
          .and.include(`at ${app.path("tests/a.spec.ts")}:11:3`)
          .and.not.include("assertsite:");
        expect(status).to.equal(1);

        app.expectTold("release", "test", (await test({ NODE_ENV: "production" })).output);
      });
    }
  }
});
