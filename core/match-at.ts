// Runs a regular expression from an offset, for the code that scans text without parsing it.

/** With the flag `y`, the match must start at `offset`. With the flag `g`, it is the first match from there on. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text) ?? undefined;
}

/** The offset after what a pattern with the flag `y` matches at `offset`, or `offset` itself if it does not match. */
export const skipMatch = (pattern: RegExp, text: string, offset: number): number =>
  offset + (matchAt(pattern, text, offset)?.[0].length ?? 0);
