import type { Piece, PrinterSpec } from "../../search/lines/render";
import type { HitHead, HitSink } from "../../search/page";
import type { Folder } from "../folders";
import type { OutputFlags } from "../output-flags";
import { getFileSeparator, type ListingFormat } from "./listing-format";
import type { ListingOptions } from "./listing-printer";
import { wantsColor } from "./style";
import { Output, type Terminal } from "./terminal";

class ReaderLeftError extends Error {}

/** Prints a listing as the search goes, since all the matches in a large tree may not fit in memory. */
export class Listing implements HitSink {
  readonly printer: PrinterSpec & { options: ListingOptions };
  /** How many have been printed. */
  files = 0;
  private readonly output: Output;
  private readonly separator: string;
  private current?: HitHead;

  constructor(format: ListingFormat, folders: Folder[], flags: OutputFlags, terminal: Terminal) {
    this.output = new Output(terminal, "latin1");
    this.separator = getFileSeparator(format);
    this.printer = {
      script: "listing-printer",
      options: { format, folders, hasColor: wantsColor(flags.color, terminal) },
      omitsDocuments: format.hasColumns,
    };
  }

  async write(head: HitHead, { lines }: Piece): Promise<void> {
    const separator = head !== this.current && this.files++ > 0 ? this.separator : "";
    this.current = head;
    if (!(await this.output.write(separator + lines))) throw new ReaderLeftError();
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
