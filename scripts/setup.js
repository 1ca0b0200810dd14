// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a fresh clone.
// npm builds an install from a git URL with it too. That is `postprepare`, which npm runs in a checkout as it does
// `prepare`, since a `prepare` script would get everyone who installs the packed package a warning.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { isBuildCurrent } from "./build-record.js";
import { install, run } from "./install.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const isNpmInstalling = process.env.npm_lifecycle_event === "postprepare" && existsSync("node_modules/tsdown");
if (!isNpmInstalling) install(".");

if (!isBuildCurrent()) run("npm run --silent build");
