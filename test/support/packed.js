// Packs the checkout and installs the tarball, for tests that need the package exactly as users get it.
import { Project, repository } from "./project.js";

export const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];

let tarball;

/** Returns the path of the tarball that `npm pack` makes from the built checkout. It packs once for each process. */
export function packed() {
  return (tarball ??= (async () => {
    const project = new Project({}, { linked: false });
    const { stdout } = await project.succeed("npm", ["pack", repository, "--ignore-scripts", "--silent"]);
    return project.path(stdout.trim().split("\n").at(-1));
  })());
}

/** Creates a project in which only these packages are installed. */
export async function installedWith(...packages) {
  const project = new Project({ "package.json": { private: true } }, { linked: false });
  await project.succeed("npm", [...INSTALL, ...packages]);
  return project;
}
