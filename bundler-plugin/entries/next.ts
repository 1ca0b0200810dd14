export { withAssertsite } from "../next.ts";
