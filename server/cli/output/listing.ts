import type { Piece, PrinterSpec } from "../../search/lines/render";
import type { HitHead, HitSink } from "../../search/page";
import type { Folder } from "../folders";
import type { OutputFlags } from "../output-flags";
import type { ListingOptions } from "./listing-printer";
import { wantsColor } from "./style";
import { Output, type Terminal } from "./terminal";

class ReaderLeftError extends Error {}

/** Prints -l, -c or --vimgrep as the search goes, since all the matches in a large tree may not fit in memory. */
export class Listing implements HitSink {
  readonly printer: PrinterSpec & { options: ListingOptions };
  /** How many have been printed. */
  files = 0;
  private readonly output: Output;
  private current?: HitHead;

  constructor(folders: Folder[], flags: OutputFlags, terminal: Terminal) {
    this.output = new Output(terminal, "latin1");
    const paths = !flags.null ? "paths" : terminal.traits.stdout.isTTY ? "nullPaths" : "rawPaths";
    const format = flags.vimgrep ? "vimgrep" : flags.count ? "counts" : paths;
    this.printer = {
      script: "listing-printer",
      options: { format, folders, hasColor: wantsColor(flags.color, terminal) },
      omitsDocuments: format === "vimgrep",
    };
  }

  async write(head: HitHead, { lines }: Piece): Promise<void> {
    if (head !== this.current) this.files++;
    this.current = head;
    if (!(await this.output.write(lines))) throw new ReaderLeftError();
  }

  async catchUp(): Promise<void> {
    if (!(await this.output.flush())) throw new ReaderLeftError();
  }

  /** Runs a search that writes here. Undefined if the reader closed the pipe, as `head` does, which ends the search. */
  async print<Result>(search: (sink: HitSink) => Promise<Result>): Promise<Result | undefined> {
    try {
      const result = await search(this);
      return (await this.output.flush()) ? result : undefined;
    } catch (error) {
      if (error instanceof ReaderLeftError) return undefined;
      await this.output.flush();
      throw error;
    }
  }
}
