// The secret with which a board proves itself on a shared network.
#pragma once

#include "proto/frames/freestanding.hpp"

namespace frames {

using Key = Array<uint8_t, 16>;
using Word = Array<uint8_t, 8>;  ///< Low byte first.
using KeyName = Array<uint8_t, 4>;

/// SipHash-2-4 (Aumasson and Bernstein, 2012).
Word sipHash(const Key& key, const uint8_t* message, uint8_t size);

/// Erased EEPROM, all FF, is no key.
bool isBlank(const Key& key);

/// Tells the server which key to try: the start of the hash of the empty message, or zeros for a blank key.
KeyName nameOf(const Key& key);

inline Word proofOf(const Key& key, const Word& nonce) { return sipHash(key, nonce.begin(), sizeof nonce); }

/// False unless the text is 32 hex digits, and not blank.
bool parseKey(const char* text, size_t size, Key& key);

/// The keys of stock images are blank. One that is filled in, after this mark, is copied to EEPROM at start-up, because
/// the usual Arduino bootloader cannot write there.
struct KeySlot {
  Array<uint8_t, 8> mark;
  Key key;
};

constexpr KeySlot kBlankKeySlot{
    {{'B', 'a', 'c', 'k', 'K', 'e', 'y', ':'}},
    {{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}}};

}  // namespace frames
