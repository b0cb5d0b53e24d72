#include "footswitch-fw/emulator/image.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"

namespace backline::emulator {
namespace {

const char* const kFootswitchHex =
#include "footswitch.inc"
    ;
const char* const kPedalHex =
#include "pedal.inc"
    ;

// A record is a count, a 16-bit address, a type, the data, and a byte that brings the sum to zero.
constexpr size_t kRecordHeaderBytes = 4;
constexpr size_t kRecordDataBytes = 16;
constexpr uint8_t kDataRecord = 0;
constexpr uint8_t kEndRecord = 1;

uint8_t sumOf(const Image& bytes) { return static_cast<uint8_t>(std::accumulate(bytes.begin(), bytes.end(), 0U)); }

Error notIntelHex() {
  return {Fault::kMalformed, "the firmware is not whole Intel HEX; use a file from build/firmware"};
}

Image parseRecord(std::string_view line) {
  if (!line.starts_with(':') || line.size() % 2 == 0) {
    throw notIntelHex();
  }
  Image record(line.size() / 2);
  const char* digits = line.data() + 1;
  for (uint8_t& byte : record) {
    if (std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2) {
      throw notIntelHex();
    }
    digits += 2;
  }
  if (record.empty() || record.size() != kRecordHeaderBytes + record[0] + 1 || sumOf(record) != 0) {
    throw notIntelHex();
  }
  return record;
}

}  // namespace

Image stockImage(frames::Model model) {
  return parseIntelHex(model == frames::Model::kPedal ? kPedalHex : kFootswitchHex);
}

Image parseIntelHex(std::string_view text) {
  Image image;
  for (const std::string& line : splitWords(text)) {
    const Image record = parseRecord(line);
    if (record[3] == kEndRecord && !image.empty()) {
      return image;
    }
    const size_t address = record[1] * size_t{256} + record[2];
    if (address + record[0] > kFlashBytes) {
      throw Error(Fault::kTooLarge, "the firmware does not fit 32 KiB of flash; build it for the ATmega328P");
    }
    if (record[3] == kDataRecord) {
      image.resize(std::max(image.size(), address + record[0]), 0xFF);
      std::copy_n(&record[kRecordHeaderBytes], record[0], image.data() + address);
    }
  }
  throw notIntelHex();
}

std::string toIntelHex(const Image& image) {
  std::string text;
  for (size_t address = 0; address < image.size(); address += kRecordDataBytes) {
    const auto count = static_cast<uint8_t>(std::min(kRecordDataBytes, image.size() - address));
    Image record{count, static_cast<uint8_t>(address >> 8U), static_cast<uint8_t>(address), kDataRecord};
    std::copy_n(&image[address], count, std::back_inserter(record));
    text += fmt::format(":{:02X}{:02X}\n", fmt::join(record, ""), static_cast<uint8_t>(-sumOf(record)));
  }
  return text + ":00000001FF\n";
}

Image withKey(Image image, const frames::Key& key) {
  const auto& mark = frames::kBlankKeySlot.mark;
  const auto slot = std::search(image.begin(), image.end(), mark.begin(), mark.end());
  if (image.end() - slot < static_cast<ptrdiff_t>(sizeof(frames::KeySlot))) {
    throw Error(Fault::kUnsupported, "this firmware has no place for a key; use a file from build/firmware");
  }
  std::ranges::copy(key, slot + sizeof mark);
  return image;
}

}  // namespace backline::emulator
