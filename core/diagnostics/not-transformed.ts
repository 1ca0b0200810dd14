// Warns about the asserts that a release build cannot follow, and so leaves in the program.
import { posix } from "node:path";
import type { Analysis } from "../analyse/analyse.ts";
import { joinExportName } from "../analyse/exports.ts";
import type { ModuleUses } from "../analyse/module-uses.ts";
import { isRelative } from "../settings/paths.ts";
import type { Settings } from "../settings/settings.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { notTransformed, shadowedBuiltIn } from "./catalogue/source.ts";
import type { DiagnosticMessage } from "./define.ts";
import { excerpt, type Warning } from "./problems.ts";

type Reexport = ModuleUses["reexports"][number];

/** A file's path from the root, written as the `module` of an `adopt` entry. */
export const asModule = (file: string): string => (file.startsWith("../") ? file : `./${file}`);

export function notTransformedWarnings({ uses, file }: Analysis, settings: Settings): Warning[] {
  return [
    ...uses.unfollowed.map((use) => ({ ...file.rangeOf(use.path.node), ...messageFor(use, file) })),
    ...reexportWarnings(uses.reexports, file, settings),
  ];
}

function messageFor(
  { path, reason, name = "" }: ModuleUses["unfollowed"][number],
  file: SourceFile,
): DiagnosticMessage {
  switch (reason) {
    case "awaited":
      return notTransformed.dynamicImport();
    case "script":
      return notTransformed.classicScript();
    case "instance":
      return notTransformed.assertInstance();
    case "assigned":
      return notTransformed.reassigned(excerpt(file.textOf(path)));
    case "unresolved":
      return notTransformed.unresolvedImport(
        name,
        isRelative(name) ? asModule(posix.join(posix.dirname(file.name), name)) : name,
      );
    case "shadowed":
      return shadowedBuiltIn.inBarrel(name);
  }
}

/** The exports whose calls a release build removes. `""` is the whole module. */
const REMOVABLE_EXPORTS = new Set(["", "assert", "fail", "trace"]);

/** The new name of a re-export that is renamed. For `export * as debug`, that is `debug.assert`. */
function newNameOf({ name, as }: Reexport): string | undefined {
  if (name === as || name === "DEBUG") return undefined;
  return name === "" ? joinExportName(as, "assert") : as || "default";
}

/** Each file is analysed alone, so its importers find a re-exported check only if the `adopt` option lists it. */
function reexportWarnings(reexports: Reexport[], file: SourceFile, { modules }: Settings): Warning[] {
  const isAdopted = (name: string | undefined): boolean =>
    name !== undefined && typeof modules.at(file.name)?.find(joinExportName("", name)) === "object";
  const unadopted = reexports.filter((reexport) => !isAdopted(newNameOf(reexport)));
  if (unadopted[0] && !modules.isListedBarrel(file.name)) {
    return [{ ...file.rangeOf(unadopted[0].path.node), ...notTransformed.unlistedBarrel(asModule(file.name)) }];
  }
  return unadopted.flatMap((reexport) => {
    const newName = newNameOf(reexport);
    if (!newName || !REMOVABLE_EXPORTS.has(reexport.name)) return [];
    return { ...file.rangeOf(reexport.path.node), ...notTransformed.renamedExport(newName) };
  });
}
