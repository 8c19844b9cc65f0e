// Compresses a grid of heights, and reads it back without knowing its type or its shape beforehand.

#include <lowent.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 200, COLUMNS = 300 };

static void check(lowent_status status) {
    if (status != LOWENT_OK) {
        fprintf(stderr, "%s: %s\n", lowent_status_message(status), lowent_last_error());
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    static uint16_t heights[ROWS][COLUMNS];
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++)
            heights[row][column] = (uint16_t)(row * column / 50);

    const size_t shape[] = {ROWS, COLUMNS};
    size_t capacity = lowent_compress_bound(sizeof heights), packed_len;
    void *packed = malloc(capacity);
    lowent_options options = LOWENT_OPTIONS_INIT;
    options.level = 6;
    check(lowent_compress_array(heights, sizeof heights, LOWENT_U16, shape, 2, packed, capacity,
                                &packed_len, &options));

    lowent_info info;
    check(lowent_describe(packed, packed_len, &info, sizeof info));
    void *values = malloc(info.array_len);
    size_t len;
    check(lowent_decompress_array(packed, packed_len, info.type, values, info.array_len, &len, NULL));

    int is_same = len == sizeof heights && memcmp(values, heights, len) == 0;
    printf("lowent %s: %zu x %zu values, from %zu to %zu bytes\n", lowent_version(), info.shape[0],
           info.shape[1], len, packed_len);
    free(values);
    free(packed);
    return is_same ? EXIT_SUCCESS : EXIT_FAILURE;
}
