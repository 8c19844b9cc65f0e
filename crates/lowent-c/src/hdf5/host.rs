//! The functions of the copy of HDF5 that is calling.
//!
//! A process may hold several copies, as with the wheels of h5py and netCDF4, and an id of one means
//! nothing to another. So the copy is found anew each time, as the first other library on the stack.

mod library;

use super::FILTER_ID;
use super::values::MOST_VALUES;
use library::Library;
use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::mem::transmute;
use std::ptr::null_mut;

/// `hid_t`, since HDF5 1.10.
pub(super) type Id = i64;

/// `H5S_MAX_RANK`.
const MOST_AXES: usize = 32;

pub(super) enum Class {
    Integer,
    Float,
    Compound,
    /// An enumeration, an array or a complex number, which is made of a base type.
    Derived,
    Other,
}

/// Declares `Host`, with a field for each function.
macro_rules! functions {
    ($($name:ident: $signature:ty,)*) => {
        #[allow(non_snake_case, reason = "the names are HDF5's")]
        pub(super) struct Host {
            library: Library,
            $($name: $signature,)*
        }

        impl Host {
            fn of(library: Library) -> Option<Self> {
                Some(Self {
                    $($name: {
                        let name = concat!(stringify!($name), "\0");
                        let address = library.own_symbol(CStr::from_bytes_with_nul(name.as_bytes()).ok()?)?;
                        // SAFETY: HDF5's function of this name has this signature.
                        unsafe { transmute::<*mut c_void, $signature>(address) }
                    },)*
                    library,
                })
            }
        }
    };
}

// Those that take only ids are safe, because HDF5 checks an id and answers a wrong one with an error.
functions! {
    H5get_libversion: extern "C" fn(&mut c_uint, &mut c_uint, &mut c_uint) -> c_int,
    H5Epush2: unsafe extern "C" fn(Id, *const c_char, *const c_char, c_uint, Id, Id, Id, *const c_char, ...) -> c_int,
    H5Pget_chunk: unsafe extern "C" fn(Id, c_int, *mut u64) -> c_int,
    H5Pget_filter2: unsafe extern "C" fn(Id, c_uint, *mut c_uint, *mut usize, *mut c_uint, usize, *mut c_char, *mut c_uint) -> c_int,
    H5Pget_filter_by_id2: unsafe extern "C" fn(Id, c_int, *mut c_uint, *mut usize, *mut c_uint, usize, *mut c_char, *mut c_uint) -> c_int,
    H5Pget_nfilters: extern "C" fn(Id) -> c_int,
    H5Pmodify_filter: unsafe extern "C" fn(Id, c_int, c_uint, usize, *const c_uint) -> c_int,
    H5Tclose: extern "C" fn(Id) -> c_int,
    H5Tget_class: extern "C" fn(Id) -> c_int,
    H5Tget_member_type: extern "C" fn(Id, c_uint) -> Id,
    H5Tget_nmembers: extern "C" fn(Id) -> c_int,
    H5Tget_order: extern "C" fn(Id) -> c_int,
    H5Tget_sign: extern "C" fn(Id) -> c_int,
    H5Tget_size: extern "C" fn(Id) -> usize,
    H5Tget_super: extern "C" fn(Id) -> Id,
}

impl Host {
    /// None if HDF5 is linked statically, is older than 1.10, or cannot be found on this platform.
    pub(super) fn calling() -> Option<Self> {
        let (host, [mut major, mut minor, mut release]) = (Self::of(Library::calling()?)?, [0; 3]);
        (host.H5get_libversion)(&mut major, &mut minor, &mut release);
        ((major, minor) >= (1, 10)).then_some(host)
    }

    /// Puts `cause` on the stack of errors, where programs show it. None if that cannot be done.
    pub(super) fn report(&self, cause: &str) -> Option<()> {
        if self.is_paused() {
            return None;
        }
        let id = |name| {
            // SAFETY: HDF5's variables of these names are ids, which it sets once as it starts.
            let mut copies =
                self.library.variables(name).map(|at| unsafe { at.cast::<Id>().read() });
            copies.find(|&id| id > 0)
        };
        let ids = (id(c"H5E_ERR_CLS_g")?, id(c"H5E_PLINE_g")?, id(c"H5E_CANTFILTER_g")?);
        let (place, format, cause) = (c"lowent".as_ptr(), c"lowent: %s", CString::new(cause).ok()?);
        // SAFETY: 0 is the default stack, the strings end with a zero, and the format takes one string.
        unsafe {
            (self.H5Epush2)(
                0,
                place,
                place,
                0,
                ids.0,
                ids.1,
                ids.2,
                format.as_ptr(),
                cause.as_ptr(),
            )
        };
        Some(())
    }

