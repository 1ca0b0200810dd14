// What the plugins for esbuild and Bun have in common. Bun's plugin API is modelled on esbuild's.

/** The loaders that run a file as code, as opposed to loaders such as "text". */
export const SCRIPT_LOADERS = new Set<string | undefined>(["js", "jsx", "ts", "tsx"]);

/** Neither tool has a mode. A production build is one whose `define` option sets NODE_ENV to "production". */
export const definesProduction = (define: Record<string, string> | undefined): boolean =>
  /^["']production["']$/.test(define?.["process.env.NODE_ENV"] ?? "");
