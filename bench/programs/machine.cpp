#include <cstdio>
#include <vector>

// A tag and a switch are quicker here than std::variant and std::visit.
enum Kind { Push, Load, Store, Jump, JumpIfZero, Add, Multiply, Halve, Odd, Less, Stop };

struct Instruction {
    Kind kind;
    long operand = 0;
};

static long run(const std::vector<Instruction>& code) {
    std::vector<long> stack(16), slots(3);
    int top = 0, next = 0;
    while (true) {
        const auto& [kind, operand] = code[next++];
        switch (kind) {
        case Push: stack[top++] = operand; break;
        case Load: stack[top++] = slots[operand]; break;
        case Store: slots[operand] = stack[--top]; break;
        case Jump: next = operand; break;
        case JumpIfZero: if (stack[--top] == 0) next = operand; break;
        case Add: top--; stack[top - 1] += stack[top]; break;
        case Multiply: top--; stack[top - 1] *= stack[top]; break;
        case Halve: stack[top - 1] >>= 1; break;
        case Odd: stack[top - 1] &= 1; break;
        case Less: top--; stack[top - 1] = stack[top - 1] < stack[top]; break;
        case Stop: return stack[top - 1];
        }
    }
}

int main() {
    std::vector<Instruction> code = {
        {Load, 0}, {Push, 120000}, {Less}, {JumpIfZero, 33},
        {Load, 0}, {Push, 1}, {Add}, {Store, 0}, {Load, 0}, {Store, 1},
        {Push, 1}, {Load, 1}, {Less}, {JumpIfZero, 0},
        {Load, 2}, {Push, 1}, {Add}, {Store, 2},
        {Load, 1}, {Odd}, {JumpIfZero, 29},
        {Load, 1}, {Push, 3}, {Multiply}, {Push, 1}, {Add}, {Halve}, {Store, 1}, {Jump, 10},
        {Load, 1}, {Halve}, {Store, 1}, {Jump, 10},
        {Load, 2}, {Stop},
    };
    printf("%ld\n", run(code));
}
