import path from "node:path";
import { install } from "../../scripts/install.js";
import { repository } from "./project.js";

/** The `node_modules` of a folder in `test/versions`, for tools that cannot be installed beside the root's. */
export const modulesOf = (name) => install(path.join(repository, "test/versions", name));
