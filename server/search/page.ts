// Takes ranked files in order, and writes those of the requested page to a sink as they come.
import { LIMITS } from "../../shared/limits";
import type { Hit, PageParams } from "../../shared/search";
import type { Piece, PrinterSpec } from "./lines/render";
import type { RankedFile } from "./rank/top-k";
import type { SearchRun } from "./search-run";
import type { Verification } from "./verify/verification";

const DEFAULT_LIMIT = 20;

/** What a hit has beside the content of its pieces. */
export type HitHead = Pick<Hit, "uri" | "path" | "repo" | "kind" | "respelled" | "score" | "explanation">;

/** Receives a page's hits in order. The search waits for it, and ends if it throws. */
export interface HitSink {
  /** If set, the pieces hold this printer's output instead of JSON. */
  readonly printer?: PrinterSpec;
  /** All pieces of one hit come with the same `head`. */
  write(head: HitHead, piece: Piece): Promise<void> | undefined;
  /** Called between hits when the next may take a while, so that those which are buffered can be sent. */
  catchUp(): Promise<unknown> | undefined;
}

export class Page {
  /** Of the next hits, how many lie before the page, and how many are wanted in all. */
  offset: number;
  k: number;

  constructor(
    private readonly run: SearchRun,
    readonly sink: HitSink,
    { offset = 0, limit = DEFAULT_LIMIT }: PageParams,
    private readonly explains = false,
  ) {
    this.offset = offset;
    this.k = offset + limit;
  }

  async add(
    file: RankedFile,
    kind: Hit["kind"],
    verification: Verification,
    marks?: Pick<Hit, "respelled">,
  ): Promise<void> {
    const { run } = this;
    this.k--;
    if (this.offset > 0) {
      this.offset--;
      return;
    }
    const { candidate, path, repo, score, factors, pieces } = file;
    const head: HitHead = { uri: candidate.uri, path, repo, kind, score, ...marks };
    if (this.explains) head.explanation = [...candidate.explain(), ...factors];
    const write = async (piece: Piece): Promise<void> => {
      if (piece.isCut)
        run.notices.add(`Only the first ${LIMITS.rangesPerLine} matches of a line in ${path} are marked.`);
      await this.sink.write(head, piece);
      await verification.pause();
    };
    if (pieces) for (const piece of pieces) await write(piece);
    // The file no longer matches. Report partial results, or the short page would look like the last one.
    else if (!(await verification.render(candidate, write))) run.complete = false;
  }
}
