// Tools that need one line: a plugin that we have for what they are built on.
import { expect } from "chai";
import { itBuilds } from "./built.js";

const MAIN = 'import { tell } from "./tell.js";\ntell("browser");';
const WHERE = 'typeof document === "undefined" ? "server" : "browser"';

const onBothSides = (command) => (app, kind) =>
  app.serving(command, async (url, expectPrinted) => {
    await app.expectPage(kind, url);
    await expectPrinted(kind, "server");
  });

describe("Rsbuild", function () {
  this.timeout(600_000);
  itBuilds("Rsbuild", {
    folder: "apps",
    files: { "src/index.ts": MAIN, "tsconfig.json": {} },
    output: "dist",
    without: "assertsite()",
    run: (app, kind) => app.expectPage(kind, "dist"),
  });
});

describe("Parcel", function () {
  this.timeout(600_000);
  const current = itBuilds("Parcel", {
    folder: "apps",
    files: {
      "src/main.ts": MAIN,
      "src/index.html": '<script type="module" src="main.ts"></script>',
      // It marks the project's root.
      "package-lock.json": {},
    },
    output: "dist",
    without: '"assertsite/babel-plugin"',
    run: (app, kind) => app.expectPage(kind, "dist"),
  });

  it("follows the config file through its cache, and needs no shim for any part of the runtime", async () => {
    const app = current();
    await app.build(app.command("release"), "dist");
    const all = 'import * as api from "assertsite";\nimport * as internal from "assertsite/internal";';
    app.write({
      "assertsite.config.json": { mode: "debug" },
      "src/main.ts": `${all}\n${MAIN}\nconsole.log(api, internal);`,
    });
    // A build installs nothing, so it would fail for want of the package `process`.
    expect(app.has("../node_modules/process")).to.equal(false);
    await app.build(app.command("release"), "dist");
    await app.expectPage("debug", "dist");
  });
});

describe("SvelteKit", function () {
  this.timeout(600_000);
  itBuilds("SvelteKit", {
    folder: "apps",
    files: {
      "package.json": { type: "module", dependencies: { assertsite: "*" } },
      "src/app.html": "<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>",
      "src/routes/+page.svelte": `<script>\nimport { tell } from "../tell.js";\ntell(${WHERE});\n</script>`,
    },
    output: "build",
    without: "assertsite(), ",
    run: onBothSides("node build"),
  });
});

describe("React Router", function () {
  this.timeout(600_000);
  itBuilds("React Router", {
    folder: "apps",
    files: {
      "package.json": { type: "module", dependencies: { "@react-router/node": "*", isbot: "*" } },
      "app/routes.ts": "export default [];",
      "app/root.tsx": `import { Scripts } from "react-router";
import { tell } from "../src/tell.js";
export default function Root() {
  tell(${WHERE});
  return <html><head /><body><Scripts /></body></html>;
}`,
    },
    output: "build",
    without: "assertsite(), ",
    run: onBothSides("npx react-router-serve build/server/index.js"),
  });
});
