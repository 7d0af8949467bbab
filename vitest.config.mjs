import os from "node:os";
import { defineConfig } from "vitest/config";

// Node reads them at each of the tests' thousand starts, and the tests bring their own authority.
delete process.env.NODE_EXTRA_CA_CERTS;
// A command must not take a server that waits for a core for one that hangs.
process.env.XUN_SERVER_TIMEOUT_MS = "100000";

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // The tests often wait for a process of their own.
    maxWorkers: os.availableParallelism() + 1,
    projects: [
      { test: { name: "server", include: ["test/{unit,protocol,cli,faults}/**/*.test.mjs"], ...timeouts } },
      {
        test: {
          name: "cluster",
          include: ["test/cluster/**/*.test.mjs"],
          fileParallelism: false,
          ...timeouts,
        },
      },
    ],
  },
});
