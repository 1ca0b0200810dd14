// The packed package in a Next app, which is one package of a workspace.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { launchChromium } from "../browser/chromium.js";
import { installedWith, packed } from "../support/packed.js";
import { Project, repository } from "../support/project.js";
import { recipeFor } from "../support/recipes.js";
import { expectRecipeScan } from "../support/scan.js";
import { withoutPlugin } from "./check.js";

const folder = path.join(repository, "test/frameworks/next");
const recipe = recipeFor("Next");
const env = {
  NEXT_TELEMETRY_DISABLED: "1",
  DO_NOT_TRACK: "1",
  NODE_OPTIONS: `--require ${JSON.stringify(path.join(folder, "offline.cjs"))}`,
};

const APP = {
  "app/layout.tsx": `export default function Layout({ children }: { children: React.ReactNode }) {
  return <html><body>{children}</body></html>;
}`,
  "app/server/page.tsx": `import { assert } from "assertsite";
export default async function Page({ searchParams }: { searchParams: Promise<{ n?: string }> }) {
  const { n } = await searchParams;
  assert(n !== undefined && n.length > 1, "server says no");
  return <p>{\`went on \${n.length}\`}</p>;
}`,
  "app/client/page.tsx": `"use client";
import { assert } from "assertsite";
import { useEffect, useState } from "react";
export default function Page() {
  const [count, setCount] = useState<number>(0);
  useEffect(() => setCount(1), []);
  function add() {
    assert(count > 1, "client says no");
    setCount(count + 1);
  }
  return <button onClick={add}>{\`count \${count}\`}</button>;
}`,
  "app/api/route.ts": `import { assert } from "assertsite";
import { half } from "../../../common/half.js";
export function GET(request: Request) {
  const n: number = Number(new URL(request.url).searchParams.get("n"));
  assert(n > 1, "route says no");
  return new Response(\`went on \${half(n)}\`);
}`,
  // It runs in the Edge runtime.
  "middleware.ts": `import { assert } from "assertsite";
export const config = { matcher: "/edge" };
export function middleware({ method }: Request) {
  assert(method !== "GET", "edge says no");
}`,
  // It cannot resolve assertsite.
  "../common/half.js": `import assert from "node:assert";
export function half(n) {
  assert(n % 2 === 0, "common says no");
  return n / 2;
}`,
  "../package.json": { private: true, workspaces: ["app", "common"] },
  "../package-lock.json": {},
};

const REPORTS = {
  edge: /edge says no\s+middleware\.ts:4:3 in middleware\s+method !== "GET"\s+method = "GET"/,
  "server?n=a":
    /server says no\s+app\/server\/page\.tsx:4:3 in Page\s+n !== undefined && n\.length > 1\s[^]*?n\.length += 1/,
  "api?n=1": /route says no\s+app\/api\/route\.ts:5:3 in GET\s+n > 1\s+n = 1/,
  "api?n=3": /common says no\s+\.\.\/common\/half\.js:3:3 in half\s+n % 2 === 0\s[^]*?n += 3/,
};

