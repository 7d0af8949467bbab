import { run } from "../../../scripts/setup/programs.mjs";

/** The ids of the Xun servers that an editor of the tests has started. */
export function serversOf(editor) {
  return run("ps", ["-A", "-ww", "-o", "pid=,args="], { quiet: true })
    .split("\n")
    .filter((line) => line.includes(editor.extensions) && line.includes("xun.mjs serve"))
    .map((line) => parseInt(line));
}
