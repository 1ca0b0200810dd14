// Headless Chromium, which is looked for on the PATH, or at $CHROMIUM.
import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";

function findChromium() {
  const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) => {
    return ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name));
  });
  const found = process.env.CHROMIUM ?? candidates.find((candidate) => fs.existsSync(candidate));
  if (!found) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  return found;
}

export const launchChromium = () => chromium.launch({ executablePath: findChromium() });
