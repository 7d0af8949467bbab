// Puts hits together from their pieces: for a result that holds its whole page, and for partial results.
import { LIMITS } from "../../shared/limits";
import type { Hit } from "../../shared/search";
import { InputError } from "../platform/errors";
import type { Piece } from "./lines/render";
import type { HitHead, HitSink } from "./page";

const MAX_ANSWER_LENGTH = LIMITS.answerMB * 1e6;
/** Beyond this, text waits in buffers, so that an answer that will be refused does not fill the heap first. */
const MAX_HEAP_LENGTH = 16 << 20;
/** Partial results are sent once they are this long, or this long after the last. */
const MESSAGE_LENGTH = 1 << 20;
const MAX_DELAY_MS = 30;

export type Fragment = string | Buffer;

/** The JSON of a list of hits, in fragments. */
class HitList {
  length = 0;
  private readonly fragments: Fragment[] = [];
  private current?: HitHead;
  private field: "lines" | "matches" = "lines";
  private isFieldEmpty = true;

  isCurrent(head: HitHead): boolean {
    return this.current === head;
  }

  add(head: HitHead, piece: Piece, continued?: true): void {
    const { encoding, document, lineCount, bestLine, matchCount, checksum, lines, matches } = piece;
    if (this.current !== head) {
      const { uri, path, repo, kind, respelled, score, explanation } = head;
      const hit = {
        uri,
        path,
        repo,
        kind,
        respelled,
        score,
        encoding,
        document,
        lineCount,
        bestLine,
        matchCount,
        checksum,
        explanation,
        continued,
      };
      const fields = JSON.stringify(hit).slice(0, -1);
      this.push(`${this.current ? "]}," : ""}${fields},"lines":[`);
      [this.current, this.field, this.isFieldEmpty] = [head, "lines", true];
    }
    if (matches !== undefined && this.field === "lines") {
      this.push('],"matches":[');
      [this.field, this.isFieldEmpty] = ["matches", true];
    }
    const items = matches ?? lines;
    if (items === "") return;
    if (!this.isFieldEmpty) this.push(",");
    this.push(items);
    this.isFieldEmpty = false;
  }

  finish(): Fragment[] {
    return ["[", ...this.fragments, this.current ? "]}]" : "]"];
  }

  private push(text: string): void {
    this.length += text.length;
    this.fragments.push(this.length > MAX_HEAP_LENGTH ? Buffer.from(text) : text);
  }
}

/** Collects a whole page, up to the limit on an answer's size. */
export class PageCollector implements HitSink {
  private readonly list = new HitList();
  private contentLength = 0;

  write(head: HitHead, piece: Piece): undefined {
    // The rest of a hit is bounded by the limit on files.
    if ((this.contentLength += measure(piece)) > MAX_ANSWER_LENGTH) {
      throw new InputError(
        `The answer would be larger than the limit of ${LIMITS.answerMB} MB. ` +
          "Narrow the search, or ask for fewer files, lines or context lines at a time.",
      );
    }
    this.list.add(head, piece);
  }

  catchUp(): undefined {
    // The page is given only when it is whole.
  }

  /** The list of hits. */
  get json(): Fragment[] {
    return this.list.finish();
  }

  get hits(): Hit[] {
    return JSON.parse(this.json.join("")) as Hit[];
  }
}

/** Sends hits a few at a time, as the JSON of a list. A hit is split only if it is too large for an answer by itself. */
export class HitStream implements HitSink {
  private list = new HitList();
  private sendAt = 0;

  constructor(private readonly send: (json: Fragment[]) => Promise<void>) {}

  async write(head: HitHead, piece: Piece): Promise<void> {
    const { length } = this.list;
    const goesOn = this.list.isCurrent(head);
    const isDue = goesOn ? length + measure(piece) > MAX_ANSWER_LENGTH : length > MESSAGE_LENGTH;
    if (isDue) await this.flush();
    this.list.add(head, piece, (isDue && goesOn) || undefined);
  }

  async catchUp(): Promise<void> {
    if (performance.now() > this.sendAt) await this.flush();
  }

  async flush(): Promise<void> {
    const { list } = this;
    if (list.length === 0) return;
    this.list = new HitList();
    await this.send(list.finish());
    this.sendAt = performance.now() + MAX_DELAY_MS;
  }
}

function measure({ lines, matches = "" }: Piece): number {
  return lines.length + matches.length;
}
