#include "tests/stage/mob.hpp"

#include <random>

#include "tests/stage/raw_client.hpp"

namespace backline::test {
namespace {

enum Habit { kFlood, kStall, kVanish, kGarbage, kHabits };

constexpr size_t kClientsPerHabit = 16;
constexpr int kFloodBurst = 50;

/// Cheap for one that floods, and with a large answer for the others.
pb::Request queryOf(int habit) {
  pb::Request query;
  query.set_id(2);
  if (habit == kFlood) {
    query.mutable_query()->mutable_ping();
  } else {
    query.mutable_query()->mutable_catalogue();
  }
  return query;
}

/// Returns whether the client stays for more.
bool sendGarbage(const RawClient& client, std::mt19937& random) {
  std::string bytes(random() % 200, '\0');
  std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<char>(random()); });
  std::string framed;
  appendFramed(framed, bytes);
  return client.sendBytes(random() % 2 == 0 ? bytes : framed) && random() % 8 != 0;
}

}  // namespace

Mob::Mob(uint16_t port) {
  for (int habit = 0; habit < kHabits; ++habit) {
    threads_.emplace_back([=, this](const std::stop_token& stop) { misbehave(stop, port, habit); });
  }
}

void Mob::misbehave(const std::stop_token& stop, uint16_t port, int habit) {
  std::mt19937 random(static_cast<unsigned>(habit));
  std::vector<std::optional<RawClient>> clients(kClientsPerHabit);
  const pb::Request query = queryOf(habit);
  for (const auto end = std::chrono::steady_clock::now() + std::chrono::minutes(1);
       !stop.stop_requested() && std::chrono::steady_clock::now() < end;) {
    for (std::optional<RawClient>& client : clients) {
      if (!client) {
        client.emplace(port, habit == kStall).sayHello();
      }
      bool stays = habit != kVanish && (habit != kGarbage || sendGarbage(*client, random));
      for (int count = habit == kFlood ? kFloodBurst : 1; habit != kGarbage && count > 0; --count, ++sent_) {
        stays = client->send(query) && stays;
      }
      if (!stays) {
        client.reset();
      }
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(habit == kFlood ? 5 : 20));  // leaves the machine a core
  }
}

}  // namespace backline::test
