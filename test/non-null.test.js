// Which `x!` are checked, and by which integrations. The fixtures test what a checked `x!` does.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { covered, integrations, sitesIn, withBabel, withEsbuild } from "./support/integrations.js";
import { cli, production, Project } from "./support/project.js";

const adopt = ["x!"];

const CHECKED = `x!.y; f(x!); y = x!; y ??= x!; y = z ?? x!; y = c ? x! : z; [...x!]; x!(); new x!(); x!!; (x as T)!
  x! + 1; x! < 1; -x!; "k" in x!; y instanceof x!; x! satisfies T; \`\${x!}\`; await x!; y[x!] = 1; x!.y = 1; x! += 1; x!++
  y?.[x!]; y?.f(x!); x?.y!; (x?.y)!.z; x.y!(); x !.y; for (const y of x!); class A extends x! {}; f((y && x)!)`;

const UNCHECKED = `undefined!; null!; (void 0)!; (undefined as any)!; x! & 1; 1 << x!; ~x!; y |= x!; x! |= 1; x! ?? y; x! || y
  x! && y; x! === y; y != x!; !x!; typeof x!; x! instanceof T; x!?.y; x!?.(); x! ? 1 : 2; if (x!) {}; while (y && x!) {}
  switch (x!) {}; (c ? x! : y) ?? z; x! = 1; x! ||= 1; [x!] = y; ({ a: x! } = y); for (x! of y) {}; delete x.y!; let z!: T
  x! as T; <T>x!; f(x! as T); x?.y!.z; x?.y!(); x.y!\`\`; eval!(y); enum E { A = x! }; (y && x)!; (c ? x : y)!`;

const linesOf = (text) => text.split(/;\s+|\n\s*/).map((code) => (/^for.*\)$/.test(code) ? `${code};` : code));

function countIn(code, filename = "a.ts", options = {}) {
  const result = transform(code, { filename, mode: "debug", adopt, ...options });
  return result ? sitesIn([result]).length : 0;
}

describe("x!", () => {
  it("is checked where it claims that the value is not nullish", () => {
    for (const [text, count] of [
      [CHECKED, 1],
      [UNCHECKED, 0],
    ]) {
      for (const code of linesOf(text).map((line) => `export {}; ${line}`)) {
        expect(countIn(code), code).to.equal(count);
        expect(sitesIn([withBabel(code, "a.ts", { mode: "debug", adopt })]), code).to.have.length(count);
      }
    }
  });

  it("is not checked again when it is the condition of another check", () => {
    const code = 'import { assert, defined } from "assertsite"; assert!(x!); defined(y)!;';
    expect(countIn(code)).to.equal(2);
  });

  it("is off by default, and a release build does not parse a file for it", () => {
    expect(countIn("export const y = x!.z;", "a.ts", { adopt: undefined })).to.equal(0);
    // Parsing this would overflow the stack, and fail the build.
    const deep = `export const y = x!.z + ${"(".repeat(50_000)}1${")".repeat(50_000)};`;
    expect(() => countIn(deep)).to.throw("nested too deeply");
    expect(transform(deep, { filename: "a.ts", mode: "release", adopt })).to.equal(undefined);
  });

  it("is checked in a component's scripts, except on macros and on updates of Svelte's state", () => {
    const script = (code) => `<script lang="ts">\n${code}\n</script>`;
    expect(countIn(script("const a = defineModel<T>()!, b = box.value!.size;"), "a.vue")).to.equal(1);
    expect(countIn(script("let a = $state<T>()!, b = $derived(a!.size); box.n! += 1;"), "a.svelte")).to.equal(1);
    expect(countIn("---\nconst size = Astro.props.box!.size;\n---\n<p>Hello!</p>", "a.astro")).to.equal(1);
  });

  it("needs no runtime while it passes, so that its function can be sent elsewhere as text", async () => {
    const project = new Project();
    const file = project.path("a.ts");
    const source = `export const sent = (box: any) => { box.n! += box.size!(); return box.list.every(Boolean)! && box.n!; };
      print(new Function("return " + sent)()({ n: 1, size: () => 2, list: [] }));`;
    for (const compile of [integrations.babel, integrations.typescript, integrations.esbuild, covered(withEsbuild)]) {
      expect(await execute(await compile(source, file, { root: project.root, adopt }), file)).to.deep.equal(["3"]);
    }
  });

  it("has the same site in list, in either mode", async () => {
    const project = new Project({
      "a.ts": "export function f(m: Map<string, number>) {\n  return (m.get('a'))! + 1;\n}",
    });
    const { code } = withBabel(project.read("a.ts"), project.path("a.ts"), { root: project.root, adopt });
    for (const options of [{}, production]) {
      const { stdout } = await project.succeed(process.execPath, [cli, "list", "--json", "--adopt", "x!"], options);
      const [{ kind, effects, ...site }, ...others] = JSON.parse(stdout).sites;
      expect([kind, effects, others]).to.deep.equal(["x!", false, []]);
      expect(site)
        .to.deep.equal(sitesIn([{ code }])[0])
        .and.include({ line: 2, column: 11, expression: "m.get('a')" });
    }
  });
});
