import std.stdio;

// A tag and a switch are quicker here than std.sumtype.
enum Kind { push, load, store, jump, jumpIfZero, add, multiply, halve, odd, less, stop }

struct Instruction {
    Kind kind;
    long operand;
}

long run(const Instruction[] code) {
    auto stack = new long[16];
    auto slots = new long[3];
    int top = 0, next = 0;
    while (true) with (code[next++]) final switch (kind) {
        case Kind.push: stack[top++] = operand; break;
        case Kind.load: stack[top++] = slots[operand]; break;
        case Kind.store: slots[operand] = stack[--top]; break;
        case Kind.jump: next = cast(int) operand; break;
        case Kind.jumpIfZero: if (stack[--top] == 0) next = cast(int) operand; break;
        case Kind.add: top--; stack[top - 1] += stack[top]; break;
        case Kind.multiply: top--; stack[top - 1] *= stack[top]; break;
        case Kind.halve: stack[top - 1] >>= 1; break;
        case Kind.odd: stack[top - 1] &= 1; break;
        case Kind.less: top--; stack[top - 1] = stack[top - 1] < stack[top]; break;
        case Kind.stop: return stack[top - 1];
    }
}

void main() {
    alias I = Instruction;
    with (Kind) writeln(run([
        I(load, 0), I(push, 120_000), I(less), I(jumpIfZero, 33),
        I(load, 0), I(push, 1), I(add), I(store, 0), I(load, 0), I(store, 1),
        I(push, 1), I(load, 1), I(less), I(jumpIfZero, 0),
        I(load, 2), I(push, 1), I(add), I(store, 2),
        I(load, 1), I(odd), I(jumpIfZero, 29),
        I(load, 1), I(push, 3), I(multiply), I(push, 1), I(add), I(halve), I(store, 1), I(jump, 10),
        I(load, 1), I(halve), I(store, 1), I(jump, 10),
        I(load, 2), I(stop),
    ]));
}
