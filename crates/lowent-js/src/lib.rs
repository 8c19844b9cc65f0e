//! The WebAssembly modules of the npm package. They import nothing, and take no pointers: JavaScript asks
//! for room, fills it, calls, and then reads the reply and the output. `ts/module.ts` is the other side.

#![cfg(any(feature = "decoder", feature = "encoder"))]

#[cfg(feature = "decoder")]
mod decoder;
#[cfg(feature = "encoder")]
mod encoder;
mod exchange;

/// The standard one's checks are inlined wherever memory is freed, which adds a twentieth to the module.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
