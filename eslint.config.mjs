import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import importX from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

// A server folder may import only from the rows beneath its own.
export const LAYERS = [
  ["cli", "lsp", "mcp"],
  ["engine"],
  ["search"],
  ["workspace", "backends", "match"],
  ["query", "scoring"],
  ["documents"],
  ["text"],
  ["kernels"],
  ["platform"],
];

const layerZones = LAYERS.flatMap((row, depth) =>
  row.flatMap((folder) =>
    LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder)
      .map((other) => ({ target: `server/${folder}`, from: `server/${other}` })),
  ),
);

export default tseslint.config(
  { ignores: ["dist/", ".vscode-test/", "test-results/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["{client,server,shared}/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked, importX.flatConfigs.typescript],
    languageOptions: { parserOptions: { projectService: true } },
    settings: { "import-x/resolver-next": [createTypeScriptImportResolver()] },
    rules: {
      "no-misleading-character-class": ["error", { allowEscape: true }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unnecessary-condition": ["error", { allowConstantLoopConditions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": [
        "error",
        {
          zones: [
            { target: "shared", from: ["client", "server"] },
            { target: "client", from: "server" },
            { target: "server", from: "client" },
            { target: "server/backends/embedded", from: "server/backends/cluster" },
            { target: "server/backends/cluster", from: "server/backends/embedded" },
            { target: "server/search", from: ["server/backends/embedded", "server/backends/cluster"] },
            ...layerZones,
          ],
        },
      ],
    },
  },
  {
    // To TypeScript every number type of AssemblyScript is `number`, but a cast between two of them changes the code.
    files: ["server/kernels/assembly/**/*.ts"],
    rules: {
      "@typescript-eslint/no-unnecessary-type-assertion": "off",
      "@typescript-eslint/no-unnecessary-type-parameters": "off",
    },
  },
  {
    files: ["server/**/*.ts"],
    ignores: ["server/documents/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "/documents/(read-file|encoding/(?!names$|hints$))",
              message: "Read and decode with documents/loader.ts.",
            },
          ],
        },
      ],
    },
  },
);
