import { describeOutsideGlob } from "../../query/typed-globs";
import { Segmenter } from "../../text/segmenter/segmenter";
import type { CommandOptions } from "../command-session";
import { LocalIndex } from "../local-index";
import { createLocalContext } from "../search-contexts";
import { WarmUp } from "../warm-up";
import { findOutsideGlobs, resolveWorkspaceFolders } from "../workspace-folders";
import { IndexLender } from "./index-lender";
import { IndexServer } from "./index-server";
import type { RunCommand } from "./served-request";

export interface LiveIndexOptions extends Omit<CommandOptions, "credentials"> {
  runCommand: RunCommand;
  onStatusChange?(): void;
}

/** A server with no editor: it keeps the index of its folders current, and answers commands from it. */
export class LiveIndex {
  readonly local: LocalIndex;
  readonly lender: IndexLender;
  readonly server: IndexServer;
  private readonly warmUp: WarmUp;
  private readonly segmenter: Segmenter;

  constructor(options: LiveIndexOptions) {
    const { indexDir, settings, log } = options;
    const onStatusChange = (): void => {
      this.warmUp.resume();
      options.onStatusChange?.();
    };
    const local = new LocalIndex(
      { indexDir, live: true },
      { log, onStatusChange, onIndexChange: () => undefined },
    );
    const lender = new IndexLender(local);
    const segmenter = new Segmenter({ log, onChange: () => undefined, inProcess: true });
    this.local = local;
    this.lender = lender;
    this.segmenter = segmenter;
    this.warmUp = new WarmUp(local, () =>
      createLocalContext(local, { segmenter, pool: lender.pool, settings, waitsForJieba: true }),
    );
    local.setFolders(resolveWorkspaceFolders(options.folders, settings));
    for (const glob of findOutsideGlobs(local.folders, settings)) log("warning", describeOutsideGlob(glob));
    this.server = new IndexServer(lender, options.runCommand, log);
    this.server.announce();
  }

  /** Commits pending changes, and stops all threads and processes. */
  async close(): Promise<void> {
    this.warmUp.close();
    this.server.close();
    await Promise.all([this.lender.close(), this.local.close(), this.segmenter.close()]);
  }
}