    /// Later releases of HDF5 drop the errors that are pushed while a filter runs.
    fn is_paused(&self) -> bool {
        let mut is_paused = false;
        if let Some(address) = self.library.own_symbol(c"H5Eis_paused") {
            // SAFETY: the function has this signature.
            let ask =
                unsafe { transmute::<*mut c_void, extern "C" fn(Id, &mut bool) -> c_int>(address) };
            ask(0, &mut is_paused);
        }
        is_paused
    }

    pub(super) fn chunk_shape(&self, list: Id) -> Option<Vec<u64>> {
        let mut shape = [0; MOST_AXES];
        // SAFETY: there is room for so many lengths.
        let rank = unsafe { (self.H5Pget_chunk)(list, MOST_AXES as c_int, shape.as_mut_ptr()) };
        shape.get(..usize::try_from(rank).ok()?).map(<[u64]>::to_vec)
    }

    /// The ids of the filters, in the order in which they encode.
    pub(super) fn filters(&self, list: Id) -> Option<Vec<c_int>> {
        let count = c_uint::try_from((self.H5Pget_nfilters)(list)).ok()?;
        // SAFETY: every pointer is optional.
        let id = |index| unsafe {
            (self.H5Pget_filter2)(
                list,
                index,
                null_mut(),
                null_mut(),
                null_mut(),
                0,
                null_mut(),
                null_mut(),
            )
        };
        Some((0..count).map(id).collect())
    }

    /// This filter's flags and values.
    pub(super) fn filter_values(&self, list: Id) -> Option<(c_uint, Vec<c_uint>)> {
        let (mut flags, mut count, mut values) = (0, MOST_VALUES, vec![0; MOST_VALUES]);
        // SAFETY: there is room for `count` values, and the last two pointers are optional.
        let status = unsafe {
            let get = self.H5Pget_filter_by_id2;
            get(
                list,
                FILTER_ID,
                &mut flags,
                &mut count,
                values.as_mut_ptr(),
                0,
                null_mut(),
                null_mut(),
            )
        };
        values.truncate(count);
        (status >= 0).then_some((flags, values))
    }

    pub(super) fn set_filter_values(
        &self,
        list: Id,
        flags: c_uint,
        values: &[c_uint],
    ) -> Option<()> {
        // SAFETY: the pointer and the length are a slice's.
        let status = unsafe {
            (self.H5Pmodify_filter)(list, FILTER_ID, flags, values.len(), values.as_ptr())
        };
        (status >= 0).then_some(())
    }

    pub(super) fn class(&self, id: Id) -> Class {
        match (self.H5Tget_class)(id) {
            0 => Class::Integer,
            1 => Class::Float,
            6 => Class::Compound,
            8 | 10 | 11 => Class::Derived,
            _ => Class::Other,
        }
    }

    pub(super) fn size(&self, id: Id) -> Option<usize> {
        Some((self.H5Tget_size)(id)).filter(|&size| size > 0)
    }

    pub(super) fn is_big_endian(&self, id: Id) -> bool {
        (self.H5Tget_order)(id) == 1
    }

    pub(super) fn is_signed(&self, id: Id) -> bool {
        (self.H5Tget_sign)(id) == 1
    }

    pub(super) fn member_count(&self, id: Id) -> Option<c_uint> {
        (self.H5Tget_nmembers)(id).try_into().ok()
    }

    pub(super) fn with_member<T>(
        &self,
        id: Id,
        index: c_uint,
        look: impl FnOnce(Id) -> Option<T>,
    ) -> Option<T> {
        self.closing((self.H5Tget_member_type)(id, index), look)
    }

    pub(super) fn with_base<T>(&self, id: Id, look: impl FnOnce(Id) -> Option<T>) -> Option<T> {
        self.closing((self.H5Tget_super)(id), look)
    }

    fn closing<T>(&self, opened: Id, look: impl FnOnce(Id) -> Option<T>) -> Option<T> {
        let found = look(Some(opened).filter(|&id| id >= 0)?);
        (self.H5Tclose)(opened);
        found
    }
}
