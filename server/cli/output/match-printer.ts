import type { Hit } from "../../../shared/search";
import type { HitCollector } from "../../search/page";
import type { Folder } from "../folders";
import type { OutputFlags } from "../output-flags";
import { formatMatches } from "./results";
import { print } from "./streams";

/** Prints --vimgrep's lines while the hits are made, since a large tree's matches do not fit in memory together. */
export class MatchPrinter {
  hasReader = true;

  constructor(
    private readonly folders: Folder[],
    private readonly flags: OutputFlags,
  ) {}

  /** The result keeps the hits without their lines. */
  readonly collect: HitCollector = async (hits) => {
    const printed: Hit[] = [];
    async function* noted(): AsyncGenerator<Hit> {
      for await (const hit of hits) {
        printed.push({ ...hit, lines: [] });
        yield hit;
      }
    }
    this.hasReader = await print(formatMatches(noted(), this.flags, this.folders));
    return printed;
  };
}
