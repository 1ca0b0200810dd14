import { it } from "node:test";
import cjs from "./cjs.cjs";
import { atExit, run } from "./esm.mjs";

it("runs", () => void run({ qty: cjs.half(4) }));
process.on("exit", atExit);
