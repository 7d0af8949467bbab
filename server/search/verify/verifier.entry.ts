import { parentPort, workerData } from "node:worker_threads";
import { type Extractor, releaseDocument } from "../../documents/loader";
import { RegexBudget } from "../../match/regex/budget";
import { CpuClock, openThreadStat } from "../../match/regex/cpu-clock";
import type { WordCutter } from "../../match/word-boundaries";
import { errorMessage, InputError } from "../../platform/errors";
import type { Piece } from "../lines/render";
import {
  type Answer,
  type Answers,
  type FromThread,
  type Job,
  type JobResults,
  type Question,
  SHARED,
  type ToThread,
} from "./messages";
import { type FileTask, type Keeper, Verifier } from "./verifier";

/** What one reply may carry of one file's hit, and of all. The others are rendered when their turn has come. */
const MAX_HIT_LENGTH = 4 << 20;
const MAX_REPLY_LENGTH = 8 << 20;

const shared = workerData as Int32Array;
// Node closes it when the thread ends.
shared[SHARED.threadStat] = openThreadStat();
Atomics.store(shared, SHARED.hasStarted, 1);

const regexBudget = new RegexBudget(new CpuClock(shared[SHARED.threadStat]), (timeoutMs) => {
  shared[SHARED.scan]++;
  shared[SHARED.timeoutMs] = Math.ceil(timeoutMs);
});

const send = (message: FromThread): void => parentPort?.postMessage(message);
let onAnswer: ((answer: Answer) => void) | undefined;

async function ask<Asked extends Question>(question: Asked): Promise<Answers[Asked["kind"]]> {
  send(question);
  const answer = await new Promise<Answer>((resolve) => (onAnswer = resolve));
  checkpoint();
  return answer as Answers[Asked["kind"]];
}

function checkpoint(): void {
  if (Atomics.load(shared, SHARED.isCancelled) !== 0) throw new Error("The search was cancelled.");
}

/** There is one jieba, and the main thread has it. */
class RemoteCutter implements WordCutter {
  private cuts = new Map<string, string[]>();

  async prepare(hanRuns: string[], { wait }: { wait: boolean }): Promise<void> {
    const runs = [...new Set(hanRuns)];
    const cuts = await ask({ kind: "cut", runs, wait });
    this.cuts = new Map(runs.map((run, index) => [run, cuts[index]]));
  }

  cut(hanRun: string): string[] {
    const words = this.cuts.get(hanRun);
    if (!words) throw new Error("A run was cut without being prepared.");
    return words;
  }
}

const segmenter = new RemoteCutter();
const extract: Extractor = (source) => ask({ kind: "extract", source });
const onUnreadable = (notice: string): Promise<unknown> => ask({ kind: "unreadable", notice });
let current: { pass: number; verifier: Verifier } | undefined;

function createKeeper(renderFrom: number): Keeper {
  let room = MAX_REPLY_LENGTH;
  const take = (all: Iterable<Piece>): ReturnType<Keeper> => {
    const pieces: Piece[] = [];
    let length = 0;
    for (const piece of all) {
      length += piece.lines.length + (piece.matches?.length ?? 0);
      if (length > MAX_HIT_LENGTH) return { heldBytes: 0 };
      pieces.push(piece);
    }
    room -= length;
    return { pieces, heldBytes: length };
  };
  return (pieces, document, index) => {
    const kept = index >= renderFrom && room > 0 ? take(pieces) : { heldBytes: 0 };
    releaseDocument(document);
    return kept;
  };
}

async function runJob({ kind, pass, spec, renderFrom, ...job }: Job): Promise<JobResults[keyof JobResults]> {
  if (current?.pass !== pass)
    current = {
      pass,
      verifier: await Verifier.create(spec, { segmenter, regexBudget, extract, onUnreadable }),
    };
  const { verifier } = current;
  const tasks = JSON.parse(job.tasks) as FileTask[];
  switch (kind) {
    case "verify":
      return verifier.verify(tasks, createKeeper(renderFrom), checkpoint);
    case "count":
      return verifier.count(tasks, checkpoint);
    case "render":
      return verifier.render(tasks[0], (piece) => ask({ kind: "piece", piece }));
  }
}

async function reply(job: Job): Promise<void> {
  try {
    regexBudget.start(job.budgetMs);
    const result = await runJob(job);
    send({ kind: "done", result, budgetMs: regexBudget.update() });
  } catch (error) {
    send({ kind: "failed", message: errorMessage(error), isInputError: error instanceof InputError });
  }
}

parentPort?.on("message", (message: ToThread) => {
  if (message.kind === "answer") onAnswer?.(message.answer);
  else void reply(message);
});
