import type { Server } from "../connection/server";
import { getSingleLineSelection } from "../editors/selection";
import type { SearchStore } from "../search/memory";
import type { TypeAhead } from "../type-ahead";
import type { Commands } from "../workbench";
import { Palette } from "./palette";

export function createPaletteCommands(server: Server, store: SearchStore, typeAhead: TypeAhead): Commands {
  let palette: Palette | undefined;
  const getOpenPalette = (): Palette | undefined => (palette?.isOpen ? palette : undefined);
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
        getOpenPalette() ??
        new Palette(server, store, typeAhead, typeof query === "string" ? query : getSingleLineSelection());
    },
    "xun.palette.openToSide": () => getOpenPalette()?.accept({ toSide: true }),
    "xun.palette.sendToSidebar": () => getOpenPalette()?.sendToSidebar(),
    "xun.palette.complete": () => getOpenPalette()?.complete(),
  };
}
