import { expect } from "chai";
import { itBuilds } from "./built.js";

const compilerOptions = {
  strict: true,
  skipLibCheck: true,
  isolatedModules: true,
  experimentalDecorators: true,
  importHelpers: true,
  target: "es2022",
  module: "preserve",
};

const FILES = {
  "tsconfig.json": { compilerOptions },
  "assertsite.config.json": { pure: ["this.count"] },
  // Angular's compiler rewrites this class, and the page tells nothing unless its template runs.
  "src/main.ts": `import { Component, input, signal } from "@angular/core";
import { bootstrapApplication } from "@angular/platform-browser";
import { assert } from "assertsite";
import { tell } from "./tell.js";
@Component({ selector: "app-root", template: "{{ show() }}" })
export class Shop {
  count = signal(1);
  limit = input(2);
  show() {
    assert(this.count() > 0);
    assert(this.limit() > 0);
    tell("browser");
  }
}
bootstrapApplication(Shop);`,
};

const DROPPED = /src\/main\.ts:11:5: `this\.limit\(\)` may have a side effect.* The release build drops it/;

describe("Angular", function () {
  this.timeout(600_000);
  const build = {
    builder: "@angular/build:application",
    options: { browser: "src/main.ts", tsConfig: "tsconfig.app.json", outputPath: "dist" },
    configurations: { production: {}, development: { optimization: false, sourceMap: true } },
    defaultConfiguration: "production",
  };
  itBuilds("Angular", {
    folder: "angular",
    copied: true,
    files: {
      ...FILES,
      "src/index.html": "<html><head></head><body><app-root></app-root></body></html>",
      "angular.json": {
        version: 1,
        // By default it has no cache where CI is set.
        cli: { cache: { environment: "all" } },
        projects: { shop: { projectType: "application", root: "", sourceRoot: "src", architect: { build } } },
      },
    },
    output: "dist",
    without: '"isolatedModules": false, ',
    async run(app, kind, printed) {
      await app.expectPage(kind, "dist/browser");
      if (kind === "release") expect(printed).to.match(DROPPED).and.not.include("this.count");
      expect(app.has("src/main.js")).to.equal(false);
    },
  });
});

describe("Analog", function () {
  this.timeout(600_000);
  itBuilds("Analog", {
    folder: "angular",
    files: {
      ...FILES,
      "tsconfig.app.json": { extends: "./tsconfig.json", include: ["src"] },
      "index.html": '<app-root></app-root><script type="module" src="/src/main.ts"></script>',
    },
    output: "dist",
    without: "{ fastCompile: true }",
    async run(app, kind, printed) {
      await app.expectPage(kind, "dist");
      expect(DROPPED.test(printed), printed).to.equal(kind === "release");
      expect(/src\/check\.ts:1:1: Analog .* fastCompile: true/.test(printed), printed).to.equal(
        kind === "untransformed",
      );
    },
  });
});
