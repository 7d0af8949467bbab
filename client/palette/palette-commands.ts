import type { Server } from "../connection/server";
import { selectedLine } from "../editors/selection";
import type { SearchMemory } from "../search/memory";
import type { TypeAhead } from "../type-ahead";
import type { Commands } from "../workbench";
import { Palette } from "./palette";

export function paletteCommands(server: Server, memory: SearchMemory, typeAhead: TypeAhead): Commands {
  let palette: Palette | undefined;
  const open = (): Palette | undefined => (palette?.isOpen ? palette : undefined);
  return {
    "xun.search": async (query?: unknown) => {
      if (server.state === "idle" || server.state === "down") {
        // This says why there is no server, and gives back the keyboard that the shortcut took.
        await typeAhead.hold(
          () => undefined,
          () => server.ready(),
        );
      }
      palette =
        open() ?? new Palette(server, memory, typeAhead, typeof query === "string" ? query : selectedLine());
    },
    "xun.palette.openToSide": () => open()?.accept({ toSide: true }),
    "xun.palette.sendToSidebar": () => open()?.sendToSidebar(),
    "xun.palette.complete": () => open()?.complete(),
  };
}
