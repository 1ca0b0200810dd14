// Packages of assert functions that `init` adopts whenever a project imports them.

/** For each package, the exports whose first argument is the value to check, and that throw if the check fails. */
export const KNOWN_PACKAGES: Record<string, string[]> = {
  "@epic-web/invariant": ["invariant"],
  "@fluidframework/core-utils": ["assert"],
  "@fluidframework/core-utils/internal": ["assert"],
  "@hapi/hoek": ["assert"],
  "@sindresorhus/is": ["assert.*", "assert*"],
  "assert-plus": ["default", "*"],
  devlop: ["ok", "equal", "unreachable"],
  "fbjs/lib/invariant": ["default"],
  invariant: ["default"],
  "minimalistic-assert": ["default", "equal"],
  nanoassert: ["default"],
  outvariant: ["invariant"],
  "tiny-invariant": ["default"],
  "ts-essentials": ["assert"],
  "ts-invariant": ["default", "invariant"],
  tsafe: ["assert"],
  "tsafe/assert": ["assert"],
  "uvu/assert": ["ok", "equal"],
};
