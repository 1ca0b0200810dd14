// Reads text files in the encodings that TypeScript accepts.
import { readFileSync } from "node:fs";
import { unreadableFile } from "../core/diagnostics/catalogue/configuration.ts";
import { InputError } from "../core/index.ts";
import { noteRead } from "./disk-reads.ts";

const ENCODING_BY_BYTE_ORDER_MARK: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };

/** Reads a file as UTF-8, or as UTF-16 if it has that byte-order mark. Windows PowerShell's `>` writes such files. */
export function readText(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(unreadableFile.withCause(path, String((error as NodeJS.ErrnoException).code)));
  }
  noteRead({ kind: "text", path, isUnchanged: () => readFileSync(path).equals(bytes) });
  const encoding = ENCODING_BY_BYTE_ORDER_MARK[bytes.subarray(0, 2).toString("hex")] ?? "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}
