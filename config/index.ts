import { createSettings, type Host, type Settings } from "../core/index.ts";
import { realPath } from "./real-path.ts";

/** The settings of a build, from the options that its host was given. Every host and command starts here. */
export function loadSettings(given: unknown, host: Host): Settings {
  return createSettings(given, { ...host, audit: process.env.ASSERTSITE_AUDIT || undefined }, realPath);
}
