#include "tests/stage/mob.hpp"

#include <random>

#include "tests/stage/raw_client.hpp"

namespace backline::test {
namespace {

enum Habit { kFlood, kStall, kVanish, kGarbage, kHabits };

constexpr size_t kClientsPerHabit = 16;
constexpr int kFloodBurst = 50;

}  // namespace

Mob::Mob(uint16_t port) {
  for (int habit = 0; habit < kHabits; ++habit) {
    threads_.emplace_back([=, this](const std::stop_token& stop) { misbehave(stop, port, habit); });
  }
}

void Mob::misbehave(const std::stop_token& stop, uint16_t port, int habit) {
  std::mt19937 random(static_cast<unsigned>(habit));
  std::vector<std::optional<RawClient>> clients(kClientsPerHabit);
  pb::Request query;
  query.set_id(2);
  habit == kFlood ? static_cast<void>(query.mutable_query()->mutable_ping())
                  : static_cast<void>(query.mutable_query()->mutable_catalogue());
  for (const auto end = std::chrono::steady_clock::now() + std::chrono::minutes(1);
       !stop.stop_requested() && std::chrono::steady_clock::now() < end;) {
    for (std::optional<RawClient>& client : clients) {
      if (!client) {
        client.emplace(port, habit == kStall).sayHello();
      }
      bool stays = habit != kVanish;
      if (habit == kGarbage) {
        std::string bytes(random() % 200, '\0');
        std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<char>(random()); });
        std::string framed;
        appendFramed(framed, bytes);
        stays = client->sendBytes(random() % 2 == 0 ? bytes : framed) && random() % 8 != 0;
      } else {
        for (int count = habit == kFlood ? kFloodBurst : 1; count > 0; --count, ++sent_) {
          stays = client->send(query) && stays;
        }
      }
      if (!stays) {
        client.reset();
      }
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(habit == kFlood ? 5 : 20));  // leaves the machine a core
  }
}

}  // namespace backline::test
