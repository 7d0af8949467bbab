import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../support/binary.mjs";

const read = (name) => fs.readFileSync(path.join(PROJECT_ROOT, name), "utf8");
const { compounds, configurations } = JSON.parse(read(".vscode/launch.json"));

test("the debugger attaches to the port that the client gives the server", () => {
  const { port } = configurations.find(({ request }) => request === "attach");
  expect(read("client/connection/connection.ts")).toContain(`"--inspect=${port}"`);
});

test("whatever is launched waits for a task that exists", () => {
  const labels = JSON.parse(read(".vscode/tasks.json")).tasks.map(({ label }) => label);
  for (const launched of [...compounds, ...configurations.filter(({ request }) => request === "launch")]) {
    expect(labels, launched.name).toContain(launched.preLaunchTask);
  }
});
