import { defineConfig } from "vitest/config";

const timeouts = { testTimeout: 60_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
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
