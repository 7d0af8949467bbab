import { type ExtensionContext, window } from "vscode";
import { provideClusterCopies } from "./cluster/copies";
import { CredentialStore } from "./cluster/credential-store";
import { signInCommands } from "./cluster/sign-in";
import { Server } from "./connection/server";
import { markMatches } from "./editors/marks";
import { helpCommands } from "./help-commands";
import { registerAgentTool } from "./integrations/agent-tool";
import { apiOf, type XunApi } from "./integrations/api";
import { provideListings } from "./listing/results-document";
import { paletteCommands } from "./palette/palette-commands";
import { QueryBox } from "./query-box/query-box";
import { replaceHits } from "./replace/replace";
import { SearchMemory } from "./search/memory";
import { refineCommands } from "./search/refine-commands";
import { savedCommands } from "./search/saved-commands";
import { SearchSession } from "./search/session";
import { startCommands } from "./search/start-commands";
import { reportCommands } from "./status/report-commands";
import { showStatusBar } from "./status/status-bar";
import { upkeepCommands } from "./status/upkeep-commands";
import { Navigation } from "./tree/navigation";
import { ResultsTree } from "./tree/results-tree";
import { rowCommands } from "./tree/row-commands";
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

  const api = apiOf(server);
  const memory = new SearchMemory(context.workspaceState);
  const session = new SearchSession(server);
  const typeAhead = new TypeAhead();
  const queryBox = new QueryBox(context.extensionUri, server, session, memory, typeAhead);
  const tree = new ResultsTree(server, session, context.workspaceState);
  context.subscriptions.push(
    log,
    session,
    typeAhead,
    queryBox,
    tree,
    markMatches(session),
    provideListings(session),
    provideClusterCopies(server),
    showStatusBar(server),
    registerAgentTool(api),
    registerCommands({
      ...paletteCommands(server, memory, typeAhead),
      ...startCommands(server, session, memory, queryBox),
      ...refineCommands(server, session),
      ...savedCommands(session, memory),
      ...rowCommands(session, tree, new Navigation(session, tree, memory)),
      ...reportCommands(server, log),
      ...upkeepCommands(server),
      ...signInCommands(credentials),
      ...helpCommands(context),
      "xun.replace": () => replaceHits(session),
    }),
  );
  return api;
}

export async function deactivate(): Promise<void> {
  await runningServer?.stop();
}
