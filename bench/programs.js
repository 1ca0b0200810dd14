// Small programs that time themselves. Each measurement has a process of its own, so none warms up another.
import { execFileSync } from "node:child_process";
import { withBabel } from "../test/support/integrations.js";
import { Project } from "../test/support/project.js";
import { compare, fastest } from "./measure.js";

export const project = new Project();
const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
let count = 0;

export const NODES = [20, 24].map((version) => {
  const args = ["--yes", "-p", `node@${version}`, "--", "node", "-p", "process.execPath"];
  return [version, execFileSync("npx", args, { cwd: project.root, encoding: "utf8" }).trim()];
});

/** The fastest of many calls of `work`, in milliseconds for 100 calls, and the fewest bytes that one allocated. */
const TIMER = `
  let best = Infinity, bytes = Infinity, result;
  for (const end = process.cpuUsage().user + 250_000; process.cpuUsage().user < end; ) {
    const start = performance.now();
    result = work();
    best = Math.min(best, performance.now() - start);
  }
  const used = () => require("node:v8").getHeapStatistics().used_heap_size;
  const growth = (action) => { const before = used(); action(); return used() - before; };
  const least = (action) => Math.min(...Array.from({ length: 9 }, () => growth(action)).filter((size) => size >= 0));
  bytes = least(work) - least(() => {});
  console.log(JSON.stringify({ ms: best * 100, bytes, result }));`;

/** Returns a function that runs the program on a version of Node. */
export function program(source, options = null, plugins = [], extension = "cjs") {
  const name = `variant-${++count}.cjs`;
  const { code } = withBabel(source, project.path(name.replace("cjs", extension)), options, {
    plugins,
    sourceType: "script",
  });
  project.write({ [name]: code + TIMER });
  return (node) => JSON.parse(execFileSync(node, [project.path(name)], { encoding: "utf8" }));
}

/** Each program as a multiple of the first, and what it allocates beyond that one. */
export async function against(programs, node, rounds = ROUNDS) {
  const bytes = {};
  const variants = Object.entries(programs).map(([name, run]) => [
    name,
    () => {
      const outcome = run(node);
      bytes[name] = Math.min(bytes[name] ?? Infinity, outcome.bytes ?? Infinity);
      return outcome;
    },
  ]);
  const times = await compare(Object.fromEntries(variants), { summary: fastest, rounds });
  const [base] = Object.keys(programs);
  return (name) => ({ ratio: times[name] / times[base], bytes: bytes[name] - bytes[base], ms: times[name] });
}
