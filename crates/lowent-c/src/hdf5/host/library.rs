//! The shared library that called into this one.

pub(super) use platform::Library;

#[cfg(any(all(target_os = "linux", target_env = "gnu"), target_os = "macos"))]
mod platform {
    use std::ffi::{CStr, c_int, c_void};
    use std::mem::MaybeUninit;
    use std::ptr::null_mut;

    /// More than the frames that this crate puts on the stack, also without inlining.
    const FRAMES: usize = 48;

    pub(in crate::hdf5) struct Library {
        handle: *mut c_void,
        base: *mut c_void,
    }

    fn place_of(address: *const c_void) -> Option<libc::Dl_info> {
        let mut place = MaybeUninit::uninit();
        // SAFETY: any address may be asked about, and the struct is filled if the result is not 0.
        unsafe { (libc::dladdr(address, place.as_mut_ptr()) != 0).then(|| place.assume_init()) }
    }

    impl Library {
        pub(in crate::hdf5) fn calling() -> Option<Self> {
            let (own, mut frames) = (place_of(place_of as *const c_void)?, [null_mut(); FRAMES]);
            // SAFETY: there is room for so many addresses.
            let count = unsafe { libc::backtrace(frames.as_mut_ptr(), FRAMES as c_int) };
            let places = frames.iter().take(count as usize).map_while(|&frame| place_of(frame));
            // A sanitizer puts its own frame first.
            let caller = places
                .skip_while(|place| place.dli_fbase != own.dli_fbase)
                .find(|place| place.dli_fbase != own.dli_fbase)?;
            // SAFETY: the name is the loader's own, and nothing new is loaded, so no code runs.
            let handle =
                unsafe { libc::dlopen(caller.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD) };
            (!handle.is_null()).then(|| Self { handle, base: caller.dli_fbase })
        }

        /// A symbol of this very library, and not of one that it links.
        pub(in crate::hdf5) fn own_symbol(&self, name: &CStr) -> Option<*mut c_void> {
            // SAFETY: the handle is open, and the name ends with a zero.
            let address = unsafe { libc::dlsym(self.handle, name.as_ptr()) };
            (place_of(address)?.dli_fbase == self.base).then_some(address)
        }

        /// Its variable, and then the copy that takes its place if the program names it too.
        pub(in crate::hdf5) fn variables(&self, name: &CStr) -> impl Iterator<Item = *mut c_void> {
            // SAFETY: the name ends with a zero.
            let global = unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) };
            self.own_symbol(name)
                .into_iter()
                .chain(Some(global).filter(|address| !address.is_null()))
        }
    }

    impl Drop for Library {
        fn drop(&mut self) {
            // SAFETY: the handle is open. The library stays loaded, since it is still calling.
            unsafe { libc::dlclose(self.handle) };
        }
    }
}

/// Elsewhere the stack cannot be asked, and no library is found.
#[cfg(not(any(all(target_os = "linux", target_env = "gnu"), target_os = "macos")))]
mod platform {
    use std::ffi::{CStr, c_void};

    pub(in crate::hdf5) enum Library {}

    impl Library {
        pub(in crate::hdf5) fn calling() -> Option<Self> {
            None
        }

        pub(in crate::hdf5) fn own_symbol(&self, _: &CStr) -> Option<*mut c_void> {
            match *self {}
        }

        pub(in crate::hdf5) fn variables(&self, _: &CStr) -> std::iter::Empty<*mut c_void> {
            match *self {}
        }
    }
}
