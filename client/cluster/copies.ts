import { type Disposable, workspace } from "vscode";
import { CLUSTER_SCHEME } from "../../shared/protocol";
import type { Server } from "../connection/server";

/** Opens the cluster's copy of a file that is not checked out. The editor keeps such documents read-only. */
export function registerClusterContentProvider(server: Server): Disposable {
  return workspace.registerTextDocumentContentProvider(CLUSTER_SCHEME, {
    provideTextDocumentContent: async (uri, cancellation) =>
      (await server.request("xun/content", { uri: uri.toString() }, cancellation)).text,
  });
}