describe("Next", function () {
  this.timeout(600_000);
  let browser, project, server, url;

  before(async () => {
    browser = await launchChromium();
    project = (await installedWith(await packed())).write(APP);
    fs.rmSync(project.path("package-lock.json"));
    // Turbopack follows no link out of the workspace.
    fs.cpSync(install(folder), project.path("../node_modules"), { recursive: true, verbatimSymlinks: true });
  });
  beforeEach(() => project.write({ ...recipe.files, "assertsite.config.json": {} }));
  afterEach(async () => {
    server?.child.kill();
    await server?.done;
  });
  after(() => browser?.close());

  const next = (...args) => [project.path("../node_modules/.bin/next"), args, { env }];
  const wordsOf = (kind) =>
    recipe.commands
      .find((command) => command.kind === kind)
      .command.split(" ")
      .slice(2);

  async function serve(...args) {
    server = project.start(...next(...args, "--hostname", "127.0.0.1", "--port", "0"));
    [url] = await server.until(/http:\/\/127\.0\.0\.1:\d+/);
    await server.until(/Ready/);
  }

  const get = async (page) => (await fetch(`${url}/${page}`)).text();

  async function expectReports() {
    for (const [page, report] of Object.entries(REPORTS)) {
      await get(page);
      const [, text] = await server.until(/(\w+ says no[^]*?\n +at .*\n)/);
      expect(text).to.match(report);
    }
  }

  /** Gives the page after a click, with the error that follows if one does. */
  async function click() {
    const page = await browser.newPage();
    page.setDefaultTimeout(0);
    page.on("dialog", (dialog) => dialog.dismiss());
    await page.goto(`${url}/client`);
    const error = new Promise((resolve) => page.on("pageerror", resolve));
    await page.click("text=count 1");
    return { page, error };
  }

  async function expectClientReport() {
    const { page, error } = await click();
    expect((await error).message).to.equal(
      "client says no\n  app/client/page.tsx:8:5 in add\n  count > 1\n    count = 1",
    );
    return page;
  }

  for (const [bundler, flags] of Object.entries({ Turbopack: [], webpack: ["--webpack"] })) {
    it(`${bundler}: the dev server reports each site, maps stacks, and follows the configuration`, async () => {
      await serve(...wordsOf("debug"), ...flags);
      await expectReports();
      const page = await expectClientReport();
      await page
        .locator("nextjs-portal")
        .getByText(/app\/client\/page\.tsx \(8:\d+\)/)
        .first()
        .waitFor({ state: "attached" });
      await page.close();
      await get("api?n=0");
      expect((await server.until(/n = 0\n[^]*?at GET \((.*)\)/))[1]).to.match(/^app\/api\/route\.ts:5:/);

      project.write({ "assertsite.config.json": { mode: "release" } });
      while ((await get("api?n=1")) !== "went on 0.5") await new Promise((resolve) => setTimeout(resolve, 500));
    });

    it(`${bundler}: a build has no trace of the asserts`, async () => {
      const { output } = await project.succeed(...next(...wordsOf("release"), ...flags));
      expect(output).to.include("removes node:assert calls").and.not.include("A Node.js API is used");
      const scripts = ["server", "static"].flatMap((part) =>
        fs
          .readdirSync(project.path(".next", part), { recursive: true })
          .filter((name) => name.endsWith(".js"))
          .map((name) => project.read(`.next/${part}/${name}`)),
      );
      expect(scripts.filter((code) => code.includes("went on"))).not.to.be.empty;
      expect(scripts.flatMap((code) => code.match(/.{0,40}(says no|assertsite(?!-))/) ?? [])).to.deep.equal([]);

      await serve("start");
      expect(await get("api?n=1")).to.equal("went on 0.5");
      expect(await get("server?n=a")).to.include("went on 1");
      const { page } = await click();
      await page.waitForSelector("text=count 2");
      await page.close();
      await expectRecipeScan(project, "release", recipe);
    });

    it(`${bundler}: a build without the plugin`, async () => {
      await project.write(withoutPlugin(recipe.files)).succeed(...next(...wordsOf("release"), ...flags));
      await expectRecipeScan(project, "untransformed", recipe);
    });

    it(`${bundler}: a debug build after it reports each site`, async () => {
      project.write({ "assertsite.config.json": { mode: "debug" } });
      await project.succeed(...next("build", ...flags));
      await serve("start");
      await expectReports();
      await (await expectClientReport()).close();
      await expectRecipeScan(project, "debug", recipe);
    });
  }

  it("Turbopack: a function as the configuration, files as text, and options from outside its root", async () => {
    const { root } = new Project({ "assertsite.config.json": { mode: "release" } });
    const source = 'import { assert } from "assertsite"; assert(globalThis.n);';
    project.write({
      "next.config.ts": `import { withAssertsite } from "assertsite/next";
        const turbopack = { rules: { "*.txt.js": { type: "text" } } };
        export default withAssertsite(async () => ({ turbopack }), ${JSON.stringify({ root })});`,
      "app/text/a.js": source,
      "app/text/b.txt.js": source,
      "app/text/route.js": `import a from "./a.js" with { type: "text" }; import b from "./b.txt.js";
        export const GET = () => new Response(a + b);`,
    });
    await serve("dev");
    expect([await get("text"), await get("api?n=1")]).to.deep.equal([source + source, "went on 0.5"]);
  });

  it("still stops with an error if the user configures webpack but not Turbopack", async () => {
    project.write({
      "next.config.ts": recipe.files["next.config.ts"].replace("= {", "= { webpack: (config) => config,"),
    });
    const { status, output } = await project.run(...next("build"));
    expect([status, output.includes("with a `webpack` config")]).to.deep.equal([1, true]);
  });
});
