#include "storage/preset_json.hpp"

#include "proto/state/patch_text.hpp"
#include "tests/support/refusal.hpp"

namespace backline::test {
namespace {

std::string presetWith(const std::string& rest) {
  return R"({"format": "backline-preset", "version": 1, "name": "A")" + rest + "}";
}

}  // namespace

TEST(PresetJson, SurvivesARoundTripWithControlsAndAssets) {
  storage::PresetFile file = storage::presetFromJson(presetWith(R"(, // by hand
      "chain": [{"effect": "delay", "bypassed": true, "params": {"mix": 0.1, "time_ms": 350, "ping_pong": true, "sync": "1/4"}}],
      "controls": [{"control": "knob", "block": 1, "param": "mix", "from": 0, "to": 0.5}, {"control": "cc1", "bypass": "delay", "switch": "latching"}])"));
  file.assets["Cab ü.wav"] = std::string("\0\xFF", 2);
  const storage::PresetFile again = storage::presetFromJson(storage::presetToJson(file));
  EXPECT_EQ(chainText(again.preset.patch()), "delay mix=0.1 time_ms=350 ping_pong=on sync=1/4 bypass=on");
  EXPECT_EQ(again.preset.SerializeAsString(), file.preset.SerializeAsString());
  EXPECT_EQ(again.assets, file.assets);
}

TEST(PresetJson, NamesWhatIsWrongWithAFile) {
  const std::vector<std::pair<std::string, const char*>> faults{
      {"{\n\"name\": ", "line 2"},
      {"[]", "not a Backline preset"},
      {std::string(100000, '['), "nested too deeply"},
      {R"({"format": "backline-preset", "version": 2, "scenes": []})", "from a newer Backline"},
      {presetWith(""), "needs \"chain\""},
      {presetWith(R"(, "chain": [{"effect": "gate", "parms": {}}])"),
       R"(in block 1, there is no key "parms"; did you mean "params")"},
      {presetWith(R"(, "chain": [{"effect": "gate", "params": {"a": 1, "a": 2}}])"), "given twice"},
      {presetWith(R"(, "chain": [{"effect": "gate", "params": {"a": null}}])"), "must be a number"},
      {presetWith(R"(, "chain": [], "assets": [{"name": "x", "sha256": "00", "base64": "AAAA"}])"),
       "copy of \"x\" is damaged"}};
  for (const auto& fault : faults) {
    EXPECT_TRUE(refuses([&] { storage::presetFromJson(fault.first); }, fault.second));
  }
}

}  // namespace backline::test
