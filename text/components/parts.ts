// Splits a Vue, Svelte or Astro file into parts. A part is a group of scripts that the framework compiles into one
// module, together with the template code that can see their names.
import type { Component, ComponentPart } from "../../core/components/component.ts";
import { SUPPORTED_COMPONENT_FILE } from "../../core/settings/file-types.ts";
import type { OffsetRange } from "../../core/syntax/source-file.ts";
import { findEndOfCode } from "./embedded-code.ts";
import { scanMarkup, type ComponentFramework, type RawTextElement, type ScannedMarkup } from "./markup.ts";

const EXTENSIONS_BY_LANGUAGE = new Map<string, ComponentPart["extension"]>([
  ["js", "js"],
  ["javascript", "js"],
  ["module", "js"],
  ["jsx", "jsx"],
  ["ts", "ts"],
  ["typescript", "ts"],
  ["tsx", "tsx"],
]);

/** Returns `undefined` for a script that holds data or another language, such as `<script type="application/json">`. */
function extensionOf({ attributes }: RawTextElement): ComponentPart["extension"] | undefined {
  const language = attributes.get("lang") || attributes.get("type") || "js";
  return EXTENSIONS_BY_LANGUAGE.get(language.replace(/^(text|application)\//, ""));
}

const elementsNamed = (name: string, markup: ScannedMarkup): RawTextElement[] =>
  markup.rawTextElements.filter((element) => element.name === name);

const isTopLevel = ({ parents }: RawTextElement): boolean => parents.length === 0;

/** A part that is not transformed. The core warns about any asserts in it. */
const untransformablePart = (script: RawTextElement, obstacle: ComponentPart["obstacle"]): ComponentPart => ({
  scripts: [script],
  extension: "js",
  template: [],
  obstacle,
});

/** The parts for scripts that are sent to the browser as they are written. A script that holds data gets none. */
function unbundledParts(scripts: RawTextElement[]): ComponentPart[] {
  return scripts.filter(extensionOf).map((script) => untransformablePart(script, "unbundledScript"));
}

/** Whether the script runs for each instance of the component, and not once for the module. */
function isInstanceScript({ attributes }: RawTextElement, framework: "vue" | "svelte"): boolean {
  if (framework === "vue") return attributes.has("setup");
  return !attributes.has("module") && attributes.get("context") !== "module";
}

/** Matches from the argument of `v-bind(…)` to the end of its CSS declaration. */
const VUE_STYLE_BINDING = /(?<=v-bind\(\s*["']?)(?![\s"'])[^;}\n]*/g;

/** The code in a Vue `<style>`, as in `color: v-bind(theme.color)`. */
function codeInVueStyle({ start, end }: RawTextElement, text: string): OffsetRange[] {
  return Array.from(text.slice(start, end).matchAll(VUE_STYLE_BINDING), (match) => ({
    start: start + match.index,
    end: start + match.index + match[0].length,
  }));
}

function templateOf(markup: ScannedMarkup, text: string, framework: "vue" | "svelte"): ComponentPart["template"] {
  if (framework === "svelte") return markup.templateCode;
  const rawTemplate = elementsNamed("template", markup).find(isTopLevel);
  if (rawTemplate?.attributes.has("src")) return "elsewhere";
  const codeInStyles = elementsNamed("style", markup).flatMap((style) => codeInVueStyle(style, text));
  // We cannot read a template in a language such as Pug, so all of it counts as code.
  return [...markup.templateCode, ...codeInStyles, ...(rawTemplate ? [rawTemplate] : [])];
}

/** The top-level scripts form one module. A script inside the template is not compiled. */
function splitVueOrSvelte(text: string, framework: "vue" | "svelte"): Component {
  const markup = scanMarkup(text, framework);
  const scripts = elementsNamed("script", markup);
  const moduleScripts = scripts.filter(isTopLevel);
  const otherParts = unbundledParts(scripts.filter((script) => !isTopLevel(script)));
  const extensions = moduleScripts.map(extensionOf);
  if (extensions.includes(undefined)) {
    const unsupported = moduleScripts.map((script) => untransformablePart(script, "unsupportedLanguage"));
    return { parts: [...unsupported, ...otherParts], unclosedAt: markup.unclosedAt };
  }
  const modulePart: ComponentPart = {
    scripts: moduleScripts.map((script) => ({ ...script, isInstance: isInstanceScript(script, framework) })),
    extension: extensions.find((extension) => extension !== "js") ?? "js",
    template: templateOf(markup, text, framework),
  };
  return { parts: [modulePart, ...otherParts], unclosedAt: markup.unclosedAt };
}

const ASTRO_UNBUNDLED_PARENTS = new Set(["svg", "template", "noscript"]);

/** Astro bundles a script that has no attribute but `type="module"`, unless it is inside one of a few elements. */
const isBundledByAstro = ({ attributes, parents }: RawTextElement): boolean =>
  [...attributes].every(([name, value]) => name === "type" && value === "module") &&
  !parents.some((name) => ASTRO_UNBUNDLED_PARENTS.has(name));

/**
 * Matches up to and including the `---` that opens the frontmatter. @astrojs/compiler 4 allows anything but an element
 * or code before it. @astrojs/compiler-rs 0.6 allows only plain text.
 */
const FRONTMATTER_OPENING = /^(?:<!--(?:(?!-->)[^])*-->|<(?![A-Za-z/>]|!--)|[^<{])*?---/;

/** The frontmatter and the template form one module. Each bundled script is a module of its own. */
function splitAstro(text: string): Component {
  const start = FRONTMATTER_OPENING.exec(text)?.[0].length;
  const frontmatter = start === undefined ? undefined : { start, end: findEndOfCode(text, start, "---") };
  const markup = scanMarkup(text, "astro", frontmatter?.end);
  const scripts = elementsNamed("script", markup);
  const bundledParts = scripts
    .filter(isBundledByAstro)
    .map((script): ComponentPart => ({ scripts: [script], extension: "ts", template: [] }));
  const parts: ComponentPart[] = [
    { scripts: frontmatter ? [frontmatter] : [], extension: "ts", template: markup.templateCode },
    ...bundledParts,
    ...unbundledParts(scripts.filter((script) => !isBundledByAstro(script))),
  ];
  return { parts, unclosedAt: markup.unclosedAt };
}

/** Returns `undefined` for a file that is not a Vue, Svelte or Astro component. */
export function findComponentParts(path: string, text: string): Component | undefined {
  const framework = SUPPORTED_COMPONENT_FILE.exec(path)?.[1] as ComponentFramework | undefined;
  if (!framework) return undefined;
  return framework === "astro" ? splitAstro(text) : splitVueOrSvelte(text, framework);
}
