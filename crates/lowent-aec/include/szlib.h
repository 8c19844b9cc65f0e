/* The interface of libsz, as lowent implements it: SZIP, the filter of HDF5 and netCDF.
 *
 * Licensed under MIT or Apache-2.0, at your option. */

#ifndef SZLIB_H
#define SZLIB_H 1

#include "libaec.h"

/* Options. Only these two change the stream. */
#define SZ_MSB_OPTION_MASK 16 /* Pixels are big-endian. */
#define SZ_NN_OPTION_MASK 32  /* Each pixel is predicted by the one before. */

#define SZ_ALLOW_K13_OPTION_MASK 1
#define SZ_CHIP_OPTION_MASK 2
#define SZ_EC_OPTION_MASK 4
#define SZ_LSB_OPTION_MASK 8
#define SZ_RAW_OPTION_MASK 128

/* Results. Those of libaec.h occur too. */
#define SZ_OK AEC_OK
#define SZ_OUTBUFF_FULL 2
#define SZ_PARAM_ERROR AEC_CONF_ERROR
#define SZ_MEM_ERROR AEC_MEM_ERROR
#define SZ_NO_ENCODER_ERROR (-1)

/* The limits that other SZIP libraries have. */
#define SZ_MAX_PIXELS_PER_BLOCK 32
#define SZ_MAX_BLOCKS_PER_SCANLINE 128
#define SZ_MAX_PIXELS_PER_SCANLINE (SZ_MAX_BLOCKS_PER_SCANLINE * SZ_MAX_PIXELS_PER_BLOCK)

#ifdef __cplusplus
extern "C" {
#endif

typedef struct SZ_com_t_s {
    int options_mask;
    int bits_per_pixel;      /* 1 to 32, or 64. */
    int pixels_per_block;    /* Even, up to 256. */
    int pixels_per_scanline; /* 1 to 4096. */
} SZ_com_t;

/* *dest_len is the room going in, and the bytes written coming out. */
int SZ_BufftoBuffCompress(void *dest, size_t *dest_len, const void *source, size_t source_len,
                          SZ_com_t *parameters);
int SZ_BufftoBuffDecompress(void *dest, size_t *dest_len, const void *source, size_t source_len,
                            SZ_com_t *parameters);

/* Always 1. */
int SZ_encoder_enabled(void);

#ifdef __cplusplus
}
#endif

#endif
