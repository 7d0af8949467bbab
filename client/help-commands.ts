import { commands, env, type ExtensionContext, Uri } from "vscode";
import type { Commands } from "./workbench";

export function createHelpCommands({ extension, extensionUri }: ExtensionContext): Commands {
  const page = env.language.toLowerCase() === "zh-cn" ? "syntax.zh-cn.md" : "syntax.md";
  return {
    "xun.showSyntax": () =>
      commands.executeCommand("markdown.showPreview", Uri.joinPath(extensionUri, "media", "help", page)),
    "xun.openSettings": () =>
      commands.executeCommand("workbench.action.openSettings", `@ext:${extension.id}`),
  };
}
