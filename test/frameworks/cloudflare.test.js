// Workers run in workerd on this machine. Nothing is deployed.
import { expectRecipeScan, expectScan } from "../support/scan.js";
import { App, itBuilds } from "./built.js";

const WORKER = {
  "src/worker.ts": `import { env } from "cloudflare:workers";
import { tell } from "./tell.js";
export default { fetch: () => (tell("worker"), Response.json(env)) };`,
};
const CONFIG = { name: "shop", compatibility_date: "2026-09-01" };
const LOCAL = "--local --ip 127.0.0.1 --port 0 --inspector-port 0";

const expectServed = (app, kind, command) =>
  app.serving(`${command} ${LOCAL}`, async (url, expectPrinted) => {
    await fetch(url);
    await expectPrinted(kind, "worker");
  });

describe("wrangler", function () {
  this.timeout(600_000);
  let app;
  before(async () => {
    const built = { ...CONFIG, main: "dist/worker.js", no_bundle: true };
    app = await App.create("wrangler", "cloudflare", { ...WORKER, "built.json": built });
  });

  async function expectDryRun(kind) {
    await app.build(`${app.command("release")} --dry-run --outdir dist`, "dist");
    await expectServed(app, kind, "npx wrangler dev --config built.json");
    await expectRecipeScan(app, kind, app.recipe);
  }

  it("debug", async () => {
    await expectServed(app, "debug", app.command("debug"));
    await expectScan(app, "debug", ["build"]);
  });

  it("release", () => expectDryRun("release"));

  it("keeps the asserts if main is the source", () => {
    app.vary("build/worker.js", "src/worker.ts");
    return expectDryRun("untransformed");
  });
});

describe("Cloudflare's Vite plugin", function () {
  this.timeout(600_000);
  itBuilds("Cloudflare's Vite plugin", {
    folder: "cloudflare",
    files: { ...WORKER, "wrangler.json": { ...CONFIG, main: "src/worker.ts" } },
    output: "dist",
    without: "assertsite(), ",
    run: (app, kind) => expectServed(app, kind, "npx wrangler dev --config dist/shop/wrangler.json"),
  });
});
