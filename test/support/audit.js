// Helpers for the tests of `assertsite audit`.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { cli } from "./project.js";

/** Runs `assertsite audit --json`. In the result, `findings` maps each `file:line` to the finding for that site. */
export async function audit(project, command, { flags = [], ...options } = {}) {
  const result = await project.node([cli, "audit", "--json", ...flags, "--", ...command.split(" ")], options);
  const sites = result.stdout ? JSON.parse(result.stdout).sites : [];
  const found = sites.filter(({ finding }) => finding).map(({ file, line, finding }) => [`${file}:${line}`, finding]);
  return {
    ...result,
    sites,
    findings: Object.fromEntries(found),
    runs: result.stderr.match(/^Run \d+/gm)?.length ?? 0,
  };
}

/** Maps the name of each file in a project to a hash of its content. Symbolic links are not followed. */
export function snapshot(project, folder = ".") {
  const entries = fs.readdirSync(project.path(folder), { withFileTypes: true }).flatMap((entry) => {
    const name = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return Object.entries(snapshot(project, name));
    return entry.isFile()
      ? [
          [
            name,
            createHash("sha1")
              .update(fs.readFileSync(project.path(name)))
              .digest("hex"),
          ],
        ]
      : [];
  });
  return Object.fromEntries(entries);
}
