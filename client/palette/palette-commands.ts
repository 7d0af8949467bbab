import type { Server } from "../connection/server";
import { selectedLine } from "../editors/selection";
import type { SearchMemory } from "../search/memory";
import type { Commands } from "../workbench";
import { Palette } from "./palette";

export function paletteCommands(server: Server, memory: SearchMemory): Commands {
  let palette: Palette | undefined;
  const open = (): Palette | undefined => (palette?.isOpen ? palette : undefined);
  return {
    "xun.search": async (query?: unknown) => {
      // The user can type while the server starts.
      if (server.state !== "starting") await server.ready();
      palette = open() ?? new Palette(server, memory, typeof query === "string" ? query : selectedLine());
    },
    "xun.palette.openToSide": () => open()?.accept({ toSide: true }),
    "xun.palette.sendToSidebar": () => open()?.sendToSidebar(),
    "xun.palette.complete": () => open()?.complete(),
  };
}
