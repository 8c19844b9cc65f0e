// Every function of lowent.h from C, with good and bad arguments and on several threads.

#include <lowent.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition)                                                                          \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "line %d: %s (%s)\n", __LINE__, #condition, lowent_last_error());      \
            exit(EXIT_FAILURE);                                                                    \
        }                                                                                          \
    } while (0)
#define FAILS(call, status, words) EXPECT((call) == (status) && strstr(lowent_last_error(), words))

enum { COUNT = 600, ROOM = 8 * COUNT + 1000 };
static const size_t SHAPE[] = {20, 30};

// On the heap and of the exact length, so that valgrind sees a byte too many.
static unsigned char *values_of(size_t len, unsigned modulus) {
    unsigned char *values = (unsigned char *)malloc(len);
    for (size_t at = 0; at < len; at++) values[at] = (unsigned char)(at / 9 % modulus);
    return values;
}

static void every_type_comes_back(void) {
    const size_t sizes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 1};
    for (lowent_type type = LOWENT_U8; type <= LOWENT_BOOL; type++) {
        size_t len = COUNT * sizes[type - 1], packed_len, written;
        unsigned char *values = values_of(len, type == LOWENT_BOOL ? 2 : 7), packed[ROOM];
        unsigned char *again = (unsigned char *)malloc(len);
        lowent_options options = LOWENT_OPTIONS_INIT;
        options.level = type % 10;
        options.threads = type % 3;
        options.fortran_order = type % 2;
        EXPECT(!lowent_compress_array(values, len, type, SHAPE, 2, packed, ROOM, &packed_len, &options));
        lowent_info info;
        EXPECT(!lowent_describe(packed, packed_len, &info, sizeof info));
        EXPECT(info.type == type && info.ndim == 2 && info.shape[0] == 20 && info.shape[1] == 30);
        EXPECT(info.array_len == len && !info.bytes_len && info.fortran_order == type % 2 && !*info.dtype);
        EXPECT(!lowent_decompress_array(packed, packed_len, type, again, len, &written, &options));
        EXPECT(written == len && !memcmp(values, again, len));
        free(values);
        free(again);
    }
}

static void *bytes_come_back(void *length) {
    size_t len = *(size_t *)length, packed_len, written;
    unsigned char *bytes = values_of(len, 5), *again = (unsigned char *)malloc(len), packed[ROOM];
    EXPECT(!*lowent_last_error());
    EXPECT(!lowent_compress_bytes(bytes, len, packed, lowent_compress_bound(len), &packed_len, NULL));
    FAILS(lowent_decompress_bytes(packed, packed_len, NULL, 0, &written, NULL), LOWENT_ERROR_CAPACITY, "needed");
    EXPECT(written == len && (size_t)atol(lowent_last_error()) == len);
    EXPECT(!lowent_decompress_bytes(packed, packed_len, again, len, &written, NULL));
    EXPECT(written == len && !memcmp(bytes, again, len));
    free(bytes);
    free(again);
    return NULL;
}

static void each_thread_has_its_own_error(void) {
    pthread_t threads[4];
    size_t lengths[] = {1, 100, 1000, 4000};
    for (int at = 0; at < 4; at++) EXPECT(!pthread_create(&threads[at], NULL, bytes_come_back, &lengths[at]));
    for (int at = 0; at < 4; at++) EXPECT(!pthread_join(threads[at], NULL));
}

