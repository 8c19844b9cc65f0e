// Has eccodes pack a field with CCSDS and unpack it, through whichever libaec is loaded.
//
//     eccodes BITS MESSAGE_OUT VALUES_OUT SAMPLES_IN
//
// The samples are big-endian, of one or two bytes. It prints the least seconds to unpack and to pack.

#include <eccodes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 15, MOST_SAMPLES = 1 << 22 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void fail(const char *cause) {
    fprintf(stderr, "%s\n", cause);
    exit(EXIT_FAILURE);
}

static void save(const char *path, const void *bytes, size_t len) {
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, len, file) != len || fclose(file)) fail("cannot write");
}

int main(int argc, char **argv) {
    static double samples[MOST_SAMPLES], values[MOST_SAMPLES];
    FILE *file = argc == 5 ? fopen(argv[4], "rb") : NULL;
    if (!file) fail("cannot read the samples");
    const long bits = atol(argv[1]);
    size_t count = 0;
    for (int first; count < MOST_SAMPLES && (first = getc(file)) != EOF; count++)
        samples[count] = bits > 8 ? first << 8 | getc(file) : first;

    codes_handle *field = codes_grib_handle_new_from_samples(NULL, "ccsds_grib2");
    if (!field) fail("eccodes has no sample for CCSDS");
    CODES_CHECK(codes_set_long(field, "bitsPerValue", bits), 0);
    double unpacking = 1e9, packing = 1e9;
    for (int round = 0; round < ROUNDS; round++) {
        const double start = now();
        CODES_CHECK(codes_set_double_array(field, "values", samples, count), 0);
        const double packed = now();
        CODES_CHECK(codes_get_double_array(field, "values", values, &count), 0);
        const double unpacked = now();
        if (packed - start < packing) packing = packed - start;
        if (unpacked - packed < unpacking) unpacking = unpacked - packed;
    }
    for (size_t at = 0; at < count; at++)
        if (values[at] != samples[at]) fail("a value has changed");

    const void *message;
    size_t message_len;
    CODES_CHECK(codes_get_message(field, &message, &message_len), 0);
    save(argv[2], message, message_len);
    save(argv[3], values, count * sizeof *values);
    printf("%g %g\n", unpacking, packing);
    return EXIT_SUCCESS;
}
