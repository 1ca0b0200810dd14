// Export names, such as `strict.equal`, and the patterns that match them.

/**
 * Removes a leading `default` from an export's dotted name: `default.ok` becomes `ok`, and `default` becomes `""`.
 * Whether a CommonJS module is reached through `default` depends on the importer, so both forms must be the same key.
 */
export const exportKey = (dottedName: string): string => dottedName.replace(/^default(\.|$)/, "");

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** A `*` matches any characters except a dot. So `assert*` matches `assertEqual`, but not `assert.call`. */
export function namePattern(pattern: string): RegExp {
  return new RegExp(`^(?=.)${pattern.split("*").map(escapeRegExp).join("[^.]*")}$`);
}
