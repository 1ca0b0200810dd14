// What esbuild and Bun have in common.

export const SCRIPT_LOADERS = new Set<string | undefined>(["js", "jsx", "ts", "tsx"]);

/** They have no mode, other than the NODE_ENV that they are told to put into the code. */
export const definesProduction = (define: Record<string, string> | undefined): boolean =>
  /^["']production["']$/.test(define?.["process.env.NODE_ENV"] ?? "");

export const printWarning = (warning: string): void => console.warn(`assertsite: ${warning}`);
