// lowent: lossless compression of low-entropy arrays. Licensed under MIT or Apache-2.0, at your option.
//
// Every function may be called from any thread, and keeps none of its pointers. A buffer may be null
// if its length is 0. Later releases only add functions, constants, and fields at the end of a struct.
//
// Written by `cargo run -p lowent-c --features header --example header`.

#ifndef LOWENT_H
#define LOWENT_H

#include <stddef.h>

// The default options, to initialise a lowent_options with.
#define LOWENT_OPTIONS_INIT {sizeof(lowent_options), 3, 1, 0, 0}

// The most axes of an array that is described: 32, and one for the two parts of a complex number.
#define LOWENT_MAX_NDIM 33

// LOWENT_OK, or one of the errors. Later releases may add errors.
typedef int lowent_status;

// The type of an array's elements, which are in this machine's byte order.
typedef int lowent_type;

// Start from LOWENT_OPTIONS_INIT, and change what you need. Decompressing checks them all, and uses only `threads`.
typedef struct lowent_options {
  // sizeof(lowent_options), which lets the struct grow.
  size_t struct_size;
  // From 1, the fastest, to 9, the smallest. The default is 3, and 0 means that too.
  int level;
  // The most threads to use; 0 means one for each core. The default is 1. The bytes do not depend on it.
  int threads;
  // The version of the format to write, or 0 for the newest. lowent 0.2 reads version 2.
  int format_version;
  // Nonzero if the first axis of the array to compress changes fastest, and not the last.
  int fortran_order;
} lowent_options;

// What lowent_decompress_array would give. Data without a shape has one axis, and bytes are LOWENT_U8.
typedef struct lowent_info {
  // The type of the elements.
  lowent_type type;
  // Nonzero if the first axis changes fastest, and not the last.
  int fortran_order;
  // The number of axes. With none, the array has one element.
  size_t ndim;
  // The length of each axis.
  size_t shape[LOWENT_MAX_NDIM];
  // The bytes that lowent_decompress_array writes.
  size_t array_len;
  // The bytes that lowent_decompress_bytes writes, or 0 if the data was not compressed as bytes.
  // It is more than `array_len` for a .npy file, whose header is no part of its array.
  size_t bytes_len;
  // NumPy's name for the type, if the data keeps one, or "". For example, "<f2" rides on LOWENT_U16. Values come in this machine's byte order, whatever this says.
  char dtype[40];
} lowent_info;

// The call did what was asked.
#define LOWENT_OK 0

// A pointer is null or misaligned, buffers overlap, a length overflows, or the values do not fit the shape.
#define LOWENT_ERROR_ARGUMENT 1

// An option is out of range.
#define LOWENT_ERROR_OPTIONS 2

// The output does not fit its buffer.
#define LOWENT_ERROR_CAPACITY 3

// The data is not lowent's.
#define LOWENT_ERROR_NOT_LOWENT 4

// The data has a later format version than this library reads.
#define LOWENT_ERROR_NEWER_VERSION 5

// The data is cut short.
#define LOWENT_ERROR_TRUNCATED 6

// The data is damaged.
#define LOWENT_ERROR_CORRUPT 7

// The data holds another type than was asked for.
#define LOWENT_ERROR_TYPE 8

// A bug in lowent.
#define LOWENT_ERROR_INTERNAL 9

// uint8_t.
#define LOWENT_U8 1

// int8_t.
#define LOWENT_I8 2

// uint16_t.
#define LOWENT_U16 3

// int16_t.
#define LOWENT_I16 4

// uint32_t.
#define LOWENT_U32 5

// int32_t.
#define LOWENT_I32 6

// uint64_t.
#define LOWENT_U64 7

// int64_t.
#define LOWENT_I64 8

// float.
#define LOWENT_F32 9

// double.
#define LOWENT_F64 10

// One byte, which is 0 or 1.
#define LOWENT_BOOL 11

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library, such as "0.3.0".
const char *lowent_version(void);

// A capacity that is enough to compress `len` bytes, as an array of any type or as bytes.
// It is 0 if that would overflow.
size_t lowent_compress_bound(size_t len);

// Compresses an array of `ndim` axes, at most 32, whose lengths are `shape`. `values` is aligned for `type`, and has
// `values_len` bytes.
//
// Like the next three functions, it writes to `out` and sets `*written` to the number of bytes. If
// `capacity` is too small, it returns LOWENT_ERROR_CAPACITY and sets `*written` to what is needed. After
// any other error `*written` is 0. `options` may be null, for the defaults.
lowent_status lowent_compress_array(const void *values,
                                    size_t values_len,
                                    lowent_type type,
                                    const size_t *shape,
                                    size_t ndim,
                                    void *out,
                                    size_t capacity,
                                    size_t *written,
                                    const struct lowent_options *options);

// Decompresses an array of `type` to `out`, which is aligned for that type. It reads whatever
// lowent writes in any language; lowent_describe tells the type and the shape.
lowent_status lowent_decompress_array(const void *packed,
                                      size_t packed_len,
                                      lowent_type type,
                                      void *out,
                                      size_t capacity,
                                      size_t *written,
                                      const struct lowent_options *options);

// Compresses bytes, such as a file's. lowent guesses what numbers they hold.
lowent_status lowent_compress_bytes(const void *bytes,
                                    size_t bytes_len,
                                    void *out,
                                    size_t capacity,
                                    size_t *written,
                                    const struct lowent_options *options);

// Decompresses what was compressed as bytes, by lowent_compress_bytes or by the command without `--as list`.
lowent_status lowent_decompress_bytes(const void *packed,
                                      size_t packed_len,
                                      void *out,
                                      size_t capacity,
                                      size_t *written,
                                      const struct lowent_options *options);

// Checks the checksums of compressed data, and fills `info`. `info_size` is sizeof(lowent_info).
// Nothing is decoded, but for a list of numbers from a text file, whose values decide its type.
lowent_status lowent_describe(const void *packed,
                              size_t packed_len,
                              struct lowent_info *info,
                              size_t info_size);

// What a status means, in a few words. The text is never null, and is never freed.
const char *lowent_status_message(lowent_status status);

// The cause of this thread's last error in full, or "". The text lasts until its next error.
const char *lowent_last_error(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LOWENT_H */
