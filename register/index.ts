// node --import assertsite/register app.js
// It goes on as CommonJS. To import a module of Node's own loads all that it could ever need, which doubles our start.
import { createRequire } from "node:module";

createRequire(import.meta.url)("./start.cjs");
