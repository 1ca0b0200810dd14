// React Compiler and Fast Refresh treat a component with checks as they treat it untransformed.
import { createRequire } from "node:module";
import path from "node:path";
import babelPlugin from "assertsite/babel-plugin";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { execute } from "../support/execute.js";
import { asText, covered, withBabel } from "../support/integrations.js";
import { Project, repository } from "../support/project.js";

const STATEMENTS = [
  "assert(n > 0);",
  "assert(n > 0, `bad ${n}`);",
  "invariant(n > 0);",
  "invariant(props.n > 0, `bad ${props.n}`);",
  "const v = defined(n); out = v;",
  "const v = defined(props.n, `no ${props.n}`); out = v;",
  "out = verify(props.n) + defined(props.list, `no ${n}`).length;",
  "if (n > 9) unreachable(n);",
  "if (n > 9) fail(`too many: ${n}`);",
  "trace(`n is ${n}`);",
  "nodeAssert(n > 0);",
  "nodeAssert(props.n, `bad ${n}`);",
  "nodeAssert.strictEqual(props.n, n);",
  "nodeAssert.deepEqual(props.list, [1]);",
  "check(n > 0, `bad ${n}`);",
  "out = check(props.n);",
  "assert(props.list.includes(n));",
  "assert(props.list.every((item) => item >= props.n));",
  "assert(n < LIMIT + 1);",
  "nodeAssert.notEqual(n, LIMIT);",
  "const two = 2; invariant(two * 2 > n);",
  "out = props.list.map((item) => { check(item); nodeAssert(item); assert(item > 0); return defined(item); });",
  "out = props.list.map((item) => check(item + n));",
  "assert(typeof props.n === 'number');",
];

/** React Compiler refuses these inside a `try` with or without us. */
const OUTSIDE_TRY = [
  "check?.(props.n);",
  "const pick = ({ a, b = defined(a) }) => b; out = pick({ a: n });",
  "assert(n > 0 && props.list?.length > 0, `bad ${n}`);",
  "n > 0 && invariant(props.n);",
  "check(n > 0 && props.n > 0);",
  "const v = defined(useContext(Count)); out = v;",
  "const memo = useMemo(() => defined(props.list).length, [props.list]); assert(memo > 0); out = memo;",
  "out = useMemo(() => [defined(props.list)], [props.list]);",
  "out = useMemo(() => { assert(props.list?.length > 0); nodeAssert(props.n); return [props.n]; }, [props.list?.length, props.n]);",
  "const list = [defined(props.n)]; assert(props.list); const other = [defined(props.list), verify(n)]; out = [list, other];",
  "const ref = useRef(null); useEffect(() => { assert(ref.current); nodeAssert(ref.current.id); });",
];

const BODIES = [
  ...STATEMENTS,
  ...OUTSIDE_TRY,
  ...STATEMENTS.map((statement) => `try { ${statement} } catch { out = "caught"; }`),
];

const SOURCE = `import nodeAssert from "node:assert";
  import { assert, defined, fail, invariant, trace, unreachable, verify } from "assertsite";
  import { createContext, createElement, useContext, useEffect, useMemo, useRef } from "react";
  import { renderToString } from "react-dom/server";
  import { check } from "./check.mjs";
  const Count = createContext(1), LIMIT = 7, list = [1];
  ${BODIES.map((body, index) => `function View${index}(props) { const { n } = props; let out = n; ${body} return <b>{out}</b>; }`).join("\n")}
  for (const View of [${BODIES.map((_, index) => `View${index}`)}]) for (const n of [1, 1, 2, 0, 1]) {
    globalThis.rendering = View;
    try { print(renderToString(createElement(View, { n, list }))); } catch (error) { print(error.message); }
  }`;

describe("React", function () {
  this.timeout(600_000);
  let project, load;
  before(() => {
    const modules = install(path.join(repository, "test/frameworks/neighbours"));
    load = createRequire(path.join(modules, "any.js"));
    project = new Project({ "check.mjs": 'export function check(ok) { if (!ok) throw new Error("no"); return ok; }' });
    // A server render starts with an empty cache each time, and it is the cached paths that may go wrong.
    project.write({
      "cache.mjs": `export const c = (size) => (rendering.cache ??= Array(size).fill(Symbol.for("react.memo_cache_sentinel")));`,
    });
    for (const name of ["react", "react-dom"]) project.link(`node_modules/${name}`, path.join(modules, name));
    globalThis.React = load("react");
  });
  after(() => delete globalThis.React);

  const optionsFor = (mode) => ({
    mode,
    root: project.root,
    adopt: ["node:assert", { module: "./check.mjs", names: ["check"] }],
  });

  /** Each is given the compiler's plugin, or none. */
  const ROUTES = {
    "before the compiler": (options, compiler) => ({ source: SOURCE, plugins: [[babelPlugin, options], ...compiler] }),
    "after the compiler": (options, compiler) => ({ source: SOURCE, plugins: [...compiler, [babelPlugin, options]] }),
    "as text": (options, plugins) => ({ source: asText(SOURCE, project.path("views.jsx"), options).code, plugins }),
    "left out": (_, plugins) => ({ source: SOURCE, plugins }),
  };

  function build(route, mode, isCompiled) {
    const events = [];
    const logger = { logEvent: (_, event) => events.push(event) };
    const compiler = isCompiled ? [[load("babel-plugin-react-compiler"), { logger }]] : [];
    const { source, plugins } = ROUTES[route](optionsFor(mode), compiler);
    const { code } = withBabel(source, project.path("views.jsx"), null, { plugins });
    const compiled = events.filter(({ kind }) => kind === "CompileSuccess").map(({ fnName }) => fnName);
    const reasons = events
      .filter(({ kind }) => kind !== "CompileSuccess")
      .map(({ detail, data }) => detail?.reason ?? data);
    return {
      code: code.replace("react/compiler-runtime", "./cache.mjs"),
      skipped: BODIES.filter((_, index) => !compiled.includes(`View${index}`)),
      reasons,
    };
  }

  for (const route of Object.keys(ROUTES)) {
    const ways = route === "left out" ? ["debug"] : ["debug", "release", "debug, covered"];
    for (const way of ways) {
      it(`compiles every component, with assertsite ${route} (${way})`, async () => {
        const make = (isCompiled) =>
          (way.endsWith("covered") ? covered(build) : build)(route, way.split(",")[0], isCompiled);
        const compiled = await make(true);
        expect(compiled.skipped, compiled.reasons.join("\n")).to.deep.equal([]);
        const run = (result) => execute(result, project.path("views.js"));
        expect(await run(compiled)).to.deep.equal(await run(await make(false)));
      });
    }
  }

  it("lets Fast Refresh see a change to a hook's argument, and no other", () => {
    const refresh = [load("react-refresh/babel"), { skipEnvCheck: true, emitFullSignatures: true }];
    function signatureOf(argument, before = "") {
      const source = `import { defined } from "assertsite";${before}
        export function View() { const [n] = useState(defined(${argument})); return <b>{n}</b>; }`;
      const { code } = withBabel(source, project.path("view.jsx"), { root: project.root }, { plugins: [refresh] });
      return /_s\(View, (.*)\)/.exec(code)[1];
    }
    expect(signatureOf(1)).not.to.equal(signatureOf(2));
    expect(signatureOf("a.b")).not.to.equal(signatureOf("a.c"));
    expect(signatureOf(1, "\n\n")).to.equal(signatureOf(1));
  });
});
