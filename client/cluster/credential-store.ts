import type { Disposable, SecretStorage } from "vscode";
import type { ClusterCredentials } from "../../shared/settings";
import { clusterSettings } from "../connection/settings";

/** Credentials are kept by address, so those given for one cluster are never sent to another. */
export class CredentialStore {
  constructor(private readonly secrets: SecretStorage) {}

  onDidChange(listener: () => void): Disposable {
    return this.secrets.onDidChange(({ key }) => {
      if (key === getSecretKey()) listener();
    });
  }

  async read(): Promise<ClusterCredentials | undefined> {
    // Asking the system's keyring can prompt, which nobody without a cluster should see.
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
