// Applies text edits to the bytes of a file, so that everything outside the edits stays exactly as it was, whatever the
// file's encoding is.
import type { TextEdit } from "../core/queries/rename-calls.ts";

interface FileEncoding {
  encode(text: string): Buffer;
  /** The offset in the file's bytes at which the character with this index starts. */
  byteOffsetOf(index: number): number;
}

const isAscii = (code: number): boolean => code < 0x80;

/**
 * For UTF-8, and for legacy code pages such as Latin-1. A legacy file is read as UTF-8 with some characters lost, so its
 * text must never be written back. But all its ASCII characters survive, each of them is one byte, and every edit starts
 * and ends beside one. So an offset is found by counting ASCII characters in the text and in the bytes.
 */
function asciiCompatibleEncoding(bytes: Buffer, text: string): FileEncoding {
  function skipNonAscii(start: number): number {
    let offset = start;
    while (offset < bytes.length && !isAscii(bytes[offset]!)) offset++;
    return offset;
  }
  return {
    encode: (added) => Buffer.from(added),
    byteOffsetOf(index) {
      const hasByteOrderMark = bytes.subarray(0, 3).toString("hex") === "efbbbf";
      if (index === 0) return hasByteOrderMark ? 3 : 0;
      let offset = 0;
      for (let current = 0; current < index; current++) {
        if (isAscii(text.charCodeAt(current))) offset = skipNonAscii(offset) + 1;
      }
      return isAscii(text.charCodeAt(index - 1)) ? offset : skipNonAscii(offset);
    },
  };
}

function encodingOf(bytes: Buffer, text: string): FileEncoding {
  const byteOrderMark = bytes.subarray(0, 2).toString("hex");
  const byteOffsetOf = (index: number): number => 2 + 2 * index;
  if (byteOrderMark === "fffe") return { encode: (added) => Buffer.from(added, "utf16le"), byteOffsetOf };
  if (byteOrderMark === "feff") return { encode: (added) => Buffer.from(added, "utf16le").swap16(), byteOffsetOf };
  return asciiCompatibleEncoding(bytes, text);
}

/** `text` is what `readText` made of `bytes`, and the positions of `edits` refer to that text. */
export function editBytes(bytes: Buffer, text: string, edits: TextEdit[]): Buffer {
  const { encode, byteOffsetOf } = encodingOf(bytes, text);
  const pieces: Buffer[] = [];
  let copiedUpTo = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    pieces.push(bytes.subarray(copiedUpTo, byteOffsetOf(edit.start)), encode(edit.text));
    copiedUpTo = byteOffsetOf(edit.end);
  }
  return Buffer.concat([...pieces, bytes.subarray(copiedUpTo)]);
}
