// Gives tests the diagnostics that `assertsite check` would print for some source text, without starting a process.
import { internals } from "./internals.js";
import { repository } from "./project.js";

const { checkFile, loadSettings } = await internals("core/queries/check.ts", "config/index.ts");

export const checkSource = (text, options) =>
  checkFile({ path: "a.ts", text }, loadSettings(options, { root: repository }));
