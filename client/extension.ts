import { type ExtensionContext, window } from "vscode";
import { registerClusterContentProvider } from "./cluster/copies";
import { CredentialStore } from "./cluster/credential-store";
import { createSignInCommands } from "./cluster/sign-in";
import { Server } from "./connection/server";
import { registerMatchHighlights } from "./editors/marks";
import { createHelpCommands } from "./help-commands";
import { registerAgentTool } from "./integrations/agent-tool";
import { createApi, type XunApi } from "./integrations/api";
import { registerResultsDocument } from "./listing/results-document";
import { createPaletteCommands } from "./palette/palette-commands";
import { QueryBox } from "./query-box/query-box";
import { replaceHits } from "./replace/replace";
import { SearchStore } from "./search/memory";
import { createRefineCommands } from "./search/refine-commands";
import { createSavedSearchCommands } from "./search/saved-commands";
import { SearchSession } from "./search/session";
import { createSearchCommands } from "./search/start-commands";
import { createStatusCommands } from "./status/report-commands";
import { createStatusBar } from "./status/status-bar";
import { createMaintenanceCommands } from "./status/upkeep-commands";
import { Navigation } from "./tree/navigation";
import { ResultsTree } from "./tree/results-tree";
import { createRowCommands } from "./tree/row-commands";
import { TypeAhead } from "./type-ahead";
import { registerCommands } from "./workbench";

/** Kept for `deactivate`, which gets no context: the editor waits for it, and not for subscriptions. */
let runningServer: Server | undefined;

export function activate(context: ExtensionContext): XunApi {
  const log = window.createOutputChannel("Xun Search", { log: true });
  const credentials = new CredentialStore(context.secrets);
  const server = (runningServer = new Server(context.asAbsolutePath("dist/xun.mjs"), log, credentials));
  // Not awaited: requests wait for the server, and activation does not.
  void server.restart();

  const api = createApi(server);
  const store = new SearchStore(context.workspaceState);
  const session = new SearchSession(server);
  const typeAhead = new TypeAhead();
  const queryBox = new QueryBox(context.extensionUri, server, session, store, typeAhead);
  const tree = new ResultsTree(server, session, context.workspaceState);
  context.subscriptions.push(
    log,
    session,
    typeAhead,
    queryBox,
    tree,
    registerMatchHighlights(session),
    registerResultsDocument(session),
    registerClusterContentProvider(server),
    createStatusBar(server),
    registerAgentTool(api),
    registerCommands({
      ...createPaletteCommands(server, store, typeAhead),
      ...createSearchCommands(server, session, store, queryBox),
      ...createRefineCommands(server, session),
      ...createSavedSearchCommands(session, store),
      ...createRowCommands(session, tree, new Navigation(session, tree, store)),
      ...createStatusCommands(server, log),
      ...createMaintenanceCommands(server),
      ...createSignInCommands(credentials),
      ...createHelpCommands(context),
      "xun.replace": () => replaceHits(session),
    }),
  );
  return api;
}

export async function deactivate(): Promise<void> {
  await runningServer?.stop();
}
