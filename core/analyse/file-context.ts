// A parsed file, with the tools that answer questions about its code. Every step of the analysis uses them.
import { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { IgnoreComments } from "./ignore-comment.ts";
import { KeepComments } from "./keep-comment.ts";
import { ReactComponents } from "./react.ts";
import { Resolver } from "./resolver.ts";

export interface FileContext {
  file: SourceFile;
  scopes: Scopes;
  resolver: Resolver;
  keepComments: KeepComments;
  ignoreComments: IgnoreComments;
  react: ReactComponents;
}

export function createFileContext(file: SourceFile): FileContext {
  const scopes = new Scopes(file);
  return {
    file,
    scopes,
    resolver: new Resolver(scopes),
    keepComments: new KeepComments(file),
    ignoreComments: new IgnoreComments(file),
    react: new ReactComponents(file),
  };
}
