// The formats that list every hit: -l, -c and --vimgrep. It is a script of its own because the threads that read the
// files load it, and print each hit right there.
import { pathToBytes } from "../../platform/paths";
import type { Printer } from "../../search/lines/render";
import { type Folder, toDisplayPath } from "../folders";
import { createStyle } from "./style";
import { VimgrepWriter } from "./vimgrep";

export interface ListingOptions {
  /** "rawPaths" ends each path with a NUL and leaves it unescaped, as `xargs -0` needs. */
  format: "paths" | "nullPaths" | "rawPaths" | "counts" | "vimgrep";
  folders: Folder[];
  hasColor: boolean;
}

export function createPrinter({ format, folders, hasColor }: ListingOptions): Printer {
  const style = createStyle(hasColor);
  const vimgrep = new VimgrepWriter(style, hasColor);
  const toBytes = (text: string): string[] => [pathToBytes(text).toString("latin1")];
  return (hit) => {
    const path = toDisplayPath(folders, hit);
    switch (format) {
      case "paths":
        return toBytes(`${style.path(path)}\n`);
      case "nullPaths":
        return toBytes(`${style.path(path)}\0`);
      case "rawPaths":
        return toBytes(`${path}\0`);
      case "counts":
        return toBytes(`${style.path(path)}:${hit.countLines()}\n`);
      case "vimgrep":
        return vimgrep.print(path, hit.findLines());
    }
  };
}
