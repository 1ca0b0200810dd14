import fs from "node:fs";
import { expect } from "chai";
import { Project } from "../support/project.js";

/** The path of a Node of this version. */
export async function nodeOf(version) {
  const project = new Project({}, { linked: false });
  const { stdout } = await project.succeed("npx", [
    "--yes",
    "-p",
    `node@${version}`,
    "--",
    "node",
    "-p",
    "process.execPath",
  ]);
  expect((await project.succeed(stdout.trim(), ["--version"])).stdout).to.include(`v${version}`);
  return stdout.trim();
}

/** The fixtures that are ES modules and need no options, with what each prints. */
export const fixtures = fs
  .readdirSync("fixtures", { recursive: true })
  .filter((name) => /\.[jt]s$/.test(name) && !/^\/\/ options/m.test(fs.readFileSync(`fixtures/${name}`, "utf8")))
  .map((name) => {
    const record = fs.readFileSync(`fixtures/${name}.md`, "utf8");
    const printed = (title) => new RegExp(`## ${title} prints\\n\\n\`+\\n([^]*?)\\n\`{4}`).exec(record)?.[1] ?? "";
    return { name, debug: printed("Debug"), release: printed("Release") };
  });

export const RUN = `
  import fs from "node:fs";
  import { execute } from "./execute.js";
  const printed = {};
  for (const name of JSON.parse(fs.readFileSync("tsconfig.json")).files) {
    const file = process.cwd() + "/dist/" + name.replace(/ts$/, "js");
    printed[name] = (await execute({ code: fs.readFileSync(file, "utf8") }, file)).join("\\n").trimEnd();
  }
  console.log(JSON.stringify(printed));`;
