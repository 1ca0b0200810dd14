// `assertsite init` must not adopt a function that does something even when its check passes.
import { expect } from "chai";
import { parse } from "jsonc-parser";
import { cli, production, Project } from "./support/project.js";

async function init(files) {
  const project = new Project(files);
  const { stdout } = await project.succeed(process.execPath, [cli, "init"]);
  const [, ...entries] = parse(project.read("assertsite.config.json")).adopt;
  return { project, stdout, entries, names: entries.flatMap(({ names = [] }) => names) };
}

describe("assertsite init and side effects", () => {
  const WITH_SIDE_EFFECT = {
    "mutates an argument": "p.children.push(c);",
    "assigns to a property": "if (!p) throw new Error(); c.parent = p;",
    "changes a module's variable": "calls++; if (!p) throw new Error();",
    "changes something before an early return": "if (p) { calls++; return; } throw new Error();",
    "calls a function of the file that does": "if (!p) throw new Error(); remember(c);",
    "calls an imported function whose name says so": "if (!p) throw new Error(); saveChild(c);",
    "does so in a callback": "p.children.forEach((child) => { child.seen = true; });",
    "catches its own throw": "try { calls++; throw new Error(); } catch {}",
    "leaves a loop before the throw": "for (;;) { calls++; if (p) break; throw new Error(); }",
  };
  const WITHOUT_SIDE_EFFECT = {
    "changes something only before it throws": "if (p.size < 0) { calls++; throw new Error(); }",
    "changes something only after the early return": "if (p.size > 0) return; calls++; throw new Error();",
    "changes something only if its condition is falsy": "if (!p) remember(c);",
    "fails through a function of the file": "if (p.size < 0) { calls++; die(); }",
    "fails through an imported function": "if (p.size < 0) { calls++; throwRange(); }",
    "calls a helper that changes something only on failure": "countingCheck(p.size > 0);",
    "changes only its own variables": "const seen = []; for (const x of p) seen.push(x); if (!seen[0]) throw 1;",
    "calls a function that cannot be analysed": "if (!matchesSchema(p) || !weigh(c)) throw new Error();",
  };
  const bodies = Object.entries({ ...WITH_SIDE_EFFECT, ...WITHOUT_SIDE_EFFECT });
  let result;

  before(async () => {
    result = await init({
      "a.ts": `import { matchesSchema, saveChild, throwRange, weigh } from "other";
        let calls = 0;
        const all = [];
        function remember(item) { all.push(item); }
        function die() { calls = 0; throw new Error(); }
        function countingCheck(ok) { if (!ok) { calls++; throw new Error(); } }
        ${bodies.map(([, body], index) => `export function f${index}(p, c): asserts c is X { ${body} }`).join("\n")}`,
    });
  });

  for (const [index, [title]] of bodies.entries()) {
    const isLeftOut = title in WITH_SIDE_EFFECT;
    it(`${isLeftOut ? "leaves out" : "adopts"} a function that ${title}`, () => {
      expect(result.names.includes(`f${index}`)).to.equal(!isLeftOut);
      expect(result.stdout.includes(`  f${index} in a.ts, because of`)).to.equal(isLeftOut);
    });
  }

  it("names the side effect and its position", () => {
    expect(result.stdout).to.match(/f0 in a\.ts, because of `p\.children\.push\(c\)` at a\.ts:7:\d+/);
  });

  it("leaves such a function out however it is reached, so that its calls survive a release build", async () => {
    const { project, stdout, entries } = await init({
      "package.json": { type: "module" },
      "tree.js": `export function assertAttached(parent, child) { parent.push(child); }
        export function assertList(value) { if (!Array.isArray(value)) throw new TypeError(); }`,
      "link.js": "export default function (parent, child) { parent.push(child); }",
      "inner.js": 'export * from "./tree.js";',
      "index.js": 'export { assertAttached as assertAdded, assertList } from "./inner.js";',
      "aliased.js": 'import { assertAttached } from "~/tree"; assertAttached([], 0);',
      "main.js": `import { assertAttached } from "./tree.js";
        import { assertAdded, assertList } from "./index.js";
        import assertLinked from "./link.js";
        function assertPrivate(parent, child) { parent.push(child); }
        const list = [];
        assertAttached(list, 1); assertAdded(list, 2); assertLinked(list, 3); assertPrivate(list, 4);
        assertList("a failing check");
        console.log(list.join());`,
    });
    expect(new Set(entries.flatMap(({ names }) => names))).to.deep.equal(new Set(["assertList"]));
    expect(stdout).to.include("Left out: 3 functions").and.include("the default export of link.js");
    expect(stdout).to.include("Not covered: 1 assert-like call.").and.include("at aliased.js");

    const adopt = entries.map((entry) => ({ ...entry, release: "remove" }));
    project.write({ "assertsite.config.json": { adopt } });
    const release = await project.node(["--import", "assertsite/register", "main.js"], production);
    expect(release.stdout).to.equal("1,2,3,4\n");
  });
});
