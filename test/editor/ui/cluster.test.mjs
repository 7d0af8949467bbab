import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { after, before, describe, it } from "mocha";
import { startForwardProxy } from "../../support/forward-proxy.mjs";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

const API_KEY = "a2V5LWZvci10aGUtdGVzdHM=";

/** Refuses every request, and records the credentials that came with it. */
async function startRefuser() {
  const credentials = [];
  const server = http.createServer((request, response) => {
    credentials.push(request.headers.authorization ?? "none");
    response.writeHead(401, { "content-type": "application/json" }).end("{}");
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return { credentials, server, url: `http://127.0.0.1:${server.address().port}` };
}

/** The editor replaces its files by renaming, so one that was listed may be gone. */
function holdsKey(file) {
  try {
    return fs.readFileSync(file).includes(API_KEY);
  } catch (error) {
    if (error.code === "ENOENT") return false;
    throw error;
  }
}

describe("With a cluster that refuses", () => {
  const ui = useWindow({ "local.txt": "needle\n", "second.txt": "thread\n" });
  let team, other;
  before(async () => ([team, other] = await Promise.all([startRefuser(), startRefuser()])));
  after(() => {
    ui.host.setMachineSettings({});
    for (const { server } of [team, other]) server.close();
  });

  async function lastSentTo({ credentials }) {
    await ui.query.fill("needle");
    await ui.query.press("Enter");
    return credentials.at(-1);
  }

  it("a workspace's own settings cannot name it", async () => {
    await ui.query.fill("needle OR thread");
    ui.write({
      ".vscode/settings.json": JSON.stringify({ "xun.cluster.url": team.url, "xun.exclude": ["second.txt"] }),
    });
    await becomes(() => ui.topRows(), ["local.txt"]);
    await ui.run("Xun: Restart Server");
    await ui.query.fill("needl");
    await becomes(() => ui.row("needle").locator(".highlight").textContent(), "needl");
    assert.deepEqual(team.credentials, []);
  });

  it("local results still come, marked incomplete, with the reason", async () => {
    ui.host.setMachineSettings({ "xun.cluster.url": team.url });
    await ui.query.fill("needle");
    await becomes(() => ui.summary(), /1 file, incomplete/);
    await becomes(() => ui.summary(), /cluster/i);
    await becomes(() => ui.topRows(), ["local.txt"]);
  });

  it("it is asked through the user's http.proxy, but not where http.noProxy names it", async () => {
    const proxy = await startForwardProxy();
    const isProxied = async () => {
      proxy.seen.length = team.credentials.length = 0;
      await becomes(() => lastSentTo(team), "none");
      return proxy.seen.some((request) => request.includes(team.url));
    };
    // A browser does not watch the user's settings file.
    const setUserSettings = (settings) => (ui.host.setUserSettings(settings), ui.reload());
    try {
      await setUserSettings({ "http.proxy": proxy.url });
      ui.host.setMachineSettings({ "xun.cluster.url": team.url });
      await becomes(isProxied, true);
      await setUserSettings({ "http.proxy": proxy.url, "http.noProxy": ["127.0.0.1"] });
      await becomes(isProxied, false);
    } finally {
      ui.host.setMachineSettings({});
      await setUserSettings({}).finally(proxy.stop);
    }
  });

  it("credentials go to that cluster alone, are written nowhere, and are forgotten on signing out", async () => {
    ui.host.setMachineSettings({ "xun.cluster.url": team.url });
    await becomes(() => lastSentTo(team), "none");
    await ui.run("Xun: Sign In to Cluster…");
    await ui.pick("API key");
    await ui.picker.locator('input[type="password"]').fill(API_KEY);
    await ui.keyboard.press("Enter");
    await becomes(() => lastSentTo(team), `ApiKey ${API_KEY}`);

    ui.host.setMachineSettings({ "xun.cluster.url": other.url });
    await becomes(() => lastSentTo(other), "none");
    assert.ok(other.credentials.every((sent) => sent === "none"));
    team.credentials.length = 0;
    ui.host.setMachineSettings({ "xun.cluster.url": team.url });
    await becomes(() => lastSentTo(team), `ApiKey ${API_KEY}`);
    const written = [ui.host.userData, ui.root].flatMap((folder) =>
      fs.readdirSync(folder, { recursive: true, withFileTypes: true }),
    );
    const paths = written
      .filter((entry) => entry.isFile())
      .map((entry) => path.join(entry.parentPath, entry.name));
    assert.deepEqual(paths.filter(holdsKey), []);

    await ui.run("Xun: Sign Out of Cluster");
    await becomes(() => lastSentTo(team), "none");
  });
});
