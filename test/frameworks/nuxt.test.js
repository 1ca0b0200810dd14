import { expect } from "chai";
import { expectRecipeScan } from "../support/scan.js";
import { App } from "./built.js";

const FILES = {
  "assertsite.config.json": {},
  "app/app.vue": `<script setup lang="ts">
import { tell } from "../src/tell.js";
tell(import.meta.server ? "renderer" : "browser");
</script>
<template><p>shop</p></template>`,
  "server/api/stock.ts": `import { tell } from "../../src/tell.js";
export default defineEventHandler(() => (tell("nitro"), "done"));`,
  // Nitro bundles what Vite has built for the server, where this call has lost its comment.
  "app/plugins/kept.server.ts": `import assert from "node:assert";
export default defineNuxtPlugin(() => {
  // assertsite-keep
  assert(useRequestURL().search === "", "no queries");
});`,
};

describe("Nuxt", function () {
  this.timeout(600_000);
  let app;
  before(async () => (app = await App.create("Nuxt", "nuxt", FILES)));
  afterEach(() => app.write({ ...FILES, ...app.recipe.files }));

  const expectServed = (command, kind, nitro = kind) =>
    app.serving(command, async (url, expectPrinted) => {
      // The dev server answers 503 until it has built.
      while ((await fetch(`${url}/api/stock`)).status === 503) await new Promise((resolve) => setTimeout(resolve, 500));
      expect(await (await fetch(`${url}/api/stock`)).text()).to.equal("done");
      await expectPrinted(nitro, "nitro");
      await app.expectPage(kind, url);
      await expectPrinted(kind, "renderer");
      expect((await fetch(`${url}/?a`)).status).to.equal(500);
    });

  async function expectBuilt(kind, nitro = kind) {
    await app.build(app.command("release"), ".output");
    await expectServed("node .output/server/index.mjs", kind, nitro);
    await expectRecipeScan(app, nitro, app.recipe);
  }

  it("release", () => expectBuilt("release"));

  it("the dev server", () => expectServed(`${app.command("debug")} --no-fork`, "debug"));

  it("a debug build", () => {
    app.write({ "assertsite.config.json": { mode: "debug" } });
    return expectBuilt("debug");
  });

  it("keeps Nitro's asserts with the Vite plugin alone", () => {
    app.vary(/ +nitro: .*\n/, "");
    return expectBuilt("release", "untransformed");
  });
});
