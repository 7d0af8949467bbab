// A process and its descendants, as Linux's /proc tells of them.
import fs from "node:fs";

const MS_PER_TICK = 10;

/** A process or thread may end between two reads. */
function unlessGone(read, fallback) {
  try {
    return read();
  } catch (error) {
    if (fs.existsSync("/proc/self") && ["ENOENT", "ESRCH"].includes(error.code)) return fallback;
    throw error;
  }
}

const procFile = (pid, name) => unlessGone(() => fs.readFileSync(`/proc/${pid}/${name}`, "utf8"), "");
const statFields = (pid) =>
  procFile(pid, "stat")
    .replace(/^.*\) /s, "")
    .split(" ");
const kilobytes = (pid, field) =>
  Number(new RegExp(`^${field}:\\s*(\\d+)`, "m").exec(procFile(pid, "status"))?.[1] ?? 0);
const sum = (values) => values.reduce((a, b) => a + b, 0);

export function listDescendants(pid) {
  const all = fs.readdirSync("/proc").filter((name) => /^\d+$/.test(name));
  const parents = all.map((id) => ({ id: Number(id), parent: Number(statFields(id)[1]) }));
  const beneath = (top) =>
    parents.filter(({ parent }) => parent === top).flatMap(({ id }) => [id, ...beneath(id)]);
  return beneath(pid);
}

export const readCommandLine = (pid) => procFile(pid, "cmdline").replaceAll("\0", " ");

/** A process that has ended but that nobody has waited for counts as gone. */
export const isRunning = (pid) => !["", "Z"].includes(statFields(pid)[0]);

export const killIfRunning = (pid) => unlessGone(() => process.kill(pid, "SIGKILL"));

/** Resident memory of the whole family. Pages that its members share are counted once for each. */
export function residentBytes(pid) {
  return 1024 * sum([pid, ...listDescendants(pid)].map((id) => kilobytes(id, "VmRSS")));
}

export function cpuMilliseconds(pid) {
  const ticks = [pid, ...listDescendants(pid)].flatMap((id) => statFields(id).slice(11, 13).map(Number));
  return MS_PER_TICK * sum(ticks);
}

/** Samples the family's memory until the returned function is called, which gives the peak in bytes. */
export function watchPeakMemory(pid) {
  let peak = 0;
  // The kernel's own high-water mark catches what falls between samples, for the first process.
  const sample = () => (peak = Math.max(peak, residentBytes(pid), 1024 * kilobytes(pid, "VmHWM")));
  const timer = setInterval(sample, 100).unref();
  return () => {
    clearInterval(timer);
    return sample();
  };
}
