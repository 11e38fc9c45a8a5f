#include <stdint.h>

typedef struct {
    uint8_t bytes[2];
    int16_t width, height;
    uint16_t port, last, first;
    uint32_t big, seven;
    uint64_t huge, ten;
    uint32_t (*read)(void);
} counters;

static const uint16_t ports[] = {65535, 2};

static inline uint32_t read_big(void) { return 4000000000u; }

static inline counters sample(void) {
    counters all = {{200, 1}, 300, 400, 50000, 65535, 0, 4000000000u, 7, 18000000000000000000u, 10, read_big};
    return all;
}
