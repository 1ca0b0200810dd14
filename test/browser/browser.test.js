// The Vite example in headless Chromium.
import fs from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { installedWith, packed } from "../support/packed.js";
import { repository } from "../support/project.js";
import { filesOfSection } from "../support/recipes.js";
import { launchChromium } from "./chromium.js";

const REPORT =
  "AssertionError: not enough A-1\n  src/cart.ts:10:5 in Cart.add\n  qty <= available\n    qty       = 2\n    available = 1";

describe("in a browser", () => {
  let browser, project, server;

  before(async () => {
    browser = await launchChromium();
    project = (await installedWith(await packed()))
      .copy("examples/shop")
      .link("../node_modules", path.join(repository, "node_modules"));
  });
  afterEach(() => server?.child.kill());
  after(() => browser?.close());

  /** Opens the page, and gives `click(answer)`: press the button, answer a dialog if one comes, read the total. */
  async function open(command) {
    server = project.start("vite", [command, "--host", "127.0.0.1", "--port", "0"]);
    const [url] = await server.until(/http:\/\/127\.0\.0\.1:\d+\//);
    const page = await browser.newPage();
    const seen = { dialogs: [], errors: [] };
    let nextAnswer;
    page.on("pageerror", (error) => seen.errors.push(`${error.name}: ${error.message}`));
    page.on("dialog", (dialog) => {
      seen.dialogs.push(dialog.message());
      return nextAnswer ? dialog.accept(nextAnswer) : dialog.dismiss();
    });
    await page.goto(url);
    async function click(answer) {
      nextAnswer = answer;
      await page.click("button");
      return page.textContent("output");
    }
    return { page, click, ...seen };
  }

  it("the dev server's page asks in a dialog: abort, ignore, retry, ignore always", async () => {
    const { page, click, dialogs, errors } = await open("dev");
    expect([await click(), dialogs]).to.deep.equal(["2", []]);
    expect([await click(), errors]).to.deep.equal(["2", [REPORT]]);
    expect(dialogs[0]).to.include(REPORT).and.include("Ignore this site always");
    expect(await click("i")).to.equal("4");

    const devtools = await page.context().newCDPSession(page);
    const paused = [];
    devtools.on(
      "Debugger.paused",
      ({ callFrames }) => (paused.push(callFrames[0].functionName), devtools.send("Debugger.resume")),
    );
    await devtools.send("Debugger.enable");
    expect([await click("r"), paused]).to.deep.equal(["6", ["add"]]);

    expect([await click("s"), await click(), dialogs.length]).to.deep.equal(["8", "10", 4]);
  });

  it("a minified debug build reports the same place", async () => {
    await project.succeed("vite", ["build", "--mode", "development"]);
    const { click, errors } = await open("preview");
    expect([await click(), await click("a"), errors]).to.deep.equal(["2", "2", [REPORT]]);
  });

  it("a production build has no asserts and no prompt", async () => {
    await project.succeed("vite", ["build"]);
    const { click, dialogs, errors } = await open("preview");
    expect([await click(), await click(), dialogs, errors]).to.deep.equal(["2", "4", [], []]);
    const [script] = fs.readdirSync(project.path("dist/assets"));
    expect(project.read(`dist/assets/${script}`)).not.to.match(/assertsite|Abort|not enough/);
  });

  it("an observed build continues as a production build does, and reports the failure", async () => {
    const { "report.js": recipe } = filesOfSection("docs/production.md", "In a browser");
    project.write({
      "assertsite.config.json": { observe: true },
      "src/report.js": recipe,
      "src/page.ts": `import "./report.js";\n${project.read("src/page.ts")}`,
    });
    await project.succeed("vite", ["build"]);
    const { page, click, dialogs, errors } = await open("preview");
    const beacon = page.waitForRequest("**/failures");
    await page.route("**/failures", (route) => route.fulfill({ status: 204 }));
    expect([await click(), await click(), dialogs, errors]).to.deep.equal(["2", "4", [], []]);
    expect((await beacon).postDataJSON().message).to.match(
      /^not enough A-1 \[assertsite:\w{8}\]\n {2}src\/cart\.ts:10:5 in Cart\.add\n.*\n +qty = 2\n +available = 1$/,
    );
  });
});
