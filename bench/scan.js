// Whether `assertsite scan` takes ten times as long for ten times the output.
import { spawnSync } from "node:child_process";
import esbuild from "esbuild";
import { cli, Project } from "../test/support/project.js";
import { row, time } from "./measure.js";
import { root } from "./undici.js";

const PEAK = "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";

/** One file of that many megabytes, with one map: undici's minified bundle over and over, each time as other sources. */
function projectWith(megabytes) {
  const how = { bundle: true, minify: true, platform: "node", sourcemap: "external", write: false };
  const { outputFiles } = esbuild.buildSync({
    absWorkingDir: root,
    entryPoints: ["index.js"],
    outfile: "out.js",
    ...how,
  });
  const [map, code] = outputFiles.map(({ text }) => text);
  const { sources, ...rest } = JSON.parse(map);
  const lines = code.split("\n").length - 1;
  const sections = Array.from({ length: Math.round((megabytes * 1e6) / code.length) }, (_, copy) => ({
    offset: { line: copy * lines, column: 0 },
    map: { ...rest, sources: sources.map((source) => `../src/${copy}/${source}`) },
  }));
  return new Project({
    "dist/a.js": code.repeat(sections.length),
    "dist/a.js.map": JSON.stringify({ version: 3, sections }),
  });
}

function measure(megabytes) {
  const { root: cwd } = projectWith(megabytes);
  const { ms, result } = time(() =>
    spawnSync(process.execPath, ["--import", PEAK, cli, "scan", "dist"], { cwd, encoding: "utf8" }),
  );
  const findings = Number(/(\d+) findings/.exec(result.stdout)?.[1]);
  if (!(findings > 100 * megabytes)) throw new Error(result.stdout + result.stderr);
  const memory = Number(result.stderr) / 1024;
  return {
    ms,
    memory,
    note: `${megabytes} MB: ${(ms / 1000).toFixed(1)} s, ${memory.toFixed(0)} MB, ${findings} findings`,
  };
}

export function* scan() {
  const [small, large] = [5, 50].map(measure);
  const worst = Math.max(large.ms / small.ms, large.memory / small.memory);
  yield row("scan, 5 to 50 MB of output", worst, { atMost: 12 }, `${small.note}; ${large.note}`);
}
