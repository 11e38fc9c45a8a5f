typedef struct { _Alignas(16) int id; } slot;
typedef struct { float level; int : 8; } gauge;
typedef union { double level; unsigned : 0; } dial;
typedef struct { float x, y, z; } position;
typedef struct {
    _Bool (*is_limit)(int);
    int (*port_number)(unsigned short);
} operations;

int after_slot(slot first, int next);
int whole_level(gauge value);
int dial_level(dial value);
int depth_of(int count, ...);
int port_number(unsigned short port);
int step_of(signed char step);
operations table(void);
int ask(int (*callback)(_Bool));