static void bad_arguments_are_named(void) {
    static uint32_t values[COUNT + 1], room[COUNT + 1];
    const size_t len = 4 * COUNT, huge[] = {SIZE_MAX, SIZE_MAX};
    const lowent_status argument = LOWENT_ERROR_ARGUMENT;
    unsigned char packed[ROOM];
    size_t n = 1;
    FAILS(lowent_compress_array(NULL, len, LOWENT_U32, SHAPE, 2, packed, ROOM, &n, NULL), argument, "values is null");
    EXPECT(n == 0);
    FAILS(lowent_compress_array(values, len, LOWENT_U32, NULL, 2, packed, ROOM, &n, NULL), argument, "shape is null");
    FAILS(lowent_compress_array(values, len, LOWENT_U32, SHAPE, 2, NULL, ROOM, &n, NULL), argument, "out is null");
    FAILS(lowent_compress_array(values, len, LOWENT_U32, SHAPE, 2, packed, ROOM, NULL, NULL), argument, "written is null");
    FAILS(lowent_compress_array((char *)values + 1, len, LOWENT_U32, SHAPE, 2, packed, ROOM, &n, NULL), argument, "aligned");
    FAILS(lowent_compress_array(values, len - 4, LOWENT_U32, SHAPE, 2, packed, ROOM, &n, NULL), argument, "has 2400 bytes");
    FAILS(lowent_compress_array(values, len, LOWENT_U32, huge, 2, packed, ROOM, &n, NULL), argument, "overflows");
    FAILS(lowent_compress_array(values, len, LOWENT_U32, SHAPE, 1000, packed, ROOM, &n, NULL), argument, "axes");
    FAILS(lowent_compress_array(values, len, 0, SHAPE, 2, packed, ROOM, &n, NULL), argument, "no lowent_type");
    FAILS(lowent_compress_bytes(values, SIZE_MAX, packed, ROOM, &n, NULL), argument, "overflows");
    FAILS(lowent_compress_bytes(values, len, packed, SIZE_MAX, &n, NULL), argument, "overflows");
    FAILS(lowent_compress_bytes(packed, 9, packed + 8, 99, &n, NULL), argument, "overlap");
    EXPECT(lowent_compress_bound(SIZE_MAX) == 0 && !lowent_compress_bytes(NULL, 0, packed, ROOM, &n, NULL));

    FAILS(lowent_compress_array(values, len, LOWENT_U32, SHAPE, 2, packed, 3, &n, NULL), LOWENT_ERROR_CAPACITY, "capacity is 3");
    const size_t packed_len = n;
    EXPECT(!lowent_compress_array(values, len, LOWENT_U32, SHAPE, 2, packed, packed_len, &n, NULL));
    FAILS(lowent_decompress_array(packed, packed_len, LOWENT_U32, (char *)room + 2, len, &n, NULL), argument, "aligned");
    FAILS(lowent_decompress_array(packed, packed_len, LOWENT_U32, room, len - 1, &n, NULL), LOWENT_ERROR_CAPACITY, "2400");
    FAILS(lowent_decompress_array(packed, packed_len, LOWENT_F32, room, len, &n, NULL), LOWENT_ERROR_TYPE, "holds u32");
    FAILS(lowent_decompress_bytes(packed, packed_len, room, len, &n, NULL), LOWENT_ERROR_TYPE, "bytes");

    lowent_info info;
    FAILS(lowent_describe(packed, packed_len, NULL, sizeof info), argument, "info is null");
    FAILS(lowent_describe(packed, packed_len, &info, 8), argument, "info_size");
    FAILS(lowent_describe(packed, packed_len - 1, &info, sizeof info), LOWENT_ERROR_TRUNCATED, "truncated");
    FAILS(lowent_describe("plain text", 10, &info, sizeof info), LOWENT_ERROR_NOT_LOWENT, "lowent");
    packed[packed_len - 1] ^= 1;
    FAILS(lowent_decompress_array(packed, packed_len, LOWENT_U32, room, len, &n, NULL), LOWENT_ERROR_CORRUPT, "checksum");
    EXPECT(strstr(lowent_status_message(LOWENT_ERROR_CORRUPT), "corrupt") && *lowent_status_message(-7));
}

static lowent_status compress_with(const lowent_options *options) {
    unsigned char packed[ROOM];
    size_t written;
    return lowent_compress_bytes("abc", 3, packed, ROOM, &written, options);
}

static void options_are_checked_and_can_grow(void) {
    const lowent_options defaults = LOWENT_OPTIONS_INIT;
    lowent_options options = defaults;
    options.level = 256 + 3;
    FAILS(compress_with(&options), LOWENT_ERROR_OPTIONS, "no level 259");
    options = defaults;
    options.format_version = 1;
    FAILS(compress_with(&options), LOWENT_ERROR_OPTIONS, "no format version 1");
    options = defaults;
    options.threads = -1;
    FAILS(compress_with(&options), LOWENT_ERROR_OPTIONS, "threads");
    options.struct_size = 0;
    FAILS(compress_with(&options), LOWENT_ERROR_OPTIONS, "LOWENT_OPTIONS_INIT");

    struct { lowent_options known; size_t later; } grown = {LOWENT_OPTIONS_INIT, 0};
    grown.known.struct_size = sizeof grown;
    EXPECT(!compress_with(&grown.known));
    grown.later = 1;
    FAILS(compress_with(&grown.known), LOWENT_ERROR_OPTIONS, "does not know");
}

int main(void) {
    every_type_comes_back();
    bad_arguments_are_named();
    each_thread_has_its_own_error();
    options_are_checked_and_can_grow();
    return EXIT_SUCCESS;
}
