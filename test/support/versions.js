// Other versions of the tools. Each has a folder in test/versions, since it cannot be installed beside the root's.
import path from "node:path";
import { install } from "../../scripts/install.js";
import { repository } from "./project.js";

/** Installs the packages of `test/versions/<name>` if necessary, and returns the path of its `node_modules`. */
export const modulesOf = (name) => install(path.join(repository, "test/versions", name));
