import std.stdio;
import support.dice;

abstract class Shape {
    abstract long area();
    abstract void grow(int amount);
}

final class Square : Shape {
    int side;
    this(int side) { this.side = side; }
    override long area() { return side * side; }
    override void grow(int amount) { side = (side + amount) & 1023; }
}

final class Rectangle : Shape {
    int width, height;
    this(int width, int height) { this.width = width; this.height = height; }
    override long area() { return width * height; }
    override void grow(int amount) { width = (width + amount) & 1023; }
}

final class Triangle : Shape {
    int base, height;
    this(int base, int height) { this.base = base; this.height = height; }
    override long area() { return base * height / 2; }
    override void grow(int amount) { height = (height + amount) & 1023; }
}

final class Frame : Shape {
    Shape outer, inner;
    this(Shape outer, Shape inner) { this.outer = outer; this.inner = inner; }
    override long area() { return outer.area - inner.area; }
    override void grow(int amount) { outer.grow(amount); }
}

Shape invent(int kind, int size) {
    if (kind == 0) return new Square(size);
    if (kind == 1) return new Rectangle(size, size + 3);
    if (kind == 2) return new Triangle(size, size + 7);
    return new Frame(new Square(size + 9), new Triangle(size, size));
}

void main() {
    auto dice = Dice(1);
    Shape[] shapes;
    foreach (i; 0 .. 2_000) shapes ~= invent(i / 8 % 4, dice.below(500));
    long total = 0;
    foreach (round; 0 .. 40_000) {
        foreach (shape; shapes) {
            shape.grow(round & 7);
            total += shape.area;
        }
    }
    writeln(total);
}
