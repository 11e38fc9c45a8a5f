#include <stddef.h>

#define METER_SHIFTED 1 << 4
#define METER_GROUPED (METER_SHIFTED | 3)
#define METER_FORWARD METER_LATER
#define METER_LATER 0755
#define METER_INVERTED ~0x0f
#define METER_ALL_BITS (~0u)
#define METER_BIT(n) (1L << (n))
#define METER_PASTE(a, b) a##b
#define METER_QUOTE(text) #text
#define METER_FIFTH METER_BIT(METER_PASTE(0x, 5))
#define METER_RATIO 3.25
#define METER_HALF (1 / 2.0f)
#define METER_NAME "volt" "meter\x21" METER_QUOTE(2)
#define METER_UNIT 'V'
#define METER_BYTES sizeof(struct reading)
#define METER_WORD unsigned short
#define METER_TWICE(x) ((x) * 2)
#define METER_LOW(x) ((unsigned char) (x))
#define METER_LARGER(a, b) ((a) > (b) ? (a) : (b))
#define METER_CHANNEL(r) ((r)->channel)
#define meter_scale_default(value) meter_scale((value), METER_SHIFTED)
#define meter_rescale meter_scale
#define METER_RESET(x) do { (x) = 0; } while (0)

enum mode { MODE_OFF, MODE_DC = 1 << 3, MODE_AC, MODE_BOTH = MODE_DC | MODE_AC | 2, MODE_LAST };

struct reading {
    char channel;
    short grid[2][1 + 2];
    _Bool valid;
    _Bool clipped;
    union {
        int raw;
        float volts;
    };
};

struct status {
    unsigned ready : 1;
    int trend : 4;
    unsigned : 2;
    unsigned count : 20;
};

#pragma pack(push, 1)
struct frame {
    char tag;
    int length;
    short check;
};
#pragma pack(pop)

typedef struct { int low, high; } span;
typedef struct { double x, y; } point;
typedef union { int whole; unsigned char bytes[4]; } word;
typedef struct probe probe;
typedef int visitor(int value, void *user);

struct calibrate { int offset; };
int calibrate(const struct calibrate *settings);

extern int meter_count;
extern const char meter_label[];

int meter_scale(int value, int factor);
int meter_renamed(void) __asm__("meter_actual");
int meter_sum(int count, ...);
int meter_total(const int values[3]);
int meter_corner(struct reading const *reading);
int meter_visit(span range, visitor *visit, void *user);
enum mode meter_next(enum mode mode);
point meter_midpoint(point a, point b);
struct status meter_status(void);
int meter_encode(struct status status);
long meter_negate(long value);
_Bool meter_is_even(int value);
long double meter_halve(long double value);
probe *probe_open(int id);
int probe_id(volatile probe *probe);

static inline int meter_digits(int value) {
    int digits = 1;
    while (value /= 10) digits++;
    return digits;
}
