//! What std would otherwise supply: an entry point, an allocator and a panic handler.
#![expect(
    unsafe_code,
    reason = "an allocator and calls to the C library have no safe form"
)]

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::{c_int, c_void};
use core::fmt::{self, Write};
use core::panic::PanicInfo;

unsafe extern "C" {
    safe fn aligned_alloc(alignment: usize, size: usize) -> *mut c_void;
    fn free(memory: *mut c_void);
    safe fn putchar(byte: c_int) -> c_int;
    safe fn exit(status: c_int) -> !;
}

struct Heap;

// SAFETY: `aligned_alloc` returns null or a block of the layout, which `free` takes back.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // Some C libraries refuse an alignment below a pointer's, or a size that is no multiple of it.
        let alignment = layout.align().max(align_of::<usize>());
        aligned_alloc(alignment, layout.size().next_multiple_of(alignment)).cast()
    }

    unsafe fn dealloc(&self, memory: *mut u8, _: Layout) {
        // SAFETY: the caller got the block from `alloc`.
        unsafe { free(memory.cast()) }
    }
}

#[global_allocator]
static HEAP: Heap = Heap;

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes()
            .all(|byte| putchar(byte.into()) >= 0)
            .then_some(())
            .ok_or(fmt::Error)
    }
}

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    let _ = writeln!(Console, "{info}");
    exit(101)
}

/// The precompiled `core` names this symbol, although nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    let outcome = crate::search();
    let _ = match &outcome {
        Ok(()) => writeln!(Console, "searched without std"),
        Err(error) => writeln!(Console, "error: {error}"),
    };
    outcome.is_err().into()
}
