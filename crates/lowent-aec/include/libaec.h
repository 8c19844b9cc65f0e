/* The interface of libaec 1.1, as lowent implements it: CCSDS 121.0-B-3, an adaptive Rice coder.
 *
 * Licensed under MIT or Apache-2.0, at your option. */

#ifndef LIBAEC_H
#define LIBAEC_H 1

#include <stddef.h>

/* The release of libaec whose interface this is. */
#define AEC_VERSION_MAJOR 1
#define AEC_VERSION_MINOR 1
#define AEC_VERSION_PATCH 4
#define AEC_VERSION_STR "1.1.4"

/* Flags. With none, samples are unsigned and little-endian, and are coded as they are. */
#define AEC_DATA_SIGNED 1     /* Samples are two's complement. */
#define AEC_DATA_3BYTE 2      /* A sample of 17 to 24 bits takes three bytes, not four. */
#define AEC_DATA_MSB 4        /* Samples are big-endian. */
#define AEC_DATA_PREPROCESS 8 /* Each sample is predicted by the one before. */
#define AEC_RESTRICTED 16     /* Shorter identifiers, for samples of up to 4 bits. */
#define AEC_PAD_RSI 32        /* Each interval ends on a byte boundary. Only the decoder heeds it. */
#define AEC_NOT_ENFORCE 64    /* The encoder takes any even block size up to 256. */

/* Results. */
#define AEC_OK 0
#define AEC_CONF_ERROR (-1)        /* A parameter is out of range. */
#define AEC_STREAM_ERROR (-2)      /* The encoder ran out of room, or a pointer is null. */
#define AEC_DATA_ERROR (-3)        /* The stream is corrupt, or a sample is wider than its bits. */
#define AEC_MEM_ERROR (-4)         /* A buffer is too short, or ends inside a sample. */
#define AEC_RSI_OFFSETS_ERROR (-5) /* Offsets were not enabled, or were enabled twice. */

/* The second argument of aec_encode. aec_decode ignores it. */
#define AEC_NO_FLUSH 0 /* More samples may follow. */
#define AEC_FLUSH 1    /* These are the last. Repeat the call while it fills all the room. */

#ifdef __cplusplus
extern "C" {
#endif

struct internal_state;

/* Set the four parameters, and call an init function. Then set the buffers before each call, which
 * advances them. One thread may use a stream at a time. */
struct aec_stream {
    const unsigned char *next_in;
    size_t avail_in; /* The bytes at next_in. */
    size_t total_in; /* The bytes read since init. */

    unsigned char *next_out;
    size_t avail_out; /* The room at next_out. */
    size_t total_out; /* The bytes written since init. */

    unsigned int bits_per_sample; /* 1 to 32. A sample takes 1, 2 or 4 bytes. */
    unsigned int block_size;      /* 8, 16, 32 or 64 samples. */
    unsigned int rsi;             /* The blocks in a reference sample interval: 1 to 4096. */
    unsigned int flags;

    struct internal_state *state;
};

/* A whole buffer in one call. A stream that is cut short is no error: compare total_out with what
 * you expect. */
int aec_buffer_encode(struct aec_stream *strm);
int aec_buffer_decode(struct aec_stream *strm);

/* Buffers of any size. Each call goes on until the input or the room is used up. The end functions
 * free the state, and aec_encode_end fails if a flush was left unfinished. */
int aec_encode_init(struct aec_stream *strm);
int aec_encode(struct aec_stream *strm, int flush);
int aec_encode_end(struct aec_stream *strm);
int aec_decode_init(struct aec_stream *strm);
int aec_decode(struct aec_stream *strm, int flush);
int aec_decode_end(struct aec_stream *strm);

/* Offsets are 0, and then the bit of the stream after each full interval. Enable them right after
 * init, and get them before the end. */
int aec_encode_enable_offsets(struct aec_stream *strm);
int aec_encode_count_offsets(struct aec_stream *strm, size_t *count);
int aec_encode_get_offsets(struct aec_stream *strm, size_t *offsets, size_t room);
int aec_decode_enable_offsets(struct aec_stream *strm);
int aec_decode_count_offsets(struct aec_stream *strm, size_t *count);
int aec_decode_get_offsets(struct aec_stream *strm, size_t *offsets, size_t room);

/* Advances a decoder's input by `offset` bits, to the start of an interval. */
int aec_buffer_seek(struct aec_stream *strm, size_t offset);

/* Writes `size` bytes of the samples, from their byte `pos` on. The decoder's input is the whole
 * stream, and is not advanced. */
int aec_decode_range(struct aec_stream *strm, const size_t *offsets, size_t count, size_t pos,
                     size_t size);

#ifdef __cplusplus
}
#endif

#endif
