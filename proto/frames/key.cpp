#include "proto/frames/key.hpp"

namespace frames {
namespace {

// Words are worked on a byte at a time, as 64-bit arithmetic is bulky on the AVR.
void add(Word& sum, const Word& term) {
  uint16_t carry = 0;
  for (uint8_t index = 0; index < 8; ++index, carry >>= 8U) {
    carry += sum[index] + term[index];
    sum[index] = static_cast<uint8_t>(carry);
  }
}

void mix(Word& word, const uint8_t* bytes) {
  for (uint8_t& byte : word) {
    byte ^= *bytes++;
  }
}

void rotate(Word& word, uint8_t bits) {
  const Word old = word;
  for (uint8_t index = 0; index < 8; ++index) {
    const uint8_t from = index + 8U - bits / 8U;
    const uint16_t pair = old[from % 8U] * 256U + old[(from - 1U) % 8U];
    word[index] = static_cast<uint8_t>(pair >> (8U - bits % 8U));
  }
}

void stir(Word& sum, Word& term, uint8_t bits) {
  add(sum, term);
  rotate(term, bits);
  mix(term, sum.begin());
}

using SipState = Array<Word, 4>;

void sipRounds(SipState& v, uint8_t count) {
  for (; count > 0; --count) {
    stir(v[0], v[1], 13);
    rotate(v[0], 32);
    stir(v[2], v[3], 16);
    stir(v[0], v[3], 21);
    stir(v[2], v[1], 17);
    rotate(v[2], 32);
  }
}

void absorb(SipState& v, Word& block) {
  mix(v[3], block.begin());
  sipRounds(v, 2);
  mix(v[0], block.begin());
  block = {};
}

int hexValue(char digit) {
  if (digit >= '0' && digit <= '9') {
    return digit - '0';
  }
  const int letter = (digit | 0x20) - 'a';
  return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

}  // namespace

Word sipHash(const Key& key, const uint8_t* message, uint8_t size) {
  const char* const start = "somepseudorandomlygeneratedbytes";
  SipState v;
  for (uint8_t index = 0; index < 32; ++index) {
    v[index / 8U][index % 8U] = static_cast<uint8_t>(start[index ^ 7U]) ^ key[index % 16U];
  }
  Word block{};
  for (uint8_t index = 0; index < size; ++index) {
    block[index % 8U] = message[index];
    if (index % 8U == 7) {
      absorb(v, block);
    }
  }
  block[7] = size;
  absorb(v, block);
  v[2][0] ^= 0xFFU;
  sipRounds(v, 4);
  for (const Word& word : v) {
    mix(block, word.begin());
  }
  return block;
}

bool isBlank(const Key& key) {
  uint8_t common = 0xFF;
  for (const uint8_t byte : key) {
    common &= byte;
  }
  return common == 0xFF;
}

KeyName nameOf(const Key& key) {
  if (isBlank(key)) {
    return {};
  }
  const Word hash = sipHash(key, nullptr, 0);
  return {{hash[0], hash[1], hash[2], hash[3]}};
}

bool parseKey(const char* text, size_t size, Key& key) {
  if (size != 2 * sizeof key) {
    return false;
  }
  for (uint8_t& byte : key) {
    const int high = hexValue(*text++);
    const int low = hexValue(*text++);
    if (high < 0 || low < 0) {
      return false;
    }
    byte = static_cast<uint8_t>(high * 16 + low);
  }
  return !isBlank(key);
}

}  // namespace frames
