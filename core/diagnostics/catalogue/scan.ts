// The errors of `assertsite scan`. Its findings are the command's ordinary output, and are worded in cli/scan/.
import { defineDiagnostic } from "../define.ts";

const BUILD_FIRST = "Build the project first, and pass the folder that the build writes to.";

export const nothingToScan = defineDiagnostic(
  {
    code: "nothing-to-scan",
    severity: "error",
    summary: "`assertsite scan` was not given any built JavaScript.",
    example: "npx assertsite scan",
    fixes: [BUILD_FIRST],
  },
  {
    noPaths: () => "scan needs the path of the build's output, as in: assertsite scan --strict dist",
    missingPath: (path: string) => `${path} does not exist. ${BUILD_FIRST}`,
    noScripts: (paths: string[]) => `there is no JavaScript to scan in ${paths.join(", ")}. ${BUILD_FIRST}`,
  },
);
