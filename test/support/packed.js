import { Project, repository } from "./project.js";

export const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];

let tarball;

/** The path of what `npm pack` makes of the built checkout. */
export function packed() {
  return (tarball ??= (async () => {
    const project = new Project({}, { linked: false });
    const { stdout } = await project.succeed("npm", ["pack", repository, "--ignore-scripts", "--silent"]);
    return project.path(stdout.trim().split("\n").at(-1));
  })());
}

/** An empty folder with only these packages installed in it. */
export async function installedWith(...packages) {
  const project = new Project({ "package.json": { private: true } }, { linked: false });
  await project.succeed("npm", [...INSTALL, ...packages]);
  return project;
}
