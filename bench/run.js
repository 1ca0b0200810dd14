// npm run bench [-- runtime babel bundler tspc scaling sizes]
import os from "node:os";
import { fileURLToPath } from "node:url";
import { install } from "../scripts/install.js";

install(fileURLToPath(new URL(".", import.meta.url)));

const { runtime } = await import("./runtime.js");
const { builds } = await import("./builds.js");
const { scaling } = await import("./scaling.js");
const { sizes } = await import("./sizes.js");
const groups = { runtime, ...builds, scaling, sizes };

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
const unknown = wanted.find((name) => !Object.hasOwn(groups, name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are ${Object.keys(groups).join(", ")}.`);

const print = (cells) => console.log(`| ${cells.join(" | ")} |`);
console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n`);
print(["What", "Measured", "Target", "Result", "Beside it"]);
print(Array(5).fill("---"));
for (const name of wanted) for await (const cells of groups[name]()) print(cells);
