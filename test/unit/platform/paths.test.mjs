import path from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { URI } from "vscode-uri";
import {
  uriToPath,
  pathToBytes,
  toFsPath,
  pathFromBytes,
  toRelativePath,
  pathToUri,
} from "../../../server/platform/paths.ts";

/** A disk that holds these paths and, like those of macOS and Windows, answers to any spelling of them. */
function forgivingDisk(paths, ...held) {
  const key = (name) => paths.resolve(name).normalize().toLowerCase();
  return { paths, resolveRealPath: (name) => held.find((real) => key(real) === key(name)) };
}
const WINDOWS = forgivingDisk(path.win32, "C:\\Work\\Src\\App.ts");
const MAC = forgivingDisk(path.posix, "/Users/Café", "/Users/Café/Re\u0301sume\u0301.md");
const LINUX = { paths: path.posix, resolveRealPath: (name) => name };

describe("names", () => {
  it("survive the trip from bytes to a path, a URI and back", () => {
    const byte = fc.oneof(
      fc.integer({ min: 1, max: 255 }),
      fc.constantFrom(0xe6, 0x96, 0x87, 0xed, 0xb2, 0xf0, 0x9f),
    );
    const name = fc.array(byte.filter((b) => b !== 0x2f)).map((bytes) => Buffer.from([0x78, ...bytes]));
    const survives = (bytes) => {
      const text = pathFromBytes(bytes);
      expect(pathToBytes(text)).toEqual(bytes);
      expect(Buffer.from(toFsPath("/r", text))).toEqual(Buffer.concat([Buffer.from("/r/"), bytes]));
      expect(uriToPath(pathToUri("/r", text))).toBe(`/r/${text}`);
    };
    fc.assert(fc.property(name, survives), { seed: 3, numRuns: 1000 });
  });

  it("keep their valid characters beside raw bytes", () => {
    expect(pathFromBytes(Buffer.concat([Buffer.from("文💀"), Buffer.of(0xff)]))).toBe("文💀\udcff");
    expect(pathToUri("/r", "💀\udcff%00")).toBe("file:///r/%F0%9F%92%80%FF%2500");
  });

  it.each(["a/b_c-1.ts", "文档 #1/a%20[b]?.txt", "e\u0301~", "a+b&c=d;e:@", "end "])(
    "%j gets Node's URI and is read from VS Code's",
    (name) => {
      expect(pathToUri("/r", name)).toBe(pathToFileURL(`/r/${name}`).href);
      expect(uriToPath(URI.file(`/r/${name}`).toString())).toBe(`/r/${name}`);
    },
  );
});

describe("uriToPath", () => {
  it.each([
    ["file:///c%3A/Work/a%20b", "C:\\Work\\a b", WINDOWS],
    ["file:///C:/Work/", "C:\\Work", WINDOWS],
    ["file:///c%3A", "C:\\", WINDOWS],
    ["file://server/share/a", "\\\\server\\share\\a", WINDOWS],
    ["file:///no/drive", undefined, WINDOWS],
    ["file://localhost/a/", "/a", LINUX],
    ["file:///文/100%", "/文/100%", LINUX],
    ["file://server/a", undefined, LINUX],
    ["file:///a%00", undefined, LINUX],
    ["untitled:Untitled-1", undefined, LINUX],
    ["not a uri", undefined, LINUX],
  ])("reads %s as %s", (uri, expected, disk) => {
    expect(uriToPath(uri, disk)).toBe(expected);
  });
});

describe("relativePathIn", () => {
  it.each([
    ["/r", "/r/a/b", "a/b", LINUX],
    ["/r/", "/r", "", LINUX],
    ["/", "/a", "a", LINUX],
    ["/r", "/r/..a", "..a", LINUX],
    ["/r", "/r2/a", undefined, LINUX],
    ["/r/a", "/r", undefined, LINUX],
    ["/r", "/r/../a", undefined, LINUX],
    ["/r", "/R/a", undefined, LINUX],
    ["C:\\Work", "c:\\work\\New\\b.ts", "New/b.ts", WINDOWS],
    ["C:\\Work", "c:/WORK/src/app.ts", "Src/App.ts", WINDOWS],
    ["C:\\", "c:\\a", "a", WINDOWS],
    ["C:\\Work", "D:\\Work\\a", undefined, WINDOWS],
    ["\\\\host\\share", "\\\\HOST\\share\\a\\b", "a/b", WINDOWS],
    ["/Users/Café", "/users/cafe\u0301/résumé.md", "Re\u0301sume\u0301.md", MAC],
  ])("in %s finds %s as %j", (root, absolute, expected, disk) => {
    expect(toRelativePath(root, absolute, disk)).toBe(expected);
  });
});
