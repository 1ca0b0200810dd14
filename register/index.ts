// node --import assertsite/register app.js
import Module, { createRequire } from "node:module";
import { loadSettings } from "../config/index.ts";
import { findConfig } from "../config/tsconfig.ts";
import { fallback, transformLoaded } from "./hooks.ts";
import { registerOnNode20 } from "./node-20.ts";

const { options, root } = findConfig();
const settings = loadSettings(options, { root });

// The parser is otherwise loaded on first use, which would be from inside a hook.
createRequire(import.meta.url)("@babel/parser");

if (Module.registerHooks) {
  Module.registerHooks({
    resolve(specifier, context, next) {
      try {
        return next(specifier, context);
      } catch (error) {
        return fallback(specifier, !new Set(context.conditions).has("require"), error);
      }
    },
    load: (url, context, next) => transformLoaded(url, next(url, context), settings),
  });
} else registerOnNode20({ options, root }, settings);
