#include <condition_variable>
#include <cstdio>
#include <deque>
#include <future>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>
#include "support/dice.h"

struct Message {
    int sender;
    long amount;
};

using Batch = std::vector<std::unique_ptr<Message>>;

// An empty value ends the stream.
class Channel {
    std::mutex mutex;
    std::condition_variable hasValue, hasRoom;
    std::deque<std::optional<Batch>> queue;

public:
    void send(std::optional<Batch> batch) {
        std::unique_lock lock(mutex);
        hasRoom.wait(lock, [&] { return queue.size() < 16; });
        queue.push_back(std::move(batch));
        hasValue.notify_one();
    }

    std::optional<Batch> receive() {
        std::unique_lock lock(mutex);
        hasValue.wait(lock, [&] { return !queue.empty(); });
        auto batch = std::move(queue.front());
        queue.pop_front();
        hasRoom.notify_one();
        return batch;
    }
};

static long consume(Channel& batches) {
    long total = 0;
    while (auto batch = batches.receive()) {
        for (const auto& message : *batch) total += message->amount * message->sender;
    }
    return total;
}

int main() {
    Channel batches;
    auto consumer = std::async(std::launch::async, consume, std::ref(batches));
    Dice dice{13};
    for (int round = 0; round < 6000; round++) {
        Batch batch;
        for (int i = 0; i < 2000; i++) {
            int sender = dice.below(100);
            batch.push_back(std::make_unique<Message>(sender, dice.below(10000)));
        }
        batches.send(std::move(batch));
    }
    batches.send(std::nullopt);
    printf("%ld\n", consumer.get());
}
