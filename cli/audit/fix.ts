import { readFileSync, statSync, writeFileSync } from "node:fs";
import { readText } from "../../config/read-text.ts";
import { fixFile, type Need, type TextEdit } from "../../core/queries/audit.ts";
import { isDependency } from "../../core/settings/dependencies.ts";
import { inputsOf } from "../../text/transform.ts";
import type { JudgedSite } from "./findings.ts";
import type { Source } from "./project.ts";

/** What `--fix` did about a site, or why it did nothing. */
export interface Remedy {
  isFixed: boolean;
  note: string;
}

interface Encoding {
  encode(text: string): Buffer;
  /** Where in the bytes a character of the text starts. */
  offsetOf(index: number): number;
}

const isAscii = (code: number): boolean => code < 0x80;

/**
 * A file in a legacy code page is read as UTF-8 with some characters lost, so its text must never be written back.
 * Its ASCII characters are all there, though, and each is one byte. Every edit starts and ends beside one.
 */
function byAscii(bytes: Buffer, text: string): Encoding {
  return {
    encode: (added) => Buffer.from(added),
    offsetOf(index) {
      if (index === 0) return bytes.subarray(0, 3).toString("hex") === "efbbbf" ? 3 : 0;
      let offset = 0;
      for (let at = 0; at < index; at++) {
        if (!isAscii(text.charCodeAt(at))) continue;
        while (!isAscii(bytes[offset]!)) offset++;
        offset++;
      }
      if (!isAscii(text.charCodeAt(index - 1))) while (offset < bytes.length && !isAscii(bytes[offset]!)) offset++;
      return offset;
    },
  };
}

function encodingOf(bytes: Buffer, text: string): Encoding {
  const mark = bytes.subarray(0, 2).toString("hex");
  if (mark !== "fffe" && mark !== "feff") return byAscii(bytes, text);
  return {
    encode: (added) => (mark === "feff" ? Buffer.from(added, "utf16le").swap16() : Buffer.from(added, "utf16le")),
    offsetOf: (index) => 2 + 2 * index,
  };
}

/** All bytes outside the edits stay as they are. */
function edited(bytes: Buffer, text: string, edits: TextEdit[]): Buffer {
  const { encode, offsetOf } = encodingOf(bytes, text);
  const parts: Buffer[] = [];
  let at = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    parts.push(bytes.subarray(at, offsetOf(edit.start)), encode(edit.text));
    at = offsetOf(edit.end);
  }
  return Buffer.concat([...parts, bytes.subarray(at)]);
}

const BUILT = "not fixed, since it is not in the sources that `list` finds. Fix the call in its source";
const DEPENDENCY = "not fixed, since it is in a dependency. Take that out of include";
const NO_SUCCESSOR = "not fixed, since its value is used. Check the value with invariant first";

function fixSource({ path, settings }: Source, needs: Map<string, Need>, since: number): (key: string) => Remedy {
  // The next install would undo the fix, and with pnpm the file is shared by every project on the machine.
  if (isDependency(settings.nameOf(path))) return () => ({ isFixed: false, note: DEPENDENCY });
  try {
    // The next build would undo the fix. And in a file that the user has saved meanwhile, the sites have moved.
    const { mtimeMs } = statSync(path);
    if (mtimeMs > since && mtimeMs < Date.now() + 1)
      return () => ({ isFixed: false, note: "not fixed, since this file was written during the audit" });
    const text = readText(path);
    const parts = inputsOf(path, text).map((input) => fixFile(input, settings, needs));
    const edits = parts.flatMap((part) => part.edits);
    const done = new Map(parts.flatMap((part) => [...part.done]));
    if (edits.length > 0) writeFileSync(path, edited(readFileSync(path), text, edits));
    return (key) => ({ isFixed: done.has(key), note: done.get(key) ?? NO_SUCCESSOR });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    return () => ({ isFixed: false, note: `not fixed, since the file cannot be written (${code})` });
  }
}

/** Edits the sources, and tells for each needed site how that went. */
export function fix(sources: Source[], judged: JudgedSite[], since: number): Map<string, Remedy> {
  const needs = new Map(judged.flatMap(({ key, need }) => (need ? [[key, need] as const] : [])));
  const remedies = new Map([...needs.keys()].map((key): [string, Remedy] => [key, { isFixed: false, note: BUILT }]));
  for (const source of sources) {
    const keys = source.sites.map(({ key }) => key).filter((key) => needs.has(key));
    if (keys.length === 0) continue;
    const remedyFor = fixSource(source, needs, since);
    for (const key of keys) remedies.set(key, remedyFor(key));
  }
  return remedies;
}
