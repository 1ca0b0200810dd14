import path from "node:path";
import { Project } from "../support/project.js";

/** An environment for tools that do not run on Node 20. */
export async function withNode24() {
  const command = ["--yes", "-p", "node@24", "--", "node", "-p", "process.execPath"];
  const { stdout } = await new Project({}, { linked: false }).succeed("npx", command);
  return { PATH: `${path.dirname(stdout.trim())}${path.delimiter}${process.env.PATH}` };
}
