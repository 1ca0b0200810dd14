// tsdown's command warns that it will leave Node 20, which says nothing of this package. Its API does not.
import { build } from "tsdown";

await build({ logLevel: "error" });
