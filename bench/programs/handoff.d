import std.array : appender;
import std.concurrency;
import std.stdio;
import support.dice;

struct Message {
    int sender;
    long amount;
}

alias Batch = immutable(Message*)[];

// An empty batch ends the stream.
void consume() {
    long total = 0;
    for (Batch batch; (batch = receiveOnly!Batch).length > 0;) {
        foreach (message; batch) total += message.amount * message.sender;
    }
    ownerTid.send(total);
}

void main() {
    auto consumer = spawn(&consume);
    setMaxMailboxSize(consumer, 16, OnCrowding.block);
    auto dice = Dice(13);
    foreach (round; 0 .. 6_000) {
        auto batch = appender!Batch;
        foreach (_; 0 .. 2_000) batch ~= new immutable Message(dice.below(100), dice.below(10_000));
        consumer.send(batch[]);
    }
    consumer.send(Batch.init);
    writeln(receiveOnly!long);
}
