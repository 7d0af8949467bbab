// npm run record
// Films the extension at work, at its real speed, as the READMEs' animation.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import iconv from "iconv-lite";
import { prepareProject } from "../../scripts/setup/dependencies.mjs";
import { main, run } from "../../scripts/setup/programs.mjs";
import { ROOT } from "../../scripts/setup/project.mjs";
import { installMissingPrograms } from "../../scripts/setup/system-packages.mjs";
import { becomes } from "./harness/eventually.cjs";
import { writeFiles } from "./harness/files.cjs";
import { HANDBOOK } from "./harness/handbook.mjs";
import { visitFolder } from "./harness/visit.mjs";

const LEGACY = `/** 旧版订单服务，仍然使用自己的连接池。 */
public class OrderService {
  public void close() {
    log.info("正在关闭连接池，未完成的订单会在重启之后继续处理");
  }
}
`;
const FILTERS = "fps=10,split[a][b];[a]palettegen=max_colors=96[p];[b][p]paletteuse=dither=none";

async function perform(ui) {
  const type = async (text) => {
    await ui.keyboard.type(text, { delay: 220 });
    await sleep(1200);
  };
  const press = async (key, pause) => {
    await ui.keyboard.press(key);
    await sleep(pause);
  };
  await type("连接池");
  await press("Control+ArrowDown", 400);
  for (let row = 0; row < 7; row++) await press("ArrowDown", 450);
  await press("Control+ArrowUp", 400);
  await press("Tab", 300);
  await type("资源池");
  await press("Enter", 1600);
  await ui.confirm(/Replace/, "Replace");
  await sleep(1800);
  await press("Control+Alt+F", 500);
  await type("acquire");
  await press("Enter", 1800);
  await becomes(() => ui.activeTab(), "pool.ts");
}

/** Saves each frame that the browser paints during `act`, and gives a playlist for ffmpeg. */
async function film(page, folder, act) {
  const devtools = await page.context().newCDPSession(page);
  const times = [];
  devtools.on("Page.screencastFrame", ({ data, metadata, sessionId }) => {
    fs.writeFileSync(path.join(folder, `${times.length}.png`), data, "base64");
    times.push(metadata.timestamp);
    void devtools.send("Page.screencastFrameAck", { sessionId });
  });
  await devtools.send("Page.startScreencast", { format: "png" });
  await act();
  await devtools.send("Page.stopScreencast");
  const entries = times.map((time, at) => `file ${at}.png\nduration ${(times[at + 1] ?? time + 1) - time}\n`);
  const playlist = path.join(folder, "frames.txt");
  fs.writeFileSync(playlist, entries.join(""));
  return playlist;
}

await main(async () => {
  prepareProject();
  installMissingPrograms({ ffmpeg: "ffmpeg" }, "The animation needs ffmpeg");
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "xun-record-"));
  process.once("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
  const files = { ...HANDBOOK, "legacy/OrderService.java": iconv.encode(LEGACY, "gbk") };
  const project = writeFiles(path.join(scratch, "handbook"), files);
  const playlist = await visitFolder(project, { width: 960, height: 660 }, async (ui) => {
    await ui.resizeSidebar(340);
    await ui.page.mouse.move(900, 10);
    await ui.query.click();
    // The editor loads a language's colours at its first file.
    for (const file of ["src/pool.ts", "docs/连接池.md"]) await ui.openFile(file);
    await ui.run("View: Close All Editors");
    await ui.showSidebar();
    await sleep(2000);
    return film(ui.page, scratch, () => perform(ui));
  });
  const animation = path.join(ROOT, "docs/images/search.gif");
  run("ffmpeg", ["-y", "-f", "concat", "-i", playlist, "-vf", FILTERS, animation], { quiet: true });
});
