// `assertsite/next`: the entry point for Next.
export { withAssertsite } from "../next.ts";
