// Paths as people type them, and the files that rules leave out. ../run-case.mjs describes the form.
import { alike } from "./builders.mjs";

const IGNORING_CASE = "[core]\n\tignorecase = true\n";
const finds = (...exact) => ({ query: "needle", exact });

export const PATH_CASES = [
  {
    name: ".rgignore outranks .ignore and .gitignore, even deeper ones",
    files: {
      ".rgignore": "!made/\n!*.log\n草稿.txt\n",
      ".gitignore": "made/\n",
      "d/.ignore": "*.log\n*.tmp\n!草稿.txt\n",
      ...alike(["made/a.txt", "d/a.log", "d/a.tmp", "d/草稿.txt"], "needle"),
    },
    steps: [finds("made/a.txt", "d/a.log")],
  },
  {
    name: "follows a .rgignore as it comes, changes and goes",
    files: alike(["d/a.txt", "d/b.txt"], "needle"),
    steps: [
      ({ disk }) => disk.write("d/.rgignore", "a.txt"),
      finds("d/b.txt"),
      ({ disk }) => disk.write("d/.rgignore", "b.txt"),
      finds("d/a.txt"),
      ({ disk }) => disk.remove("d/.rgignore"),
      finds("d/a.txt", "d/b.txt"),
    ],
  },
  {
    name: "core.ignorecase holds for git's ignore files, in its own repository",
    files: {
      ".git/config": IGNORING_CASE,
      ".git/info/exclude": "notes.txt",
      ".gitignore": "debug/\n*.LOG\n!keep.log",
      ".ignore": "plain.txt",
      "d/.gitignore": "/OBJ",
      "nested/.git/config": "[core]\n\tignorecase = false\n",
      "nested/.gitignore": "debug/",
      ...alike(["Debug/a.txt", "a.log", "Keep.log", "NOTES.txt", "Plain.txt", "d/obj/a"], "needle"),
      "nested/Debug/a.txt": "needle",
    },
    steps: [finds("Keep.log", "Plain.txt", "nested/Debug/a.txt")],
  },
  {
    name: "follows a change of core.ignorecase",
    files: { ".git/config": IGNORING_CASE, ".gitignore": "debug/", ...alike(["Debug/a", "b"], "needle") },
    steps: [
      finds("b"),
      ({ disk }) => disk.write(".git/config", "[core]\n\tignorecase = off\n"),
      finds("Debug/a", "b"),
      ({ disk }) => disk.write(".git/config", IGNORING_CASE),
      finds("b"),
    ],
  },
];
