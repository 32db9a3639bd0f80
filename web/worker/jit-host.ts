// Instantiates the modules that the Go translator writes; the other side is cpu/jit/host_js.go.

/**
 * A module that exports `enter(a, b)`, which calls the function in its exported table. Go imports that
 * before any runtime exists, and its calls then reach translated code without passing through JavaScript.
 */
const FORWARDER = new Uint8Array([
  ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  ...section(1, [1, 0x60, 2, 0x7f, 0x7f, 1, 0x7f]), // the type (i32, i32) -> i32
  ...section(3, [1, 0]), // one function of that type
  ...section(4, [1, 0x70, 0, 1]), // a table of one function
  ...section(7, [2, ...name('enter'), 0, 0, ...name('table'), 1, 0]),
  ...section(10, [1, 11, 0, 0x20, 0, 0x20, 1, 0x41, 0, 0x11, 0, 0, 0x0b]), // call_indirect(a, b, 0)
]);

function section(id: number, bytes: number[]): number[] {
  return [id, bytes.length, ...bytes];
}

function name(text: string): number[] {
  return [text.length, ...new TextEncoder().encode(text)];
}

/** Instantiates the Go program with the imports that its translator needs, besides those given. */
export async function instantiateWithJit(
  wasm: BufferSource,
  imports: WebAssembly.Imports,
  translatorIsHere: () => boolean,
): Promise<WebAssembly.Instance> {
  const forwarder = new WebAssembly.Instance(new WebAssembly.Module(FORWARDER)).exports;
  const runtimes = new Map<number, WebAssembly.Exports>();

  const quadrant_jit = {
    enter: forwarder.enter as WebAssembly.ImportValue,
    ready: translatorIsHere,
    select(engine: number) {
      (forwarder.table as WebAssembly.Table).set(0, runtimes.get(engine)?.enter);
    },
    release(engine: number) {
      runtimes.delete(engine);
    },
    instantiate(engine: number, isRuntime: number, address: number, size: number): boolean {
      const go = instance.exports;
      const memory = go.mem as WebAssembly.Memory;
      try {
        const module = new WebAssembly.Module(new Uint8Array(memory.buffer, address >>> 0, size));
        if (isRuntime) {
          const host = { memory, step: go.jitStep, resolve: go.jitResolve } as WebAssembly.ModuleImports;
          runtimes.set(engine, new WebAssembly.Instance(module, { host }).exports);
        } else {
          // Instantiating puts the function into the runtime's table, which keeps it alive.
          new WebAssembly.Instance(module, { runtime: runtimes.get(engine) ?? {} });
        }
        return true;
      } catch (error) {
        console.warn('Quadrant could not compile a translation, and interprets that code instead:', error);
        return false;
      }
    },
  };

  const { instance } = await WebAssembly.instantiate(wasm, { ...imports, quadrant_jit });
  return instance;
}
