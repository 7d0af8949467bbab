// The corpora, from Debian's packages. A corpus is { root, files, bytes }, with regular files only.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { unpacked } from "../debian.mjs";
import { note } from "./report.mjs";

const LINUX = "linux-source-6.1";
const WHOLE_PACKAGES = [
  "manpages-zh",
  "manpages-ja",
  ...["zh-cn", "ja", "ko"].map((l) => `libreoffice-help-${l}`),
];
const HANDBOOK_LOCALES = ["zh-CN", "zh-TW", "ja-JP", "ko-KR"];
const PROJECT_FILES = 6700;
const CHINESE_PATH = /zh/;

export function linuxTree(options) {
  return located(options, LINUX, (target, packages) => {
    const archive = path.join(unpacked(packages, LINUX), "usr/src", `${LINUX}.tar.xz`);
    execFileSync("tar", ["-xf", archive, "-C", target, "--strip-components=1"]);
  });
}

export function cjkCorpus(options) {
  return located(options, "cjk", (target, packages) => {
    for (const name of WHOLE_PACKAGES) copyUncompressed(unpacked(packages, name), path.join(target, name));
    const handbook = path.join(unpacked(packages, "debian-handbook"), "usr/share/doc/debian-handbook/html");
    for (const locale of HANDBOOK_LOCALES) {
      copyUncompressed(path.join(handbook, locale), path.join(target, "debian-handbook", locale));
    }
  });
}

/** The user's own, or else the Chinese documents of the CJK corpus, filled up with sources from all over Linux. */
export function chineseProject(options) {
  if (options.project) return fs.realpathSync(options.project);
  return located({ cache: options.cache }, "chinese-project", (target) => {
    const [cjk, linux] = [cjkCorpus(options), linuxTree(options)].map(describeCorpus);
    const documents = cjk.files.filter((file) => CHINESE_PATH.test(file));
    const sources = linux.files.filter((file) => /\.[ch]$/.test(file));
    const count = PROJECT_FILES - documents.length;
    const spread = everyNth(sources, Math.max(1, Math.floor(sources.length / count))).slice(0, count);
    copyFiles(cjk, documents, path.join(target, "docs"));
    copyFiles(linux, spread, path.join(target, "src"));
  });
}

function located({ data, cache }, name, fill) {
  const root = path.join(data ?? cache, name);
  if (fs.existsSync(root)) return fs.realpathSync(root);
  if (data) throw new Error(`${root} is missing.`);
  note(`fetching ${name} into ${cache}`);
  // Renamed only when whole, so that an interrupted run leaves no half corpus to be measured later.
  const partial = `${root}.partial`;
  fs.rmSync(partial, { recursive: true, force: true });
  fs.mkdirSync(partial);
  fill(partial, path.join(cache, "packages"));
  fs.renameSync(partial, root);
  return fs.realpathSync(root);
}

function copyUncompressed(from, to) {
  for (const file of describeCorpus(from).files) {
    const bytes = fs.readFileSync(path.join(from, file));
    const target = path.join(to, file.replace(/\.gz$/, ""));
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  }
}

export function describeCorpus(root) {
  const filesIn = (folder) =>
    fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
      const name = path.join(folder, entry.name);
      if (entry.name === ".git") return [];
      return entry.isDirectory() ? filesIn(name) : entry.isFile() ? [name] : [];
    });
  const files = filesIn("").sort();
  return {
    root,
    files,
    bytes: files.reduce((sum, file) => sum + fs.statSync(path.join(root, file)).size, 0),
  };
}

/** Real copies: a hard link would be indexed once, and an edit would reach the original. */
export function copyFiles(corpus, files, root) {
  for (const folder of new Set(files.map((file) => path.dirname(file)))) {
    fs.mkdirSync(path.join(root, folder), { recursive: true });
  }
  for (const file of files)
    fs.writeFileSync(path.join(root, file), fs.readFileSync(path.join(corpus.root, file)));
  // Otherwise the next index commit, which syncs, would wait for these writes.
  execFileSync("sync", ["--file-system", root]);
  return describeCorpus(root);
}

export function everyNth(items, stride) {
  return items.filter((_, i) => i % stride === 0);
}
