// What the sections share. Each thing is made when it is first asked for, so any section can run alone.
import fs from "node:fs";
import path from "node:path";
import { chineseProject, cjkCorpus, copyFiles, describeCorpus, everyNth, linuxTree } from "./corpora.mjs";
import { codesearchBuild, ripgrepTime } from "./peers/commands.mjs";
import { CODE_QUERIES } from "./queries.mjs";
import { Report } from "./report.mjs";
import { median } from "./timing.mjs";
import { xunBuild } from "./xun.mjs";

const SAMPLE_STRIDE = 40;

export class Bench {
  report = new Report();
  #made = new Map();

  constructor(options) {
    this.options = options;
    this.work = fs.mkdtempSync(path.join(options.cache, "run-"));
  }

  newFolder() {
    return fs.mkdtempSync(path.join(this.work, "d-"));
  }

  code() {
    return this.#once("code", () => this.#corpus(linuxTree));
  }

  cjk() {
    return this.#once("cjk", () => this.#corpus(cjkCorpus));
  }

  chineseProject() {
    return this.#once("project", () => this.#corpus(chineseProject));
  }

  /** A copy of the Linux tree that may be edited. */
  codeCopy() {
    return this.#once("copy", () =>
      copyFiles(this.code(), this.code().files, path.join(this.newFolder(), "a")),
    );
  }

  /** The first build of Xun's index of `corpus`, with its figures. */
  index(corpus) {
    return this.#once(`xun ${corpus.root}`, () => xunBuild(corpus, this.newFolder()));
  }

  codesearchIndex(corpus) {
    return this.#once(`cindex ${corpus.root}`, () => codesearchBuild(corpus, this.newFolder()));
  }

  /** The unit "a ripgrep run": ripgrep's median over the rare identifiers. */
  ripgrepRun() {
    return this.#once("rg", async () => {
      const times = [];
      for (const query of CODE_QUERIES.filter(({ kind }) => kind === "rare identifier")) {
        times.push(await ripgrepTime(this.code(), query));
      }
      return median(times);
    });
  }

  dispose() {
    fs.rmSync(this.work, { recursive: true, force: true, maxRetries: 5 });
  }

  #corpus(locate) {
    const whole = describeCorpus(locate(this.options));
    const corpus = this.options.sample
      ? copyFiles(whole, everyNth(whole.files, SAMPLE_STRIDE), this.newFolder())
      : whole;
    // Whichever tool ran first would otherwise pay for the disk.
    for (const file of corpus.files) fs.readFileSync(path.join(corpus.root, file));
    return corpus;
  }

  #once(key, make) {
    if (!this.#made.has(key)) this.#made.set(key, make());
    return this.#made.get(key);
  }
}
