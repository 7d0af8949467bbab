import { expect } from "vitest";
import { pathWithXun, run } from "../support/cli.mjs";
import { codeBlocks } from "../support/docs.mjs";
import { linuxTest, tempFolder } from "../support/fixtures.mjs";

/** In the page, "..." stands for any text. */
function toPattern(output) {
  const pieces = output.split("...").map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^${pieces.join(".*")}$`, "s");
}

linuxTest("each example of the command line's page prints what the page shows", async () => {
  const home = tempFolder();
  const options = { cwd: tempFolder().root, env: { PATH: pathWithXun(home), XDG_CACHE_HOME: home.root } };
  for (const example of codeBlocks("command-line.md", "console").join("").split(/^\$ /m).slice(1)) {
    const [, command, output] = /^(.*?)\n(.*)$/s.exec(example);
    const { stdout } = await run("bash", ["-c", `exec 2>&1; ${command}`], options);
    expect(stdout, command).toMatch(toPattern(output));
  }
});
