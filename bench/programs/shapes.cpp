#include <cstdio>
#include <memory>
#include <vector>
#include "support/dice.h"

struct Shape {
    virtual ~Shape() = default;
    virtual long area() const = 0;
    virtual void grow(int amount) = 0;
};

struct Square final : Shape {
    int side;
    explicit Square(int side) : side(side) {}
    long area() const override { return side * side; }
    void grow(int amount) override { side = (side + amount) & 1023; }
};

struct Rectangle final : Shape {
    int width, height;
    Rectangle(int width, int height) : width(width), height(height) {}
    long area() const override { return width * height; }
    void grow(int amount) override { width = (width + amount) & 1023; }
};

struct Triangle final : Shape {
    int base, height;
    Triangle(int base, int height) : base(base), height(height) {}
    long area() const override { return base * height / 2; }
    void grow(int amount) override { height = (height + amount) & 1023; }
};

struct Frame final : Shape {
    std::unique_ptr<Shape> outer, inner;
    Frame(std::unique_ptr<Shape> outer, std::unique_ptr<Shape> inner)
        : outer(std::move(outer)), inner(std::move(inner)) {}
    long area() const override { return outer->area() - inner->area(); }
    void grow(int amount) override { outer->grow(amount); }
};

static std::unique_ptr<Shape> invent(int kind, int size) {
    if (kind == 0) return std::make_unique<Square>(size);
    if (kind == 1) return std::make_unique<Rectangle>(size, size + 3);
    if (kind == 2) return std::make_unique<Triangle>(size, size + 7);
    return std::make_unique<Frame>(
        std::make_unique<Square>(size + 9), std::make_unique<Triangle>(size, size));
}

int main() {
    Dice dice{1};
    std::vector<std::unique_ptr<Shape>> shapes;
    for (int i = 0; i < 2000; i++) shapes.push_back(invent(i / 8 % 4, dice.below(500)));
    long total = 0;
    for (int round = 0; round < 40000; round++) {
        for (auto& shape : shapes) {
            shape->grow(round & 7);
            total += shape->area();
        }
    }
    printf("%ld\n", total);
}
