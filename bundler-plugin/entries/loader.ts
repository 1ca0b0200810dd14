// `assertsite/loader`: the entry point for tools that accept webpack loaders.
import { loader } from "../loader.ts";

/** A loader for webpack and the tools that take its loaders. It must be the first to see a file. */
export default loader;
