// Finds the settings under which the command's integrations have transformed each file.
import { loadSettings } from "../../config/index.ts";
import { recordedFiles, type Launch } from "../../config/launch.ts";
import type { Settings } from "../../core/index.ts";
import { attempt } from "../../runtime/platform/attempt.ts";

export interface CoveredFile {
  path: string;
  settings: Settings;
}

/** A file appears once for each integration that was given the file. */
export function coveredFiles({ folder, build }: Launch): CoveredFile[] {
  const settingsByIntegration = new Map<string, Settings | undefined>();
  return recordedFiles(folder).flatMap(({ path, options, root }) => {
    const key = JSON.stringify([options, root]);
    if (!settingsByIntegration.has(key)) {
      // Loading can fail, because the command may have changed or removed the configuration since it was used.
      const loaded = attempt(() => loadSettings(options, { root, run: build.run }));
      settingsByIntegration.set(key, loaded);
    }
    const settings = settingsByIntegration.get(key);
    return settings ? [{ path, settings }] : [];
  });
}
