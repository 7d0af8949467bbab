import { type ExtensionContext, window } from "vscode";
import { createSignInCommands, CredentialStore } from "./connection/credentials";
import { Server } from "./connection/server";
import { DocumentViews } from "./documents/document-views";
import { registerMatchHighlights } from "./editors/highlights";
import { registerClusterContentProvider } from "./editors/open-hit";
import { createApi, registerAgentTool, type XunApi } from "./integrations/api";
import { registerResultsDocument } from "./listing/results-document";
import { createPaletteCommands } from "./palette/palette";
import { QueryBox } from "./query-box/query-box";
import { Replacer } from "./replace/replacer";
import { ChoiceCounts } from "./search/choices";
import { createRefineCommands, createSearchCommands } from "./search/commands";
import { createSavedSearchCommands, SearchStore } from "./search/history";
import { SearchSession } from "./search/session";
import { WorkingSetTracker } from "./search/working-set";
import { createHelpCommands, createStatusCommands } from "./status/commands";
import { createMaintenanceCommands } from "./status/maintenance";
import { createStatusBar } from "./status/status-bar";
import { createRowCommands } from "./tree/commands";
import { Navigation } from "./tree/navigation";
import { ResultsTree } from "./tree/results-tree";
import { registerCommands } from "./workbench/commands";
import { TypeAhead } from "./workbench/type-ahead";

/**
 * Module-level because `deactivate` gets no context. VS Code awaits `deactivate`, but not the disposal of
 * subscriptions.
 */
let runningServer: Server | undefined;

export function activate(context: ExtensionContext): XunApi {
  const log = window.createOutputChannel("Xun Search", { log: true });
  const credentials = new CredentialStore(context.secrets);
  const server = (runningServer = new Server(context.asAbsolutePath("dist/xun.js"), log, credentials));
  // Not awaited, to keep activation fast. Requests wait for the server themselves.
  void server.restart();

  const api = createApi(server);
  const choices = new ChoiceCounts(context.workspaceState);
  const tracker = new WorkingSetTracker(choices);
  const store = new SearchStore(context.workspaceState, choices);
  const session = new SearchSession(server, tracker);
  const typeAhead = new TypeAhead();
  const tree = new ResultsTree(server, session, context.workspaceState);
  const queryBox = new QueryBox(context.extensionUri, server, session, store, typeAhead, tree);
  const replacer = new Replacer(session, log);
  context.subscriptions.push(
    log,
    session,
    typeAhead,
    queryBox,
    tree,
    registerMatchHighlights(session),
    registerResultsDocument(session, tracker),
    registerClusterContentProvider(server),
    new DocumentViews(server),
    createStatusBar(server),
    registerAgentTool(api),
    registerCommands({
      ...createPaletteCommands(server, store, tracker, typeAhead),
      ...createSearchCommands(server, session, store, queryBox),
      ...createRefineCommands(server, session),
      ...createSavedSearchCommands(session, store),
      ...createRowCommands(session, tree, new Navigation(session, tree, store, tracker), replacer),
      ...createStatusCommands(server, log),
      ...createMaintenanceCommands(server),
      ...createSignInCommands(credentials),
      ...createHelpCommands(context),
      "xun.replaceAll": () => replacer.replaceAll(),
      "xun.undoReplace": () => replacer.undo(),
    }),
  );
  return api;
}

export async function deactivate(): Promise<void> {
  await runningServer?.stop();
}
