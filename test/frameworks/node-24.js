import path from "node:path";
import { Project } from "../support/project.js";

/** An environment for tools that do not run on Node 20. It keeps the current Node if that is new enough. */
export async function withNode24() {
  if (Number.parseInt(process.versions.node) >= 24) return { PATH: process.env.PATH };
  const command = ["--yes", "-p", "node@24", "--", "node", "-p", "process.execPath"];
  const { stdout } = await new Project({}, { linked: false }).succeed("npx", command);
  return { PATH: `${path.dirname(stdout.trim())}${path.delimiter}${process.env.PATH}` };
}
