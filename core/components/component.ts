// Describes where the scripts of a Vue, Svelte or Astro file are. text/components/ finds them in the markup.
// Each script is parsed in place, so all offsets, lines and columns are those of the whole file.
import type { OffsetRange } from "../syntax/source-file.ts";

export interface ComponentScript extends OffsetRange {
  /** Whether the script runs for each instance of the component. It may then hide a name of the script that runs once. */
  isInstance?: boolean;
}

/** What the framework compiles into one module: scripts that share their imports, and the template that sees them. */
export interface ComponentPart {
  /** In source order. */
  scripts: ComponentScript[];
  extension: "js" | "jsx" | "ts" | "tsx";
  /** The ranges of code in the template, or `"elsewhere"` if the template is in another file. */
  template: OffsetRange[] | "elsewhere";
  /** Why the scripts cannot be transformed. Each reason is a situation of the `not-transformed` warning. */
  obstacle?: "unbundledScript" | "unsupportedLanguage";
}

export interface Component {
  parts: ComponentPart[];
  /** The offset of a tag, comment or expression that is never closed. Scripts after it may have been missed. */
  unclosedAt?: number;
}
