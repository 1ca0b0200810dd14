// The kinds of source file that assertsite works on, by extension. Every pattern and glob for them is made here.

export const TYPESCRIPT_EXTENSIONS: readonly string[] = ["ts", "tsx", "mts", "cts"];

export const JAVASCRIPT_EXTENSIONS: readonly string[] = ["js", "jsx", "mjs", "cjs"];

/** Without the dot. TypeScript comes first, so that a search in this order finds a source before its compiled output. */
export const SCRIPT_EXTENSIONS: readonly string[] = [...TYPESCRIPT_EXTENSIONS, ...JAVASCRIPT_EXTENSIONS];

/** The components whose script blocks assertsite can find and transform. */
export const SUPPORTED_COMPONENT_EXTENSIONS: readonly string[] = ["vue", "svelte", "astro"];

/** Every file that assertsite can transform: scripts and supported components. */
export const SOURCE_EXTENSIONS: readonly string[] = [...SCRIPT_EXTENSIONS, ...SUPPORTED_COMPONENT_EXTENSIONS];

/** Matches the end of a path. The first group is the extension, without its dot. */
const endsInOneOf = (extensions: readonly string[]): RegExp => new RegExp(`\\.(${extensions.join("|")})$`);

export const TYPESCRIPT_FILE: RegExp = endsInOneOf(TYPESCRIPT_EXTENSIONS);

export const JAVASCRIPT_FILE: RegExp = endsInOneOf(JAVASCRIPT_EXTENSIONS);

export const SCRIPT_FILE: RegExp = endsInOneOf(SCRIPT_EXTENSIONS);

export const SUPPORTED_COMPONENT_FILE: RegExp = endsInOneOf(SUPPORTED_COMPONENT_EXTENSIONS);

export const SOURCE_FILE: RegExp = endsInOneOf(SOURCE_EXTENSIONS);

export const SOURCE_GLOB = `**/*.{${SOURCE_EXTENSIONS.join(",")}}`;

/** A file that holds scripts among markup. MDX and Marko files are not transformed, but their asserts get a warning. */
export const COMPONENT_FILE: RegExp = endsInOneOf([...SUPPORTED_COMPONENT_EXTENSIONS, "mdx", "marko"]);

/** A TypeScript declaration file, which has no code that runs. */
export const DECLARATION_FILE: RegExp = /\.d\.[cm]?ts$/;

/** A file whose extension makes it an ES module, whatever its package.json says. */
export const ES_MODULE_FILE: RegExp = endsInOneOf(["mjs", "mts"]);

/** A file whose extension makes it CommonJS, whatever its package.json says. */
export const COMMONJS_FILE: RegExp = endsInOneOf(["cjs", "cts"]);
