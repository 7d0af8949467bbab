import type * as Entities from "entities/decode";

let library: typeof Entities | undefined;

/** The decoders of HTML's character entities. Their table takes milliseconds to unpack, and most searches meet none. */
export function loadEntities(): typeof Entities {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a dynamic import would make every caller wait
  return (library ??= require("entities/decode") as typeof Entities);
}
