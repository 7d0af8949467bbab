import fs from "node:fs";
import { distPath } from "../platform/entry-path";

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

/** What every kernel exports. Growing the memory detaches `buffer`, and with it every view of it. */
export interface KernelExports {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
}

export const WASM_PAGE_BYTES = 1 << 16;

const modules = new Map<string, object>();

/**
 * A new instance of assembly/NAME.kernel.ts, with a memory of its own. That memory never shrinks, and goes back to
 * the system when the instance is collected or its thread ends.
 */
export function instantiate(name: string, imports: object = {}): KernelExports {
  let module = modules.get(name);
  if (!module)
    modules.set(name, (module = new WebAssembly.Module(fs.readFileSync(distPath(`${name}.wasm`)))));
  return new WebAssembly.Instance(module, imports).exports as KernelExports;
}
