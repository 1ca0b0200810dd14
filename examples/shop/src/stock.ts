export const stock = new Map([["A-1", 3]]);

/** Only asserts use this, so a release bundle does not have it. */
export function isWellFormed(sku: string): boolean {
  return /^[A-Z]-\d+$/.test(sku);
}
