import cjs from "./cjs.cjs";
import { atExit, run } from "./esm.mjs";

run({ qty: cjs.half(4) });
process.on("exit", atExit);
