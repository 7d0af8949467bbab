// npm run bench:panel -- FOLDER QUERY...
// Times Xun's sidebar and the built-in search in one window, from a query to what is on the screen.
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { prepareProject } from "../../scripts/setup/dependencies.mjs";
import { main } from "../../scripts/setup/programs.mjs";
import { visitFolder } from "../editor/harness/visit.mjs";
import { printTable } from "./speed/report.mjs";
import { median } from "./speed/timing.mjs";

const RUNS = 3;
/** A list that has its count, and then has not changed for this long, is finished. */
const QUIET_MS = 4000;
const WARM_UP_MS = 15_000;

const PANELS = {
  Xun: {
    open: (ui) => ui.showSidebar(),
    enter: (ui, query) => ui.query.fill(query),
    parts: { list: ".customview-tree .monaco-list-rows", count: ".tree-explorer-viewlet-tree-view .message" },
  },
  "Built-in": {
    open: (ui) => ui.run("Search: Find in Files"),
    // Enter spares it the delay of searching on type.
    async enter(ui, query) {
      await ui.sidebar.locator(".search-widget textarea").first().fill(query);
      await ui.keyboard.press("Enter");
    },
    parts: { list: ".search-view .monaco-list-rows", count: ".search-view .messages" },
  },
};

/** Runs in the page. The times are the clock's. */
function watchPanel(sidebar, { list, count, quietMs }) {
  const page = sidebar.ownerDocument.defaultView;
  const seen = { state: "", stall: 0 };
  let lastFrame = Date.now();
  return new Promise((resolve) => {
    const look = () => {
      const now = Date.now();
      const rows = sidebar.querySelector(list);
      const text = sidebar.querySelector(count)?.textContent ?? "";
      const state = `${rows?.style.height} ${text}`;
      if (rows?.childElementCount > 0) seen.first ??= now;
      if (state !== seen.state) Object.assign(seen, { state, text, last: now });
      seen.stall = Math.max(seen.stall, now - lastFrame);
      lastFrame = now;
      if (seen.first && /\d \w+ in \d/.test(text) && now - seen.last > quietMs) resolve(seen);
      else page.requestAnimationFrame(look);
    };
    look();
  });
}

async function timeQuery(ui, panel, query) {
  await panel.enter(ui, "");
  await ui.sidebar.locator(`${panel.parts.list} > *`).first().waitFor({ state: "detached" });
  await sleep(1000);
  const watching = ui.sidebar.evaluate(watchPanel, { ...panel.parts, quietMs: QUIET_MS });
  await sleep(200);
  const started = Date.now();
  await panel.enter(ui, query);
  const { first, last, stall, text } = await watching;
  return { first: first - started, all: last - started, stall, count: /^.*? files?/.exec(text)[0] };
}

await main(async () => {
  const [folder, ...queries] = process.argv.slice(2);
  if (queries.length === 0) throw new Error("Name a folder, and one or more queries that have hits in it.");
  prepareProject();
  const rows = [];
  await visitFolder(path.resolve(folder), { width: 1280, height: 800 }, async (ui) => {
    await sleep(WARM_UP_MS);
    for (const query of queries) {
      for (const [name, panel] of Object.entries(PANELS)) {
        await panel.open(ui);
        const runs = [];
        while (runs.length < RUNS) runs.push(await timeQuery(ui, panel, query));
        await panel.enter(ui, "");
        const times = ["first", "all", "stall"].map((part) => median(runs.map((run) => run[part])));
        rows.push([query, name, runs[0].count, ...times.map((time) => `${(time / 1000).toFixed(2)} s`)]);
      }
    }
  });
  printTable("In the editor", ["Query", "Panel", "Count", "First rows", "All rows", "Longest freeze"], rows);
});
