/** Whether a CommonJS module is reached through `default` depends on the importer, so `default` does not count. */
export const exportKey = (dottedName: string): string => dottedName.replace(/^default(\.|$)/, "");

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** A `*` stands for any part of one name. It takes in no dot, so `assert*` does not match `assert.call`. */
export function namePattern(pattern: string): RegExp {
  return new RegExp(`^(?=.)${pattern.split("*").map(escapeRegExp).join("[^.]*")}$`);
}
