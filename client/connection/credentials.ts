// The cluster's credentials: their secret storage, and the commands to sign in and out.

import { type Disposable, l10n, type SecretStorage, window } from "vscode";
import type { ClusterCredentials } from "../../shared/settings";
import type { Commands } from "../workbench/commands";
import { showInfo, UserError } from "../workbench/notifications";
import { clusterSettings } from "./settings";

/** Credentials are keyed by cluster URL, so that those for one cluster are never sent to another. */
export class CredentialStore {
  constructor(private readonly secrets: SecretStorage) {}

  onDidChange(listener: () => void): Disposable {
    return this.secrets.onDidChange(({ key }) => {
      if (key === getSecretKey()) listener();
    });
  }

  async read(): Promise<ClusterCredentials | undefined> {
    // Reading the system keyring can show a prompt, so skip it when no cluster is configured.
    const stored = clusterSettings().url ? await this.secrets.get(getSecretKey()) : undefined;
    return stored === undefined ? undefined : (JSON.parse(stored) as ClusterCredentials);
  }

  async write(credentials: ClusterCredentials): Promise<void> {
    await this.secrets.store(getSecretKey(), JSON.stringify(credentials));
  }

  async delete(): Promise<void> {
    await this.secrets.delete(getSecretKey());
  }
}

function getSecretKey(): string {
  return `cluster ${clusterSettings().url}`;
}

export function createSignInCommands(store: CredentialStore): Commands {
  return {
    "xun.signIn": async () => {
      requireCluster();
      const credentials = await askForCredentials();
      if (!credentials) return;
      await store.write(credentials);
      showInfo(l10n.t("Xun will use these credentials for the cluster."));
    },
    "xun.signOut": async () => {
      requireCluster();
      await store.delete();
      showInfo(l10n.t("Xun has forgotten the credentials for the cluster."));
    },
  };
}

function requireCluster(): void {
  if (clusterSettings().url) return;
  throw new UserError(l10n.t("No cluster is named in your user settings (xun.cluster.url)."), [
    l10n.t("Open Settings"),
    "workbench.action.openSettings",
    "xun.cluster",
  ]);
}

async function askForCredentials(): Promise<ClusterCredentials | undefined> {
  const title = l10n.t("Sign In to Cluster");
  const ask = (prompt: string, password: boolean): Thenable<string | undefined> =>
    window.showInputBox({ title, prompt, password, ignoreFocusOut: true });

  const byKey = l10n.t("API key");
  const method = await window.showQuickPick([l10n.t("User name and password"), byKey], { title });
  if (method === undefined) return undefined;
  if (method === byKey) {
    const apiKey = (await ask(byKey, true))?.trim();
    return apiKey ? { apiKey } : undefined;
  }
  const username = await ask(l10n.t("User name"), false);
  const password = username ? await ask(l10n.t("Password"), true) : undefined;
  return password === undefined ? undefined : { username, password };
}
