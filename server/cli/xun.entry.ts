#!/usr/bin/env node
import { CommanderError } from "commander";
import { messageOf } from "../log";
import { EXIT } from "./exit-status";
import { say } from "./output/streams";
import { createProgram } from "./program";

try {
  await createProgram().parseAsync();
} catch (error) {
  // Commander has already printed its own errors, and reports --help and --version as errors too.
  if (!(error instanceof CommanderError)) say(messageOf(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.error;
}
