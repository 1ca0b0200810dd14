// Reports on DOM nodes and other objects of the platform, in headless Chromium.
import { expect } from "chai";
import { bundlers } from "../support/bundlers.js";
import { DOM_CHECKS, itReportsDomNodes } from "../support/dom-reports.js";
import { Project } from "../support/project.js";
import { launchChromium } from "./chromium.js";

const MAIN = `import { assert } from "assertsite";
import { reportsIn } from "./checks.js";
function messageOf(check) { try { check(); } catch (error) { return error.message; } }
const response = new Response("", { status: 503 });
Object.assign(globalThis, {
  reportsIn,
  reportOfResponse: () => messageOf(() => assert(response.ok)),
  reportOfEvent: (event) => messageOf(() => assert(event.defaultPrevented)),
  reportOfTyped: (typed) => messageOf(() => assert(typed.includes("!"))),
});`;

describe("a report in Chromium", () => {
  let browser, page;

  before(async () => {
    const project = new Project({ "src/main.ts": MAIN, "src/checks.js": DOM_CHECKS });
    await bundlers.esbuild(project, { mode: "production", sourcemap: false, options: { mode: "debug" } });
    browser = await launchChromium();
    page = await browser.newPage();
    await page.addScriptTag({ content: project.read("out/main.js"), type: "module" });
    await page.waitForFunction("globalThis.reportsIn");
  });
  after(() => browser?.close());

  describe("on the page's nodes", () => itReportsDomNodes(() => page.evaluate("reportsIn(document)")));

  describe("on the nodes of an iframe", () => {
    const inFrame = 'reportsIn(document.body.appendChild(document.createElement("iframe")).contentDocument)';
    itReportsDomNodes(() => page.evaluate(inFrame));
  });

  it("shows a response's status", async () => {
    expect(await page.evaluate("reportOfResponse()")).to.include('Response { status: 503, url: ""');
  });

  it("shows an event's type and target", async () => {
    await page.evaluate(`document.body.innerHTML = "<button>Pay</button>";
      document.body.onclick = (event) => (globalThis.report = reportOfEvent(event))`);
    await page.click("button");
    expect(await page.evaluate("report")).to.include('PointerEvent { type: "click", target: <button>Pay</button> }');
  });

  it("hides a typed password that the check only has as a string", async () => {
    await page.evaluate(`document.body.innerHTML = '<input type="password">'`);
    await page.fill("input", "hunter2");
    expect(await page.evaluate('reportOfTyped(document.querySelector("input").value)')).to.match(/= \[redacted]$/);
  });
});
