#include <stdint.h>

#define NO_PORT 0xffff
#define NO_SLOT (~0u)
#define MAY_READ 0x80000000u
#define MAY_WRITE 0x40000000u
#define MEGABYTE (1024ULL * 1024)
#define ONE_WIDE 1ULL
#define OPAQUE 255
enum { TOP_FLAG = 1u << 31 };

typedef struct {
    uint16_t port;
    int8_t step;
    uint8_t alpha;
    uint32_t rights;
    char name[8];
    _Bool verbose;
} channel;

static inline uint16_t no_port(void) { return NO_PORT; }
static inline unsigned no_slot(void) { return NO_SLOT; }
static inline int8_t step_back(void) { return -1; }
static inline long long rights_of(unsigned rights) { return rights; }
static inline int mix(uint8_t alpha, uint16_t port) { return alpha + port; }
static inline const uint8_t *pressed(void) { static const uint8_t keys[] = {0, 1}; return keys; }
static inline const _Bool *switches(void) { static const _Bool on[8] = {0, 1, 0, 0, 1}; return on; }
static inline void turn_on(_Bool *flag) { *flag = 1; }

typedef struct { _Alignas(64) int id; } cache_line;
static inline int misplaced(const volatile void *address, int align) {
    volatile uintptr_t number = (uintptr_t) address;
    return number % align;
}
