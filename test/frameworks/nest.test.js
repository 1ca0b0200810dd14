import { expect } from "chai";
import { expectRecipeScan } from "../support/scan.js";
import { itBuilds } from "./built.js";

const FILES = {
  "tsconfig.json": {
    compilerOptions: {
      module: "nodenext",
      target: "es2023",
      rootDir: "src",
      outDir: "dist",
      paths: { "@/*": ["./src/*"] },
      emitDecoratorMetadata: true,
      experimentalDecorators: true,
      incremental: true,
      isolatedModules: true,
      skipLibCheck: true,
      sourceMap: true,
      types: ["node"],
    },
    include: ["src"],
  },
  "assertsite.config.json": { adopt: [{ module: "./src/checks.ts", reexports: "assertsite" }] },
  "src/checks.ts": 'export * from "assertsite";',
  // Nest rewrites aliases before assertsite's transformer runs, and injects by the types that TypeScript emits after
  // it.
  "src/main.ts": `import { Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { assert } from "@/checks.js";
import { tell } from "@/tell.js";
@Injectable()
class Stock {
  name = "server";
}
@Module({ providers: [Stock] })
class Shop {
  constructor(stock: Stock) {
    assert(stock instanceof Stock);
    tell(stock.name);
  }
}
void NestFactory.createApplicationContext(Shop);`,
};

const run = async (app, kind) =>
  app.expectTold(kind, "server", (await app.succeed(...app.shell("node dist/main.js"))).output);

describe("Nest", function () {
  this.timeout(600_000);
  const current = itBuilds("Nest", {
    folder: "nest",
    files: FILES,
    output: "dist",
    without: '"assertsite/ts-transformer"',
    run,
  });

  it("does not reuse an incremental build's output in the other mode", async () => {
    const app = current();
    await app.build(app.command("debug"), "dist");
    app.vary('"deleteOutDir": true, ', "");
    await app.succeed(...app.shell(app.command("debug")));
    const { status, output } = await app.run(...app.shell(app.command("release")));
    expect(output).to.match(/the last build had other settings.*Delete .*\.tsbuildinfo/);
    expect(status).to.equal(1);
  });

  it("with swc: register gives sites, and --builder tsc a release build of CommonJS", async () => {
    const app = current().vary('"deleteOutDir"', '"builder": "swc", "deleteOutDir"').write({ "package.json": {} });
    await app.build(app.command("release"), "dist");
    await run(app, "untransformed");
    const { output } = await app.succeed(...app.shell("node --import assertsite/register dist/main.js"));
    expect(output).to.match(/too small\\n +dist\/check\.js:\d+:\d+ in check/);

    await app.build(`${app.command("release")} --builder tsc`, "dist");
    await run(app, "release");
    await expectRecipeScan(app, "release", app.recipe);
  });
});
