import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { findServers } from "../harness/processes.mjs";
import { useWindow } from "../harness/window.mjs";

const NO_FOLDER = /nothing to search until a folder is open/;
const ANSWERS = [
  ["Search", NO_FOLDER],
  ["Search Selection with Xun", NO_FOLDER],
  ["Search in This Folder with Xun", NO_FOLDER],
  ["Find Similar Files", NO_FOLDER],
  ["Go to Next Hit", NO_FOLDER],
  ["Narrow Results…", NO_FOLDER],
  ["Replace in Results…", NO_FOLDER],
  ["Open Results as Document", NO_FOLDER],
  ["Reindex Workspace", NO_FOLDER],
  ["Clear Index", NO_FOLDER],
  ["Show Skipped Files", NO_FOLDER],
  ["Why Is This File Not Indexed?", NO_FOLDER],
  ["Restart Server", NO_FOLDER],
  ["Save Search…", /Type a search/],
  ["Sign In to Cluster…", /No cluster is named/],
];

describe("With no folder open", () => {
  const ui = useWindow();

  it("no server runs, and the sidebar offers to open one", async () => {
    await ui.tree.getByRole("button", { name: "Open Folder" }).waitFor();
    await becomes(() => findServers(ui.host), []);
  });

  for (const [title, answer] of ANSWERS) {
    it(`"${title}" says what is missing`, async () => {
      await becomes(() => ui.notifications(), "");
      await ui.run(`Xun: ${title}`);
      await ui.notified(answer);
    });
  }
});
