// In each sample `n` is 1, so every check with a message that starts with "!" fails. A listener prints the failures
// and lets the program continue. Each `mark` comes after an assert on its line, where only a source map can find it.

const LISTENER = `import { listeners } from "assertsite";
listeners.clear();
listeners.add({
  name: "printer",
  fail: ({ id, site, message, values }) => console.log("FAILED " + JSON.stringify({ id, ...site, message, values })),
});`;

const page = (script) => `<!doctype html><main></main><script type="module" src="${script}"></script>`;

const SHARED = {
  "package.json": { type: "module" },
  "tsconfig.json": { compilerOptions: { target: "es2022", module: "preserve", sourceMap: true, rootDir: "." } },
  "src/listener.js": LISTENER,
};

/** As Windows saves it. */
const saved = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;

export const VUE = {
  ...SHARED,
  "index.html": page("/src/main.js"),
  "src/main.js": `import "./listener.js";
import { createApp } from "vue";
import App from "./App.vue";
createApp(App).mount("main");`,
  "app.test.js": `import "./src/listener.js";
import { it } from "vitest";
import { createSSRApp } from "vue";
import { renderToString } from "vue/server-renderer";
import App from "./src/App.vue";
it("renders", async () => console.log(await renderToString(createSSRApp(App))));`,
  "src/App.vue": `<template>
  <!-- <script>assert(false)</script> -->
  <p>{{ ["<script>".length, isBig, isDebug === !!isDebug].join() }}</p>
  <Macros :size="1" /><Both /><Options /><External />
</template>

<script setup>
import { assert, DEBUG, verify } from "assertsite"
import Both from "./Both.vue"
import External from "./External.vue"
import Macros from "./Macros.vue"
import Options from "./Options.vue"
const n = 1, isDebug = DEBUG
assert(n > 1, "!setup"); console.log("mark of App")
const isBig = verify(n > 1, "!value")
defineExpose({ size: verify(String(n).length) })
</script>`,
  "src/Macros.vue": saved(`<script setup lang="ts" generic="T extends Array<string>">
import { assert, defined, verify } from "assertsite";
const ONE = 1;
const props = defineProps({
  size: { type: Number, validator(n: number) { assert(n > 1, "!validator"); return true; } },
  other: { type: Number, default: defined(ONE) },
});
defineOptions({ name: verify(String("Macros")) });
const n: number = props.other;
assert(n > 1, "!typed"); console.log("mark of Macros");
</script>
<template><p>{{ size }},{{ other as number }}</p></template>`),
  "src/Both.vue": `<script setup lang="ts">
import { assert } from "assertsite";
assert(n > 1, "!instance");
</script>
<script lang="ts">
import { assert } from "assertsite";
export const n = 1;
assert(n > 1, "!module");
</script>
<template><p>both</p></template>`,
  "src/Options.vue": saved(`<script>import { assert } from "assertsite"; const n = 1; assert(n > 1, "!first line");
export default { created() { assert(n > 1, "!created"); } };
</script>
<template><p>options</p></template>`),
  "src/External.vue": '<script src="./external.ts" lang="ts"></script><template><p>external</p></template>',
  "src/external.ts": `import { assert } from "assertsite";
const n: number = 1;
assert(n > 1, "!external");
export default {};`,
};

export const SVELTE = {
  ...SHARED,
  "index.html": page("/src/main.js"),
  "svelte.config.js": "export default {};",
  "src/main.js": `import "./listener.js";
import { mount } from "svelte";
import App from "./App.svelte";
mount(App, { target: document.querySelector("main") });`,
  "app.test.js": `import "./src/listener.js";
import { render } from "svelte/server";
import { it } from "vitest";
import App from "./src/App.svelte";
it("renders", () => console.log(render(App).body));`,
  "src/App.svelte":
    saved(`<svelte:head><script type="application/ld+json">{ "a": "assert(false)" }</script></svelte:head>
<script lang="ts" generics="T extends Array<string>">
  import { defined, verify } from "assertsite";
  import { Counter } from "./counter.svelte.ts";
  import Legacy from "./Legacy.svelte";
  let { n = defined(1) }: { n?: number } = $props();
  let count = $state(defined(2));
  const isBig = $derived(verify(n > 1, "!derived"));
  assert(n > 1, "!instance"); console.log("mark of App");
</script>
<script module lang="ts">
  import { assert } from "assertsite";
  const n: number = 1;
  assert(n > 1, "!module");
</script>
<p>{["<script>".length, isBig, count, new Counter().isBig].join()}</p>
<Legacy />`),
  "src/Legacy.svelte": `<script>
  import { assert, defined, verify } from "assertsite"
  import { writable } from "svelte/store"
  export let n = defined(1)
  const store = writable(3)
  $: isBig = verify(n > 1, "!assigned")
  $: ({ length } = defined(String("four")))
  $: assert(n > 1, "!reactive")
  $: if (verify($store > 2)) doubled = defined($store) * 2
  let doubled; assert(n > 1, "!legacy"); console.log("mark of Legacy")
</script>
<p>{isBig},{length},{doubled}</p>`,
  "src/counter.svelte.ts": `import { assert, verify } from "assertsite";
const n: number = $state(1);
assert(n > 1, "!rune module");
export class Counter {
  isBig = $derived(verify(n > 1, "!field"));
}`,
};

export const ASTRO = {
  ...SHARED,
  "src/pages/[name].astro": saved(`---
import "../listener.js";
import { assert, defined, verify } from "assertsite";
export const prerender = true;
export const one = defined(await 1) * defined(1);
export function getStaticPaths() {
  const n: number = one;
  assert(n > 1, "!paths");
  return [{ params: { name: "page" } }];
}
const n = defined(await Promise.resolve(1)), tag = "<script>";
const isBig = verify(n > 1, "!value");
assert(n > 1, "!twice"); console.log("mark of page");
---
<main><p>{[tag.length, isBig].join()}</p></main>
<script type="application/json">{ "a": "assert(false)" }</script>
<script is:inline>const assert = (n) => n;</script>
{n > 0 && <script>
  import "../listener.js";
  import { assert } from "assertsite";
  const n: number = 1;
  assert(n > 1, "!twice");
</script>}`),
};

/** What the listener prints for a sample, worked out from its text. */
export function failuresIn(files) {
  const lines = Object.entries(files).flatMap(([file, text]) =>
    String(text)
      .replace("\uFEFF", "")
      .split("\n")
      .map((code, index) => ({ file, line: index + 1, code })),
  );
  return lines.flatMap(({ file, line, code }) =>
    [...code.matchAll(/(?:assert|verify)\(n > 1, "(!.*?)"\)/g)].map(({ index, 1: message }) => ({
      file,
      line,
      column: index + 1,
      message,
    })),
  );
}
