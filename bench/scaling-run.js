// node scaling-run.js <integration> <mode> <files> <asserts in each>: prints the time and this process's peak memory.
import { asText, withBabel, withTypeScript } from "../test/support/integrations.js";
import { time } from "./measure.js";

const [integration, mode, files, asserts] = process.argv.slice(2);
const compile = {
  Babel: (...args) => withBabel(...args, { compact: false }),
  TypeScript: withTypeScript,
  bundler: asText,
}[integration];

/** Half of the asserts are together in one function, and each of the others has its own function. */
function sourceWith(count) {
  const half = Array.from({ length: count / 2 }, (_, index) => index);
  return `import { assert } from "assertsite";
    export function all(n, list) {\n${half.map((index) => `assert(n > ${index} && list.has(n), \`bad \${n}\`);`).join("\n")}\n}
    ${half.map((index) => `export function f${index}(n) { assert(n !== ${index}); return n; }`).join("\n")}`;
}

const options = { mode };
function build(fileCount, source) {
  let sites = 0;
  for (let index = 0; index < fileCount; index++)
    sites += compile(source, `${process.cwd()}/file${index}.js`, options).code.split(".tripped(").length - 1;
  return sites;
}

build(5, sourceWith(200));
const source = sourceWith(Number(asserts));
const { ms, result } = time(() => build(Number(files), source));
if (result !== (mode === "debug" ? files * asserts : 0)) throw new Error(`${result} sites`);
console.log(JSON.stringify({ ms, memory: process.resourceUsage().maxRSS }));
