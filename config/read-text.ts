import { readFileSync } from "node:fs";
import { InputError } from "../core/index.ts";
import { noteRead } from "./disk-reads.ts";

/** Reads a file as TypeScript does: UTF-8, or UTF-16 where a byte-order mark says so, as PowerShell's `>` writes it. */
export function readText(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(
      `${path} cannot be read (${(error as NodeJS.ErrnoException).code}). Check its name and permissions.`,
    );
  }
  noteRead({ kind: "text", path, isUnchanged: () => readFileSync(path).equals(bytes) });
  const mark = bytes.subarray(0, 2).toString("hex");
  return new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8").decode(bytes);
}
