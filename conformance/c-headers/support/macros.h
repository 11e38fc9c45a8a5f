#include <stdint.h>
#include <stdio.h>

typedef struct { unsigned char r, g, b; } tint;
typedef struct { int uses; const char *label; } counter;

#define JOIN(high, low) (((high) << 8) | (low))
#define REST(a, b) ((a) % (b))
#define WIDE_BIT(n) (1ULL << (n))
#define BIT(n) (1u << (n))
#define TOP_BYTE(x) ((uint32_t) (x) >> 24)
#define BELOW(a, b) ((unsigned) (a) < (b))
#define WORDS(bytes) (((bytes) + sizeof(int64_t) - 1) / sizeof(int64_t))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define SECOND(p) (*((p) + 1))
#define ADDRESS(x) (&(x))
#define WORD_FOR(flag) ((flag) ? "yes" : "no")
#define TEXT_OF(x) #x
#define SUFFIXED(x) x##ULL

static inline int line_of(const char *file, int line) { return file[0] ? line : 0; }
#define HERE() line_of(__FILE__, __LINE__)
static inline int add(int a, int b) { return a + b; }
#define ADD_TEN(a) add(a, 10)
#define SAY(format, ...) printf("> " format "\n", ##__VA_ARGS__)

#define RESET(x) do { (x) = 0; } while (0)
#define SWAP(a, b) do { __typeof__(a) kept = (a); (a) = (b); (b) = kept; } while (0)
#define USE(c) (++(c)->uses)
#define SQUARE(x) ({ __typeof__(x) once = (x); once * once; })
#define ONES(x) __builtin_popcountll(x)
#define KIND(x) _Generic((x), int: 1, double: 2, default: 0)
#define PEACH ((tint){250, 200, 150})
#define GREY(level) ((tint){level, level, level})
#define COUNTER_INIT {.label = "fresh"}
#define COUNTER_FROM(n) {n, "given"}
#define WIDE L"wide"

#define BUFFER_SIZE 16
#undef BUFFER_SIZE
#define BUFFER_SIZE 64
#define LEVEL 1
#pragma push_macro("LEVEL")
#undef LEVEL
#define LEVEL 2
#pragma pop_macro("LEVEL")
#define shadowed 5
#undef shadowed
enum { shadowed = 6 };

static const unsigned long long STAGE_COPY = 0x100000000ULL;
static const _Bool CHECKED = 1;
static const char UNIT = 'm';
static const float GRAVITY = 9.5;
static const char GREETING[] = "hello";
static const tint BLACK_AND_BLUE = {0, 0, 255};
static const int PRIMES[] = {2, 3, 5};
#define NEXT_STAGE (STAGE_COPY << 1)
static _Thread_local int depth = 3;

extern __inline__ __attribute__((__always_inline__, __gnu_inline__)) int after(int n) { return n + 1; }
inline int before(int n) { return n - 1; }
struct measure { __typeof__(1.0) value; int count; };

#define LEAVE_IF(x) do { if (x) return; } while (0)
#define MISSPELT(x) no_such_function(x)
#define NOTHING
#define SET_UP not_declared + 1
__int128 widest(void);
struct hidden;
