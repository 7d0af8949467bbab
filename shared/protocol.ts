// Every message beyond standard LSP, declared once for both sides. Settings change through
// workspace/didChangeConfiguration, as `{ settings: { xun: PartialSettings } }`.
import type { EditOutcome, FileEdit } from "./edits";
import type {
  CompleteParams,
  Completion,
  CountResult,
  LineLocation,
  SearchParams,
  SearchResult,
  SimilarParams,
  SimilarResult,
} from "./search";
import type { ClusterCredentials, PartialSettings } from "./settings";
import type { DoubtfulFile, FileVerdict, SkippedFile, Status } from "./status";

export interface InitializationOptions {
  indexDir?: string;
  settings?: PartialSettings;
  credentials?: ClusterCredentials;
}

type NoParams = Record<string, never>;

/** Client to server. */
export interface Requests {
  /** With LSP's `partialResultToken`, the hits come through $/progress instead of in the result. */
  "xun/search": { params: SearchParams; result: SearchResult };
  /** Paging and the form of hits are ignored. */
  "xun/count": { params: SearchParams; result: CountResult };
  "xun/similar": { params: SimilarParams; result: SimilarResult };
  "xun/complete": { params: CompleteParams; result: Completion[] };
  /** A hit's text as Xun read it: from the cluster, or from disk in its detected encoding. */
  "xun/content": { params: { uri: string }; result: { text: string } };
  /** The lines of that text at which a document's pages, slides or cells start. */
  "xun/locations": { params: { uri: string }; result: LineLocation[] };
  /** Rewrites files on disk, and answers once searches find the new text. Once begun, it is not cancelled. */
  "xun/edit": { params: { files: FileEdit[] }; result: EditOutcome[] };
  "xun/status": { params: NoParams; result: Status };
  "xun/skipped": { params: NoParams; result: SkippedFile[] };
  "xun/doubtful": { params: NoParams; result: DoubtfulFile[] };
  "xun/why": { params: { uri: string }; result: FileVerdict };
  /** Answers once the rebuilt index is in use. The old one answers until then, and stays if this is cancelled. */
  "xun/reindex": { params: NoParams; result: null };
  "xun/optimize": { params: NoParams; result: null };
  /** Removes the stored index. A running server then indexes afresh. */
  "xun/clear": { params: NoParams; result: null };
  "xun/credentials": { params: ClusterCredentials; result: null };
}

/** Server to client. */
export interface Notifications {
  "xun/statusChanged": Status;
  /** The answer to a search may have changed. */
  "xun/indexChanged": NoParams;
}

/** The URI scheme of hits that exist only on the cluster: `xun-cluster:/REPO/PATH`. */
export const CLUSTER_SCHEME = "xun-cluster";
