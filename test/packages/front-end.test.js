// Reports on the nodes of jsdom and happy-dom, and the printers of docs/checks.md against the real libraries.
import path from "node:path";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { DOM_CHECKS, itReportsDomNodes } from "../support/dom-reports.js";
import { Project, repository } from "../support/project.js";
import { filesOfSection } from "../support/recipes.js";

/** Runs `main` in a debug build, and returns what it printed. */
async function outputOf(main) {
  const project = new Project({
    "package.json": { type: "module" },
    "checks.js": DOM_CHECKS,
    ...filesOfSection("docs/checks.md", "Printers"),
    "main.js": main,
  });
  const modules = install(path.join(repository, "test/packages/front-end"));
  for (const name of ["happy-dom", "immer", "jsdom", "mobx", "vue"]) {
    project.link(`node_modules/${name}`, path.join(modules, name));
  }
  return (await project.succeed(process.execPath, ["--import", "assertsite/register", "main.js"])).stdout;
}

for (const [library, createWindow] of Object.entries({
  jsdom: 'import { JSDOM } from "jsdom"; const { window } = new JSDOM();',
  "happy-dom": 'import { Window } from "happy-dom"; const window = new Window();',
})) {
  describe(`a report in ${library}`, () => {
    const main = `${createWindow} import { reportsIn } from "./checks.js";
      console.log(JSON.stringify(reportsIn(window.document)));`;
    itReportsDomNodes(async () => JSON.parse(await outputOf(main)));
  });
}

describe("the manual's printer", () => {
  /** Returns how a report shows `value` before and after the recipe is loaded. */
  async function shownWith(recipe, setUp) {
    const output = await outputOf(`import { assert } from "assertsite"; ${setUp}
      function show() { try { assert(!value); } catch (error) { console.log(error.message.split("value = ")[1]); } }
      show(); await import("./${recipe}"); show();`);
    return output.trim().split("\n");
  }

  it("for Immer shows a draft's current contents", async () => {
    const setUp = 'import { createDraft } from "immer"; const value = createDraft([1]); value.push(2);';
    const [without, withPrinter] = await shownWith("immer-printer.js", setUp);
    expect(without).to.match(/^Proxy\(/);
    expect(withPrinter).to.equal("[1, 2]");
  });

  it("for MobX shows observable objects, collections and class instances", async () => {
    const setUp = `import { makeAutoObservable, observable } from "mobx";
      class Cart { items = ["a"]; constructor() { makeAutoObservable(this); } }
      const value = [observable({ open: true, password: "p" }), observable(new Map([["a", 1]])), new Cart()];`;
    const [without, withPrinter] = await shownWith("mobx-printer.js", setUp);
    expect(without).to.include("open: [Getter]");
    expect(withPrinter).to.equal('[{ open: true, password: [redacted] }, Map { "a" => 1 }, { items: ["a"] }]');
  });

  it("for Vue shows refs, computed values and reactive objects", async () => {
    const setUp = `import { computed, reactive, ref } from "vue";
      const count = ref(2), value = [count, computed(() => count.value * 2), ref(), reactive({ tags: ["a"] }), ref([1])];`;
    const [without, withPrinter] = await shownWith("vue-printer.js", setUp);
    expect(without).to.include("RefImpl {");
    expect(withPrinter).to.equal('[{ value: 2 }, { value: 4 }, { value: undefined }, { tags: ["a"] }, { value: [1] }]');
  });
});
