// How the editor's tests find and start desktop VS Code. A script that records its arguments plays the editor.
import fs from "node:fs";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { desktopEditor, executableFor, runExtensionTests } from "../../editor/harness/desktop.mjs";
import { PROJECT_ROOT } from "../../support/binary.mjs";
import { tempFolder } from "../../support/fixtures.mjs";

beforeEach(() => void vi.stubEnv("DISPLAY", ":0"));
afterEach(() => void (vi.unstubAllEnvs(), vi.restoreAllMocks()));

test.for(["Electron", "Code", "Code - Insiders"])(
  "a download for macOS may name its executable %s",
  (name) => {
    const app = tempFolder({ [`MacOS/${name}`]: "" });
    expect(executableFor(app.at("MacOS/Electron"))).toBe(app.at(`MacOS/${name}`));
  },
);

test("a download without an executable is an error", () => {
  expect(() => executableFor(tempFolder().at("code"))).toThrow(/downloaded, but there is no .*code/);
});

test("XUN_TEST_VSCODE names the newest editor, and not the oldest", async () => {
  const editor = tempFolder({ code: "" }).at("code");
  vi.stubEnv("XUN_TEST_VSCODE", editor);
  expect(await desktopEditor({ desktop: true })).toBe(editor);
  expect(await desktopEditor({ oldest: true })).toBeUndefined();
});

test("a mistyped path is not taken for a version to download", async () => {
  vi.stubEnv("XUN_TEST_VSCODE", tempFolder().at("absent"));
  await expect(desktopEditor({})).rejects.toThrow(/absent: neither a file nor a version/);
});

test("Linux without a display is told of xvfb", async () => {
  vi.spyOn(process, "platform", "get").mockReturnValue("linux");
  vi.stubEnv("XUN_TEST_VSCODE", tempFolder({ code: "" }).at("code"));
  for (const name of ["DISPLAY", "WAYLAND_DISPLAY"]) vi.stubEnv(name, "");
  await expect(desktopEditor({ desktop: true })).rejects.toThrow(/xvfb-run/);
});

test("the editor gets each path whole, does not run as Node, and its failure is the tests'", async () => {
  const disk = tempFolder({
    code: `#!/bin/sh\nprintf '%s\\n' "node=$ELECTRON_RUN_AS_NODE" "$@" > "$0.txt"\nexit 3`,
  });
  fs.chmodSync(disk.at("code"), 0o755);
  vi.stubEnv("ELECTRON_RUN_AS_NODE", "1");
  const paths = { workspace: "/a b/w", suite: "/a b/s", userData: "/a b/u", extensions: "/a b/e" };
  await expect(runExtensionTests(disk.at("code"), paths)).rejects.toThrow(/code 3/);
  expect(fs.readFileSync(disk.at("code.txt"), "utf8").split("\n")).toEqual(
    expect.arrayContaining([
      "node=",
      "/a b/w",
      "--extensionTestsPath=/a b/s",
      "--user-data-dir=/a b/u",
      "--extensions-dir=/a b/e",
      `--extensionDevelopmentPath=${PROJECT_ROOT}`,
    ]),
  );
});
